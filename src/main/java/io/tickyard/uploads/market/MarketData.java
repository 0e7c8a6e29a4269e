package io.tickyard.uploads.market;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.upper;
import static org.apache.spark.sql.functions.when;

import io.tickyard.engine.DataFrames;
import io.tickyard.errors.Advised;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Width;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.Uploads;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * An input's trades or bars, in its order, with exactly the columns of an extraction. Those it lacks are null.
 * Sizes and volumes are whole numbers, unless one is fractional or the trades are crypto's.
 *
 * @param fields those that the input has
 * @param zone where the days begin, by the request or the times' offsets
 */
public record MarketData(
        RecordKind kind,
        Dataset<Row> rows,
        InputRows reading,
        List<Field> fields,
        ZoneId zone,
        List<Warning> warnings) {
    /** Of a stored file that comes with no options but {@code columns}.  */
    public static MarketData read(Uploads uploads, Folder upload, Map<String, String> columns)
            throws IOException, InterruptedException {
        ReadOptions options = ReadOptions.DEFAULT.withColumns(columns);
        RowSource source = uploads.open(upload, options);

        try {
            return read(source, new MarketOptions(Map.of(), options, null, List.of(), true), options.zone());
        } catch (Advised advised) {
            // Its request is one for a job.
            throw TickyardException.unreadable(advised.diagnosis()
                    + " Name its columns in columns, or import it with a kind and replay that job.");
        }
    }

    /**
     * The whole input is checked first.
     *
     * @param given the request's zone
     */
    public static MarketData read(RowSource source, MarketOptions asked, @Nullable ZoneId given)
            throws IOException, InterruptedException {
        MarketFields found = MarketFields.of(source, asked);
        RecordKind kind = found.holdsBars() ? RecordKind.BARS : RecordKind.TRADES;
        List<String> names = io.tickyard.market.Dataset.of(
                        found.has("taker_side") ? AssetClass.CRYPTO : AssetClass.STOCKS, kind)
                .columns()
                .stream()
                .map(column -> column.name())
                .toList();
        List<Field> fields = new ArrayList<>(List.of(found.time(), found.timeInNanoseconds()));
        names.stream()
                .filter(name -> !name.startsWith("time"))
                .forEach(name -> fields.add(name.equals("id") ? wholeId(found) : found.field(name)));
        InputRows reading = source.read(fields);

        Dataset<Row> rows = withExactTimes(reading, found);
        Column wanted = asked.symbols().isEmpty()
                ? lit(true)
                : upper(col("symbol"))
                        .isInCollection(asked.symbols().stream()
                                .map(symbol -> symbol.toUpperCase(Locale.ROOT))
                                .toList());
        String size = found.holdsBars() ? "volume" : "size";
        Row counts = rows.agg(
                        count_if(not(wanted)),
                        count_if(col(size).notEqual(floor(col(size)))),
                        count_if(col(found.holdsBars() ? "low" : "price")
                                .equalTo(0)
                                .and(wanted)))
                .first();
        // After that pass, the check needs none of its own.
        List<Warning> warnings = new ArrayList<>(found.warnings());
        warnings.addAll(reading.check());
        warnings.addAll(warnings(counts.getLong(0), counts.getLong(2), reading));
        boolean whole = !found.has("taker_side") && counts.getLong(1) == 0;
        ZoneId zone = given != null ? given : found.zone(false);
        if (found.holdsBarsOfAWidth()) {
            boolean inUtcUnasked = given == null && zone.equals(ZoneOffset.UTC);
            BarCheck bars = BarCheck.of(
                    found, reading.sortedKeys(), new BarCheck.BarScope(asked::wants, time -> true, inUtcUnasked, null));
            zone = inUtcUnasked
                            && bars.width().filter(width -> !width.isIntraday()).isPresent()
                    ? found.zone(true)
                    : zone;
            warnings.addAll(bars.warnings());
            rows = withExactTimes(bars.once(reading), found);
            rows = asked.options().dialect().stampsEnds() ? atTheirStarts(rows, bars) : rows;
        }
        return new MarketData(
                kind,
                rows.filter(wanted)
                        .withColumn(size, col(size).cast(whole ? DataTypes.LongType : DataTypes.DoubleType))
                        .select(names.stream().map(functions::col).toArray(Column[]::new)),
                reading,
                fields.stream().filter(Field::isPresent).toList(),
                zone,
                warnings);
    }

    private static List<Warning> warnings(long unwanted, long zeroPrices, InputRows reading) {
        List<Warning> warnings = new ArrayList<>();
        if (unwanted > 0) {
            warnings.add(new Warning(
                    WarningCode.TRADES_DROPPED,
                    "Rows of symbols other than those in symbols were left out: " + unwanted + "."));
        }
        if (zeroPrices > 0) {
            warnings.add(new Warning(
                    WarningCode.ZERO_PRICES,
                    "Rows with a price of zero: " + zeroPrices + "." + reading.firstZeroPrice()
                            + " They were kept; candles can leave them out."));
        }
        return warnings;
    }

    private static Dataset<Row> withExactTimes(InputRows reading, MarketFields found) {
        // Where the time and its count disagree, someone has changed the time, and it wins.
        Column exact = when(col("time_ns").between(col("time"), col("time").plus(999)), col("time_ns"))
                .otherwise(col("time"));
        return reading.rows()
                .withColumn("symbol", found.onlySymbol().map(functions::lit).orElse(col("symbol")))
                .withColumn("time_ns", exact)
                .withColumn("time", DataFrames.timestamp(col("time_ns")));
    }

    /** A bar that is stamped at its end began a width before, or where the last one ended. */
    private static Dataset<Row> atTheirStarts(Dataset<Row> rows, BarCheck bars) {
        Width width = bars.width()
                .orElseThrow(() -> TickyardException.unreadable(
                        "A single bar does not show its width, and so its start. Set dialect.barWidth."));
        Column before =
                functions.lag("time_ns", 1).over(Window.partitionBy("symbol").orderBy("time_ns"));
        return rows.withColumn("place", functions.monotonically_increasing_id())
                .withColumn("time_ns", functions.greatest(col("time_ns").minus(width.nanos()), before))
                .withColumn("time", DataFrames.timestamp(col("time_ns")))
                .orderBy("place");
    }

    /** An extraction's ids are numbers, so others are not read. */
    private static Field wholeId(MarketFields found) {
        int column = found.field("id").column();
        Samples samples = found.input().samples();
        return Field.plain(
                "id",
                DataTypes.LongType,
                samples.of(column).stream()
                                .allMatch(id ->
                                        Notation.isNumber(id) && Math.abs(ValueGuesses.number(id)) < Long.MAX_VALUE)
                        ? column
                        : Field.ABSENT);
    }

    /** The rows without the columns that the input lacks. */
    public Dataset<Row> rowsAsGiven() {
        Set<String> given = new HashSet<>(Set.of("symbol", "time_ns"));
        fields.forEach(field -> given.add(field.name()));
        return rows.drop(
                Stream.of(rows.columns()).filter(name -> !given.contains(name)).toArray(String[]::new));
    }
}
