package io.tickyard.storage.sorting;

import com.google.common.collect.Comparators;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.StoredGroup;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.iceberg.util.BinPacking;
import org.jspecify.annotations.Nullable;

/**
 * Joins sorted runs into one. Ties go to the earlier run. A run is opened only when its bounds are reached, and a row
 * group that overlaps no other is offered undecoded. A run that proves not to be in order fails the merge.
 */
public final class Merge implements Batches {
    private static final long MOST_BYTES =
            Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 8);

    private static final int FEW_ROWS = 64;

    private final List<ColumnSpec> columns;
    private final List<RunCursor> cursors = new ArrayList<>();
    private final PriorityQueue<RunCursor> waiting = new PriorityQueue<>(
            Comparator.comparing((RunCursor cursor) -> cursor.key).thenComparingInt(cursor -> cursor.rank));
    private final List<Spill> spills;

    private Merge(List<SortedRun> runs, List<ColumnSpec> columns, List<Spill> spills) {
        this.columns = columns;
        this.spills = spills;
        runs.forEach(run -> cursors.add(new RunCursor(run, cursors.size())));
        waiting.addAll(cursors);
    }

    public static Batches of(List<SortedRun> runs, List<ColumnSpec> columns) throws IOException {
        return of(runs, columns, MOST_BYTES);
    }

    /** Where more runs overlap than fit in {@code mostBytes}, neighbours are first merged into temporary files. */
    static Batches of(List<SortedRun> runs, List<ColumnSpec> columns, long mostBytes) throws IOException {
        List<Spill> spills = new ArrayList<>();
        List<SortedRun> left = runs;
        try {
            while (left.size() > 2 && greatestOverlap(left) > mostBytes) {
                List<SortedRun> fewer = new ArrayList<>();
                for (List<SortedRun> neighbours : inBunches(left, mostBytes)) {
                    Spill spill = new Spill();
                    spills.add(spill);
                    try (Merge merged = new Merge(neighbours, columns, List.of())) {
                        fewer.add(spill.write(merged, columns.size()));
                    }
                }
                left = fewer;
            }
        } catch (IOException | RuntimeException e) {
            spills.forEach(IOUtils::closeQuietly);
            throw e;
        }
        return new Merge(left, columns, spills);
    }

    /** About the most of the heap that a merge of these runs takes. */
    public static long weight(List<SortedRun> runs) {
        return Math.min(MOST_BYTES, greatestOverlap(runs));
    }

    /** The greatest weight of the runs that are open at one time. */
    private static long greatestOverlap(List<SortedRun> runs) {
        PriorityQueue<SortedRun> open = new PriorityQueue<>(
                Comparator.comparing((SortedRun run) -> run.bounds().greatest()));
        long weight = 0;
        long greatest = 0;
        for (SortedRun run : runs.stream()
                .sorted(Comparator.comparing((SortedRun run) -> run.bounds().least()))
                .toList()) {
            while (!open.isEmpty()
                    && open.element().bounds().greatest().compareTo(run.bounds().least()) < 0) {
                weight -= open.remove().weight();
            }
            open.add(run);
            weight += run.weight();
            greatest = Math.max(greatest, weight);
        }
        return greatest;
    }

    private static List<List<SortedRun>> inBunches(List<SortedRun> runs, long mostBytes) {
        return new BinPacking.ListPacker<SortedRun>(mostBytes, 1, false)
                .pack(runs, run -> Math.min(run.weight(), mostBytes / 2));
    }

    /** The cursor with the least key, once it has rows or a row group at hand. */
    private @Nullable RunCursor first() throws IOException {
        while (!waiting.isEmpty() && waiting.element().isIdle()) {
            waiting.remove().advance();
        }
        return waiting.peek();
    }

    @Override
    public @Nullable StoredGroup nextGroup() throws IOException {
        RunCursor first = first();
        StoredGroup group = first == null ? null : first.group;
        if (group == null) {
            return null;
        }
        waiting.remove();
        boolean clear = waiting.isEmpty() || Bounds.of(group).greatest().compareTo(waiting.element().key) < 0;
        waiting.add(first);
        return clear ? group : null;
    }

    @Override
    public void skipGroup() throws IOException {
        RunCursor first = waiting.remove();
        first.source().skipGroup();
        first.advance();
    }

    @Override
    public @Nullable Batch next() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The read was stopped");
        }
        Batch merged = new Batch(columns);
        for (RunCursor first = first(); first != null && !merged.isFull(); first = first()) {
            KeyColumns rows = first.rows;
            if (rows == null) {
                StoredGroup whole = merged.rows() == 0 ? null : nextGroup();
                if (whole != null && whole.rows() >= ParquetEncoder.FEWEST_ROWS_TO_COPY) {
                    break;
                }
                waiting.remove().decode();
                continue;
            }
            waiting.remove();
            RunCursor rival = waiting.peek();
            int from = first.row;
            int to = rival == null ? rows.batch().rows() : rows.endBefore(from, rival.key, first.rank < rival.rank);
            if (to - from < FEW_ROWS && takesTurnsWithinASymbol(rows, from, to)) {
                Batch woven = weave(first);
                if (merged.rows() == 0) {
                    return woven;
                }
                merged.add(woven, 0, woven.rows());
                continue;
            }
            first.moveTo(rows, to);
            if (merged.rows() == 0 && to - from >= ParquetEncoder.FEWEST_ROWS_TO_COPY) {
                return rows.batch().slice(from, to);
            }
            merged.add(rows.batch(), from, to);
        }
        return merged.rows() == 0 ? null : merged;
    }

    private static boolean takesTurnsWithinASymbol(KeyColumns rows, int from, int to) {
        int further = Math.min(rows.batch().rows(), to + FEW_ROWS);
        return to < further && rows.endOfSymbol(from, further) == further;
    }

    /** Where runs take turns every few rows, it is quicker to take a share of each, up to one key, and to sort those. */
    private Batch weave(RunCursor first) throws IOException {
        int share = Math.max(FEW_ROWS, 2 * Batch.USUAL_ROWS / (waiting.size() + 1));
        List<RunCursor> weaving = new ArrayList<>(List.of(first));
        SeriesKey last = first.keyAfter(share);
        int lastRank = first.rank;
        while (!waiting.isEmpty() && waiting.element().key.compareTo(last) <= 0) {
            RunCursor next = waiting.element();
            SeriesKey reach = next.keyAfter(share);
            int order = reach.compareTo(last);
            if (order < 0 || (order == 0 && next.rank < lastRank)) {
                last = reach;
                lastRank = next.rank;
            }
            if (next.rows == null) {
                break;
            }
            weaving.add(waiting.remove());
        }
        weaving.sort(Comparator.comparingInt(cursor -> cursor.rank));
        Batch shares = new Batch(columns);
        for (RunCursor cursor : weaving) {
            KeyColumns rows = Objects.requireNonNull(cursor.rows);
            int to = rows.endBefore(cursor.row, last, cursor.rank <= lastRank);
            shares.add(rows.batch(), cursor.row, to);
            cursor.moveTo(rows, to);
        }
        return shares.take(RowOrder.of(shares), 0, shares.rows());
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(Stream.concat(cursors.stream().map(cursor -> cursor.opened), spills.stream())
                .toArray(Closeable[]::new));
    }

    /** A place in a run. Each of its moves puts it back among the waiting, unless the run has ended. */
    private final class RunCursor {
        private final SortedRun run;
        private final int rank;
        private @Nullable Batches opened;

        /** No row that is left comes before it. With {@link #rows} at hand, it is the next row's. */
        private SeriesKey key;

        private @Nullable StoredGroup group;
        private @Nullable KeyColumns rows;
        private int row;

        RunCursor(SortedRun run, int rank) {
            this.run = run;
            this.rank = rank;
            this.key = run.bounds().least();
        }

        boolean isIdle() {
            return group == null && rows == null;
        }

        /** The key so many rows on, or as far as the rows at hand go. */
        SeriesKey keyAfter(int count) {
            return rows == null
                    ? key
                    : rows.key(Math.min(row + count, rows.batch().rows() - 1));
        }

        Batches source() throws IOException {
            if (opened == null) {
                opened = run.source().open();
            }
            return opened;
        }

        void advance() throws IOException {
            rows = null;
            group = source().nextGroup();
            if (group == null) {
                decode();
            } else {
                key = Comparators.max(key, Bounds.of(group).least());
                waiting.add(this);
            }
        }

        void decode() throws IOException {
            group = null;
            Batch batch = source().next();
            if (batch == null) {
                source().close();
                opened = null;
                return;
            }
            KeyColumns keys = new KeyColumns(batch);
            if (keys.key(0).compareTo(key) < 0 || !keys.isInOrder()) {
                throw new TickyardException(
                        ErrorCode.TABLE_MISMATCH,
                        "A data file is marked as sorted by symbol and time, but is out of order near the symbol "
                                + keys.symbol(0) + ". Have the program that wrote it rewrite the table's data files.");
            }
            moveTo(keys, 0);
        }

        void moveTo(KeyColumns keys, int next) throws IOException {
            key = keys.key(Math.min(next, keys.batch().rows() - 1));
            if (next == keys.batch().rows()) {
                advance();
            } else {
                rows = keys;
                row = next;
                waiting.add(this);
            }
        }
    }
}
