package io.tickyard.storage.tables.files;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.tables.TableColumns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableScan;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileIO;

/** Finds a table's data files, and opens them. */
public final class DataFileReads {
    private DataFileReads() {}

    public static List<FileScanTask> plan(Table table, Expression filter) throws IOException {
        return plan(table.newScan().filter(filter));
    }

    public static List<FileScanTask> plan(TableScan scan) throws IOException {
        List<FileScanTask> files = new ArrayList<>();
        try (CloseableIterable<FileScanTask> planned = scan.planFiles()) {
            planned.forEach(files::add);
        }
        return files;
    }

    /** As they are stored, whatever has been deleted. */
    public static long rows(List<DataFile> files) {
        return files.stream().mapToLong(DataFile::recordCount).sum();
    }

    /** Whether a file's rows are simply those in it. Only other programs write files of which that is not true. */
    public static boolean isPlain(FileScanTask file) {
        return file.deletes().isEmpty() && file.file().format() == FileFormat.PARQUET;
    }

    /** A file's rows as they are stored. The fallback, which gives a row at a time, takes what this service does not write. */
    public static Batches.Source source(FileIO io, DataFile file, Schema columns, FallbackReader fallback) {
        Batches.Source byRow = fallback.rows(io, file, columns);
        String location = file.location();
        long length = file.fileSizeInBytes();
        return () -> {
            List<ColumnSpec> specs = TableColumns.specs(columns);
            if (ColumnSpec.areFlat(specs)
                    && columns.columns().stream().allMatch(column -> column.initialDefault() == null)) {
                ParquetRows rows = ParquetRows.openImmutable(io.newInputFile(location, length), specs);
                if (rows.isReadable()) {
                    return rows;
                }
                rows.close();
            }
            return byRow.open();
        };
    }
}
