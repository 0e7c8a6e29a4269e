package io.tickyard.results;

import io.tickyard.connector.SparkColumns;
import io.tickyard.platform.Frames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Rows that lie in a folder as Parquet files of this service's own writing, in the order of {@code files}. */
public record StagedRows(Folder folder, List<Folder.Entry> files, StructType schema) {
    private static final long BYTES_A_SORTED_PARTITION = 16 << 20;

    /** The names of the files, in runs of about {@code bytes}. There is at least one run. */
    List<List<String>> inRunsOf(long bytes) {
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

    /** The rows for Spark, in order within and across its partitions. */
    public Dataset<Row> toDataFrame(SparkSession spark) {
        Folder from = folder;
        List<List<String>> runs = inRunsOf(BYTES_A_SORTED_PARTITION);
        return Frames.of(
                spark,
                JavaSparkContext.fromSparkContext(spark.sparkContext())
                        .parallelize(runs, runs.size())
                        .flatMap(run -> new RowIterator(from, run.iterator())),
                schema);
    }

    /** Each row is valid until the next is asked for. */
    private static final class RowIterator implements Iterator<InternalRow> {
        private final Folder folder;
        private final Iterator<String> names;
        private @Nullable ParquetRows file;
        private Iterator<InternalRow> rows = Collections.emptyIterator();

        RowIterator(Folder folder, Iterator<String> names) {
            this.folder = folder;
            this.names = names;
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> closeFile());
        }

        @Override
        public boolean hasNext() {
            try {
                while (!rows.hasNext()) {
                    if (file != null && file.next()) {
                        rows = SparkColumns.batch(file.batch()).rowIterator();
                    } else if (names.hasNext()) {
                        closeFile();
                        file = ParquetRows.open(folder, names.next());
                    } else {
                        return false;
                    }
                }
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public InternalRow next() {
            boolean unused = hasNext();
            return rows.next();
        }

        private void closeFile() {
            try {
                if (file != null) {
                    file.close();
                    file = null;
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
