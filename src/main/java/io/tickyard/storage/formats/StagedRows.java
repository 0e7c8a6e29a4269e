package io.tickyard.storage.formats;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import java.util.ArrayList;
import java.util.List;

/** Rows that lie in a folder as Parquet files of this service's own writing, in the order of {@code files}. */
public record StagedRows(Folder folder, List<Folder.Entry> files, List<ColumnSpec> columns) {
    private static final long BYTES_A_SORTED_PARTITION = 16 << 20;

    /** The names of the files, in runs of about {@code bytes}. There is at least one run. */
    public List<List<String>> inRunsOf(long bytes) {
        List<List<String>> runs = new ArrayList<>(List.of(new ArrayList<>()));
        long size = 0;
        for (Folder.Entry file : files) {
            if (size >= bytes) {
                runs.add(new ArrayList<>());
                size = 0;
            }
            runs.get(runs.size() - 1).add(file.name());
            size += file.bytes();
        }
        return runs;
    }

    /** Some of the columns, as the sources of each task. They are in order within and across the tasks. */
    public List<List<Batches.Source>> sources(List<ColumnSpec> wanted) {
        Folder from = folder;
        return inRunsOf(BYTES_A_SORTED_PARTITION).stream()
                .map(run -> run.stream()
                        .<Batches.Source>map(name -> () -> ParquetRows.open(from.file(name), wanted))
                        .toList())
                .toList();
    }
}
