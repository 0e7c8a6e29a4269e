package io.tickyard.storage.series;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Merge;
import io.tickyard.storage.sorting.RowOrder;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Files that are each by symbol and time, to be read as one. Ties go to the earlier file. */
public record SortedRuns(List<SortedRun> runs, List<ColumnSpec> columns, Amendments amendments) {

    /** Takes Parquet files to be sorted. The read fails with {@code TABLE_MISMATCH} where one is not. */
    public static SortedRuns of(Folder folder, List<String> files, List<ColumnSpec> columns) throws IOException {
        List<SortedRun> runs = new ArrayList<>();
        for (String name : files) {
            Bounds bounds = null;
            long rows = 0;
            long groups = 0;
            try (Batches file = ParquetRows.open(folder.file(name), columns)) {
                for (StoredGroup group = file.nextGroup(); group != null; group = file.nextGroup()) {
                    bounds = bounds == null ? Bounds.of(group) : bounds.around(Bounds.of(group));
                    rows += group.rows();
                    groups++;
                    file.skipGroup();
                }
            }
            if (bounds != null) {
                long weight = SortedRun.weigh(folder.file(name).getLength(), rows, groups, columns.size());
                runs.add(new SortedRun(bounds, weight, () -> ParquetRows.open(folder.file(name), columns)));
            }
        }
        return new SortedRuns(runs, columns, Amendments.NONE);
    }

    /**
     * Sorts one task's rows in bounded memory, as runs in a folder. Returns the names of their files.
     *
     * @param most how many rows it may hold at a time
     */
    public static List<String> write(int task, Iterator<Batch> rows, List<ColumnSpec> columns, int most, Folder folder)
            throws IOException {
        List<String> names = new ArrayList<>();
        Batch run = new Batch(columns);
        while (rows.hasNext()) {
            run.truncate(0);
            while (rows.hasNext() && run.rows() < most - Batch.USUAL_ROWS + 1) {
                Batch next = rows.next();
                run.add(next, 0, next.rows());
            }
            String name = "run-" + task + "-" + names.size() + ".parquet";

            try (NewFile file = folder.create(name)) {
                Encoder encoder = new ParquetEncoder(file, columns, Compression.NONE, Map.of());
                encoder.append(RowOrder.sorted(run));
                encoder.finish();
                file.commit();
            }
            names.add(name);
        }
        return names;
    }

    /** About the most of the heap that reading them takes. */
    public long weight() {
        return Merge.weight(runs) + amendments.weight();
    }

    /** At most so many stretches of the wanted rows, which share no symbol. */
    public List<Batches.Source> parts(Selection wanted, int most) throws IOException {
        List<ColumnSpec> specs = columns;
        Amendments known = amendments;
        return SymbolRanges.cut(SortedRun.select(runs, wanted), wanted, most).stream()
                .<Batches.Source>map(range -> {
                    List<SortedRun> part = SortedRun.select(runs, wanted.within(range));
                    return () -> known.over(() -> Merge.of(part, specs), specs, range);
                })
                .toList();
    }
}
