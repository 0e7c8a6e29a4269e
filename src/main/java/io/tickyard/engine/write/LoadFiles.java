package io.tickyard.engine.write;

import com.google.common.math.IntMath;
import io.tickyard.engine.FrameSort;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkFallbackReader;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.files.SortedFiles;
import io.tickyard.storage.tables.files.TableRegion;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Makes the data files of a load, by the cheapest way that gives the table's order.
 *
 * @param replaced files that a sync takes out, whose rows outside its claim are written again
 */
record LoadFiles(SparkEngine spark, Table table, Load load, List<DataFile> replaced) {
    /** Up to here, a shuffle would take longer than it saves, and would cut the rows into more files. */
    private static final long MOST_ROWS_OF_ONE_TASK = 1_000_000;

    /** Writes the load's rows and the {@code copied} rows of the replaced files. */
    List<DataFile> write(long copied) throws InterruptedException {
        Load.Claim claim = load.claim();
        List<ColumnSpec> columns = ColumnMatch.sources(load.rows().columns(), table.schema());
        long lateFrom = claim == null ? Long.MAX_VALUE : Bounds.micros(claim.lateFrom());
        SortOrder order = load.rows() instanceof Rows.Streamed ? SortOrder.unsorted() : table.sortOrder();
        DataFileTask task = DataFileTask.of(table, NewTable.fileProperties(load.output()), order, lateFrom);
        if (load.rows() instanceof Rows.Streamed streamed) {
            return task.write(spark, streamed.batches().map(batch -> batch.project(columns)), false);
        }
        Map<String, Ranges> fetched = claim == null ? Map.of() : claim.fetched().held();
        Optional<List<List<SortedRun>>> merges = merges(columns, fetched);
        if (merges.isPresent()) {
            return task.merge(spark, merges.get());
        }
        Dataset<Row> rows = ColumnMatch.conform(load.rows().frame(spark), table.schema());
        boolean small = claim != null && claim.rows() + copied <= MOST_ROWS_OF_ONE_TASK;
        return task.sort(
                spark,
                replaced.isEmpty() ? rows : withReplaced(rows, fetched),
                small ? FrameSort.Spread.ONE_TASK : FrameSort.Spread.BY_RANGE);
    }

    private Dataset<Row> withReplaced(Dataset<Row> rows, Map<String, Ranges> fetched) {
        RegionReader reader = new RegionReader(spark, table);
        return RowKind.of(table)
                .records()
                .filter(RecordKind::hasVersions)
                .map(kind -> RecordVersions.replace(reader.all(replaced), rows, kind))
                .orElseGet(() ->
                        reader.outside(TableRegion.of(table, fetched), replaced).union(rows));
    }

    /** The runs for each window of time; empty unless a merge can make the table's layout. */
    private Optional<List<List<SortedRun>>> merges(List<ColumnSpec> columns, Map<String, Ranges> fetched) {
        Optional<TimeCells> cells = SortedFiles.cells(table.spec());
        if (!(load.rows() instanceof Rows.Fetched slices)
                || cells.isEmpty()
                || !SortedFiles.isSeriesOrder(table.sortOrder(), table.schema())
                || !SortedFiles.keys(table.schema()).equals(SeriesKey.among(columns))
                || !replaced.stream().allMatch(SortedFiles.sorted(table, table.schema()))) {
            return Optional.empty();
        }
        List<SortedRun> kept = SortedRun.select(
                SortedFiles.runs(table.io(), replaced, table.schema(), new SparkFallbackReader(spark)),
                Selection.allBut(fetched));
        return slices.runs(columns)
                .map(runs -> Stream.concat(kept.stream(), runs.stream()).toList())
                .map(runs -> windows(runs, cells.get()).stream()
                        .map(window -> SortedRun.select(runs, Selection.ALL.within(window)))
                        .filter(some -> !some.isEmpty())
                        .toList());
    }

    /**
     * Cuts all time into windows of whole cells. A merge gives each symbol's rows in turn, so it has a file open for
     * every cell of its window, and one for late rows.
     */
    private List<Bounds> windows(List<SortedRun> runs, TimeCells cells) {
        NavigableSet<Long> ends = new TreeSet<>();
        List<TimeRange> spans = runs.stream()
                .map(SortedRun::bounds)
                .filter(bounds -> bounds.firstTime() != SeriesKey.NO_TIME && bounds.lastTime() != Long.MAX_VALUE)
                .map(Bounds::span)
                .toList();
        for (TimeRange span : new Ranges(spans).list()) {
            long end = cells.endOf(Bounds.micros(span.start()));
            for (ends.add(end); end < Bounds.micros(span.end()); ends.add(end)) {
                end = cells.endOf(end + 1);
            }
        }
        int rounds = IntMath.divide(
                Math.max(1, ends.size()), spark.cores() * (DataFileTask.MOST_OPEN_FILES - 1), RoundingMode.UP);
        int cellsEach = IntMath.divide(Math.max(1, ends.size()), spark.cores() * rounds, RoundingMode.UP);
        List<Long> all = List.copyOf(ends);
        List<Bounds> windows = new ArrayList<>();
        long first = SeriesKey.NO_TIME;
        for (int next = cellsEach; next < all.size(); next += cellsEach) {
            windows.add(Bounds.ALL.withTimes(first, all.get(next - 1)));
            first = all.get(next - 1) + 1;
        }
        windows.add(Bounds.ALL.withTimes(first, Long.MAX_VALUE));
        return windows;
    }
}
