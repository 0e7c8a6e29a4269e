package io.tickyard.storage.sorting;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import org.jspecify.annotations.Nullable;

/** Reads the {@link SeriesKey}s of a batch's rows. */
public final class KeyColumns {
    private final Batch batch;
    private final @Nullable BatchColumn symbols;
    private final @Nullable BatchColumn times;
    private final @Nullable BatchColumn nanos;

    public KeyColumns(Batch batch) {
        this.batch = batch;
        this.symbols = find(batch, SeriesKey.COLUMNS.get(0));
        this.times = find(batch, SeriesKey.COLUMNS.get(1));
        this.nanos = find(batch, SeriesKey.COLUMNS.get(2));
    }

    private static @Nullable BatchColumn find(Batch batch, ColumnSpec key) {
        return batch.find(key.name())
                .filter(column -> column.type() == key.type())
                .orElse(null);
    }

    private static long read(@Nullable BatchColumn column, int row) {
        long value = column == null ? SeriesKey.NO_TIME : column.number(row);
        return value == 0 && column != null && column.isNull(row) ? SeriesKey.NO_TIME : value;
    }

    Batch batch() {
        return batch;
    }

    public @Nullable String symbol(int row) {
        return symbols == null || symbols.isNull(row) ? null : symbols.text(row);
    }

    /** The first row after {@code from} that has another symbol, or else {@code to}. */
    public int endOfSymbol(int from, int to) {
        return symbols == null ? to : symbols.endOfRun(from, to);
    }

    public long time(int row) {
        return read(times, row);
    }

    /** The row's time in nanoseconds, as exactly as it is known. A {@code time_ns} that contradicts it does not count. */
    public long instant(int row) {
        long exact = read(nanos, row);
        return times == null || Bounds.micros(exact) == time(row) ? exact : Bounds.nanos(time(row));
    }

    /** The first row from {@code from} on, or else {@code to}, whose instant is before {@code first} or not before {@code until}. */
    public int endWithin(int from, int to, long first, long until) {
        int row = from;
        if (nanos == null && times != null && !times.hasNulls()) {
            long[] micros = times.numbers();
            long least = Bounds.micros(first);
            long greatest = Bounds.micros(until - 1);
            while (row < to && micros[row] >= least && micros[row] <= greatest) {
                row++;
            }
            return row;
        }
        while (row < to && instant(row) >= first && instant(row) < until) {
            row++;
        }
        return row;
    }

    /** The first part of the row's time that can tell it from another: {@code time}, if the rows have that. */
    long coarseTime(int row) {
        return read(times == null ? nanos : times, row);
    }

    long nanos(int row) {
        return read(nanos, row);
    }

    @Nullable
    BatchColumn symbols() {
        return symbols;
    }

    SeriesKey key(int row) {
        return new SeriesKey(symbol(row), time(row), read(nanos, row));
    }

    private int compareTimes(int row, long time, long exact) {
        long own = time(row);
        return own != time ? Long.compare(own, time) : Long.compare(read(nanos, row), exact);
    }

    /** Of rows in order, the first from {@code from} on that lies after the key, or on it unless {@code inclusive}. */
    int endBefore(int from, SeriesKey key, boolean inclusive) {
        int low = from;
        int high = from;
        for (int step = 1; high < batch.rows() && precedes(high, key, inclusive); step *= 2) {
            low = high + 1;
            high = Math.min(batch.rows(), high + step);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (precedes(middle, key, inclusive)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private boolean precedes(int row, SeriesKey key, boolean inclusive) {
        return key(row).compareTo(key) < (inclusive ? 1 : 0);
    }

    boolean isInOrder() {
        BatchColumn coarse = times == null ? nanos : times;
        long[] plain = coarse == null || coarse.hasNulls() ? null : coarse.numbers();
        for (int from = 0, to; from < batch.rows(); from = to) {
            to = endOfSymbol(from, batch.rows());
            for (int row = from + 1; row < to; row++) {
                if ((plain == null || plain[row] <= plain[row - 1])
                        && compareTimes(row, time(row - 1), read(nanos, row - 1)) < 0) {
                    return false;
                }
            }
            if (from > 0 && SeriesKey.compareSymbols(symbol(from - 1), symbol(from)) > 0) {
                return false;
            }
        }
        return true;
    }
}
