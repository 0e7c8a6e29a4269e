package io.tickyard.storage.tables.files;

import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.tables.PinnedTable;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;

/**
 * Some columns of the wanted rows in some of a snapshot's files.
 *
 * @param files in the order in which they were stored
 */
public record FileSelection(PinnedTable table, Schema columns, List<DataFile> files, Selection wanted) {
    /** A reader holds about so many sorted rows at a time. */
    public static final int ROWS_A_PARTITION = 250_000;

    /** The rows, as the {@link FallbackReader} sorts them. */
    public SortedRun sorted() {
        return new SortedRun(
                bounds(),
                SortedRun.weigh(
                        Math.min(rows(), ROWS_A_PARTITION), columns.columns().size()),
                () -> table.fallback().sorted(this));
    }

    public Bounds bounds() {
        return files.stream()
                .map(SortedFiles.bounds(columns))
                .flatMap(bounds -> wanted.narrow(bounds).stream())
                .reduce(Bounds::around)
                .orElse(Bounds.ALL);
    }

    public long rows() {
        return DataFileReads.rows(files);
    }
}
