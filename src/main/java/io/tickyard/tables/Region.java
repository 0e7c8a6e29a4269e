package io.tickyard.tables;

import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * The rows of a dataset's table that lie in some ranges of some symbols. A tick counts by its exact instant. A corporate
 * action counts by its process date, and for every symbol that it names, as at Alpaca.
 */
record Region(Map<String, Ranges> ranges) implements Serializable {
    private static final String SYMBOL = "symbol";
    private static final String TIME = "time";
    private static final String EXACT_TIME = "time_ns";
    private static final String DATE = "process_date";
    private static final String DETAILS = "details";
    private static final Pattern NAMED = Pattern.compile("symbol\"\\s*:\\s*\"([^\"]*)\"");
    private static final long NANOS_A_MICRO = 1000;

    /** The columns that decide whether a row is in a region. */
    static Schema keys(Schema table) {
        return table.findField(TIME) == null ? table.select(DATE, DETAILS) : table.select(SYMBOL, TIME, EXACT_TIME);
    }

    /** The times that these files span, by their statistics; all time where those do not say. */
    static Ranges spannedBy(List<DataFile> files, Schema table) {
        Types.NestedField time = table.findField(TIME);
        List<TimeRange> spans = new ArrayList<>();
        for (DataFile file : files) {
            ByteBuffer first = time == null || file.lowerBounds() == null
                    ? null
                    : file.lowerBounds().get(time.fieldId());
            if (time == null || first == null) {
                return Ranges.from(Long.MIN_VALUE);
            }
            long start = Conversions.<Long>fromByteBuffer(time.type(), first);
            long end = Conversions.<Long>fromByteBuffer(
                    time.type(), file.upperBounds().get(time.fieldId()));
            spans.add(new TimeRange(nanos(start), nanos(end + 1) - 1));
        }
        return new Ranges(spans);
    }

    /** Times beyond the reach of nanoseconds count as its ends. */
    private static long nanos(long micros) {
        long most = Long.MAX_VALUE / NANOS_A_MICRO;
        return Math.max(-most, Math.min(most, micros)) * NANOS_A_MICRO;
    }

    /** Passes every file that may hold a row of this region, and few others. */
    Expression files(Schema table) {
        Ranges all = new Ranges(
                ranges.values().stream().flatMap(some -> some.list().stream()).toList());
        if (table.findField(TIME) == null) {
            return all.isEmpty() ? Expressions.alwaysFalse() : Expressions.alwaysTrue();
        }
        // Iceberg walks an expression by recursion, so very many ranges are taken as one.
        List<TimeRange> spans = all.list().size() > 100 ? all.span().stream().toList() : all.list();
        return Expressions.and(
                Expressions.in(SYMBOL, ranges.keySet()),
                spans.stream()
                        .map(span -> Expressions.and(
                                Expressions.greaterThanOrEqual(TIME, Math.floorDiv(span.start(), NANOS_A_MICRO)),
                                Expressions.lessThanOrEqual(TIME, Math.floorDiv(span.end(), NANOS_A_MICRO))))
                        .reduce(Expressions.alwaysFalse(), Expressions::or));
    }

    /** For rows of these columns, gives the symbols of a row that is in this region, and none for any other. */
    Function<InternalRow, List<String>> matcher(Schema columns) {
        List<String> names =
                columns.columns().stream().map(Types.NestedField::name).toList();
        return names.contains(TIME)
                ? series(names.indexOf(SYMBOL), names.indexOf(TIME), names.indexOf(EXACT_TIME))
                : actions(names.indexOf(DATE), names.indexOf(DETAILS));
    }

    private Function<InternalRow, List<String>> series(int symbolAt, int timeAt, int exactAt) {
        return row -> {
            if (row.isNullAt(symbolAt) || row.isNullAt(timeAt)) {
                return List.of();
            }
            String symbol = row.getUTF8String(symbolAt).toString();
            long time = exactAt < 0 || row.isNullAt(exactAt) ? nanos(row.getLong(timeAt)) : row.getLong(exactAt);
            return has(symbol, time) ? List.of(symbol) : List.of();
        };
    }

    private Function<InternalRow, List<String>> actions(int dateAt, int detailsAt) {
        return row -> {
            if (row.isNullAt(dateAt) || row.isNullAt(detailsAt)) {
                return List.of();
            }
            long time = nanos(row.getInt(dateAt) * (TimeRange.DAY / NANOS_A_MICRO));
            List<String> symbols = Stream.concat(
                            Stream.of(Coverage.ALL),
                            NAMED.matcher(row.getUTF8String(detailsAt).toString())
                                    .results()
                                    .map(found -> found.group(1)))
                    .toList();
            return symbols.stream().anyMatch(symbol -> has(symbol, time)) ? symbols : List.of();
        };
    }

    private boolean has(String symbol, long time) {
        return ranges.getOrDefault(symbol, Ranges.NONE).contains(time);
    }
}
