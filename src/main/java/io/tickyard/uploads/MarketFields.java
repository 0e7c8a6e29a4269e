package io.tickyard.uploads;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import io.tickyard.market.Choices;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Finds the columns of trades and bars in an input. */
public record MarketFields(ColumnNames columns, Map<String, String> mapping) {
    private static final String TIME = "time";
    private static final String TIME_NS = "time_ns";
    private static final String DATE = "date";

    /** Refuses a mapping for anything but these columns, the symbol and the time. */
    public void allowOnly(String... others) {
        List<String> known = Stream.concat(Stream.of("symbol", TIME, DATE, TIME_NS), Stream.of(others))
                .toList();
        for (String wanted : mapping.keySet()) {
            if (!known.contains(wanted.toLowerCase(Locale.ROOT))) {
                throw Choices.unknown("key in columns (ours come first, as in {\"price\": \"Last\"})", wanted, known);
            }
        }
    }

    public boolean has(String name) {
        return columns.find(name, mapping) != Field.ABSENT;
    }

    public Field required(String name, DataType type, Field.Meaning meaning) {
        if (!has(name)) {
            throw columns.missing(name);
        }
        return new Field(name, type, meaning, columns.find(name, mapping), Field.ABSENT, true);
    }

    public Field optional(String name, DataType type, Field.Meaning meaning) {
        return new Field(name, type, meaning, columns.find(name, mapping), Field.ABSENT, false);
    }

    /** A column of trades or bars other than the time, as an extraction has it, but that sizes may be fractional. */
    public Field field(String name) {
        return switch (name) {
            case "symbol" -> required(name, DataTypes.StringType, Field.Meaning.SYMBOL);
            case "price", "open", "high", "low", "close" -> required(name, DataTypes.DoubleType, Field.Meaning.PRICE);
            case "size", "volume" -> optional(name, DataTypes.DoubleType, Field.Meaning.QUANTITY);
            case "vwap" -> optional(name, DataTypes.DoubleType, Field.Meaning.PLAIN);
            case "id", "trade_count" -> optional(name, DataTypes.LongType, Field.Meaning.PLAIN);
            case "conditions" -> optional(name, DataTypes.StringType, Field.Meaning.CONDITIONS);
            default -> text(name);
        };
    }

    public Field text(String name) {
        return optional(name, DataTypes.StringType, Field.Meaning.PLAIN);
    }

    /** The field {@code time}, in nanoseconds. A column named {@code MOMENT} holds an exchange's wall-clock time. */
    public Field time() {
        int date = columns.find(DATE, mapping);
        int time = Stream.of(TIME, TIME_NS, DATE)
                .map(name -> columns.find(name, mapping))
                .filter(column -> column != Field.ABSENT)
                .findFirst()
                .orElseThrow(() -> columns.missing(TIME));
        boolean wallClock = ColumnNames.sameName(columns.names().get(time), "moment");
        return new Field(
                TIME,
                DataTypes.LongType,
                wallClock ? Field.Meaning.WALL_CLOCK : Field.Meaning.NANOSECONDS,
                time,
                date == time || wallClock ? Field.ABSENT : date,
                true);
    }

    /** The field {@code time_ns}: the count that keeps the digits which a timestamp has lost. */
    public Field timeInNanoseconds() {
        int time = time().column();
        int exact = mapping.containsKey(TIME_NS)
                ? columns.find(TIME_NS, mapping)
                : columns.find(columns.names().get(time) + "_ns", Map.of());
        return Field.plain(TIME_NS, DataTypes.LongType, exact == time ? Field.ABSENT : exact);
    }

    /** The instant in nanoseconds, from those two fields. Where they disagree, someone has changed the time, and it wins. */
    public static Column exactTime() {
        return when(col(TIME_NS).between(col(TIME), col(TIME).plus(999)), col(TIME_NS))
                .otherwise(col(TIME));
    }
}
