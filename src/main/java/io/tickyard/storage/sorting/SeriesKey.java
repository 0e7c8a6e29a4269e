package io.tickyard.storage.sorting;

import io.tickyard.market.Column;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row's place in the order of a series: by symbol, then time, nulls first. Symbols compare as their UTF-8 does, as in
 * Spark, Parquet and Iceberg.
 *
 * @param time the column {@code time}, in microseconds, or {@link #NO_TIME}
 * @param nanos the column {@code time_ns}, or {@link #NO_TIME}
 */
public record SeriesKey(@Nullable String symbol, long time, long nanos) implements Comparable<SeriesKey>, Serializable {
    public static final long NO_TIME = Long.MIN_VALUE;

    /** The columns of the key. One that rows lack, or have with another type, counts as null. */
    public static final List<ColumnSpec> COLUMNS = ColumnSpec.of(List.of(Column.SYMBOL, Column.TIME, Column.TIME_NS));

    /** The names of the key's columns that are among these, in the key's order. */
    public static List<String> among(List<ColumnSpec> columns) {
        List<ColumnSpec> plain =
                columns.stream().map(column -> column.withId(ColumnSpec.NO_ID)).toList();
        return ColumnSpec.names(COLUMNS.stream().filter(plain::contains).toList());
    }

    public static int compareSymbols(@Nullable String one, @Nullable String other) {
        if (one == null || other == null) {
            return Boolean.compare(one != null, other != null);
        }
        for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
            if (one.charAt(i) != other.charAt(i)) {
                return Integer.compare(one.codePointAt(i), other.codePointAt(i));
            }
        }
        return Integer.compare(one.length(), other.length());
    }

    @Override
    public int compareTo(SeriesKey other) {
        int bySymbol = compareSymbols(symbol, other.symbol);
        return bySymbol != 0
                ? bySymbol
                : time != other.time ? Long.compare(time, other.time) : Long.compare(nanos, other.nanos);
    }
}
