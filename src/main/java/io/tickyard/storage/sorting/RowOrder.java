package io.tickyard.storage.sorting;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.TextDictionary;
import io.tickyard.storage.formats.Batches;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Sorts one batch by {@link SeriesKey}. Ties stay as they are, and rows that are nearly in order cost little. */
public final class RowOrder {
    private static final int FEW = 12;

    private final KeyColumns keys;
    private final int[] order;

    /** Beside each row of the order, so that comparing seldom leaves these arrays. */
    private final long[] times;

    private int[] leftOrder = {};
    private long[] leftTimes = {};

    private RowOrder(Batch rows) {
        this.keys = new KeyColumns(rows);
        this.order = new int[rows.rows()];
        this.times = new long[rows.rows()];
    }

    /** The numbers of the rows, in order. */
    public static int[] of(Batch rows) {
        RowOrder sorted = new RowOrder(rows);
        int from = 0;
        for (int to : sorted.groupBySymbol()) {
            sorted.sort(from, to);
            from = to;
        }
        return sorted.order;
    }

    /** Copies of the rows, in order, in batches of the usual size. */
    public static Batches sorted(Batch rows) {
        int[] order = of(rows);
        return Batches.of(IntStream.iterate(0, from -> from < order.length, from -> from + Batch.USUAL_ROWS)
                .mapToObj(from -> rows.take(order, from, Math.min(order.length, from + Batch.USUAL_ROWS)))
                .iterator());
    }

    /** Returns where each symbol's rows end. */
    private int[] groupBySymbol() {
        BatchColumn symbols = keys.symbols();
        TextDictionary distinct = new TextDictionary(Integer.MAX_VALUE);
        // Group 0 is that of the nulls.
        int[] groups = new int[order.length];
        for (int row = 0; symbols != null && row < groups.length; row++) {
            groups[row] = symbols.isNull(row) ? 0 : 1 + distinct.indexOf(symbols, row);
        }
        List<byte[]> names = distinct.entries();
        int[] ranked = IntStream.concat(
                        IntStream.of(0),
                        IntStream.rangeClosed(1, names.size())
                                .boxed()
                                .sorted(Comparator.comparing(group -> names.get(group - 1), Arrays::compareUnsigned))
                                .mapToInt(group -> group))
                .toArray();
        int[] places = new int[ranked.length];
        for (int group : groups) {
            places[group]++;
        }
        int next = 0;
        for (int group : ranked) {
            int count = places[group];
            places[group] = next;
            next += count;
        }
        for (int row = 0; row < groups.length; row++) {
            int place = places[groups[row]]++;
            order[place] = row;
            times[place] = keys.coarseTime(row);
        }
        return Arrays.stream(ranked).map(group -> places[group]).toArray();
    }

    private void sort(int from, int to) {
        if (to - from <= FEW) {
            insert(from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        sort(from, middle);
        sort(middle, to);
        if (isBefore(times[middle], order[middle], times[middle - 1], order[middle - 1])) {
            merge(from, middle, to);
        }
    }

    private void insert(int from, int to) {
        for (int next = from + 1; next < to; next++) {
            long time = times[next];
            int row = order[next];
            int at = next;
            for (; at > from && isBefore(time, row, times[at - 1], order[at - 1]); at--) {
                times[at] = times[at - 1];
                order[at] = order[at - 1];
            }
            times[at] = time;
            order[at] = row;
        }
    }

    private void merge(int from, int middle, int to) {
        int count = middle - from;
        if (leftOrder.length < count) {
            leftOrder = new int[count];
            leftTimes = new long[count];
        }
        System.arraycopy(order, from, leftOrder, 0, count);
        System.arraycopy(times, from, leftTimes, 0, count);
        int left = 0;
        int at = from;
        for (int right = middle; left < count && right < to; at++) {
            long early = leftTimes[left];
            long late = times[right];
            // Arithmetic in place of a branch, which the processor would guess wrong half of the time.
            int swap = late == early
                    ? (keys.nanos(order[right]) < keys.nanos(leftOrder[left]) ? 1 : 0)
                    : (int) (((late - early) ^ ((late ^ early) & ((late - early) ^ late))) >>> 63);
            times[at] = early ^ ((early ^ late) & -swap);
            order[at] = leftOrder[left] ^ ((leftOrder[left] ^ order[right]) & -swap);
            right += swap;
            left += 1 - swap;
        }
        System.arraycopy(leftOrder, left, order, at, count - left);
        System.arraycopy(leftTimes, left, times, at, count - left);
    }

    private boolean isBefore(long time, int row, long otherTime, int otherRow) {
        return time < otherTime || (time == otherTime && keys.nanos(row) < keys.nanos(otherRow));
    }
}
