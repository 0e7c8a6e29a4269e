package io.tickyard.engine.scan;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.series.SortedRuns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.files.FileSelection;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/** Rows by symbol and time, read in Spark tasks. Each task has a stretch of the order, and no symbol is split. */
public final class SeriesTasks {
    /** Up to here, a read is over before Spark's tasks would have made up for their start. */
    private static final long MOST_BYTES_IN_THE_SERVICE = 128 << 20;

    private static final long BYTES_A_TASK = 32 << 20;
    private static final int MOST_ROWS_A_RUN = 1 << 19;
    private static final int BYTES_OF_A_ROW_BEING_SORTED = 150;

    private SeriesTasks() {}

    /** Reads in about so many tasks. */
    public static JavaRDD<Batch> read(SparkEngine spark, SeriesRead read, int tasks) throws IOException {
        List<ColumnSpec> columns = List.copyOf(read.columns());
        FileSelection files = read.files();
        Optional<SortedRuns> runs = read.sortedRuns();
        JavaRDD<Batch> rows = runs.isEmpty()
                ? new SparkFallbackReader(spark).sort(files, true)
                : oneEach(spark, runs.get().parts(files.wanted(), tasks));
        return columns.size() == files.columns().columns().size() && runs.isPresent()
                ? rows
                : rows.map(batch -> batch.project(columns));
    }

    /** A read, under the names of {@code columns}, for files that take rows as they come. */
    public static Rows rows(SparkEngine spark, SeriesRead read, List<ColumnSpec> columns) throws IOException {
        return read.bytes() <= MOST_BYTES_IN_THE_SERVICE
                ? new Rows.Few(read::open, columns)
                : new Rows.Streamed(read(spark, read, spark.cores()), columns);
    }

    /**
     * The files one after another, in the order in which they were stored, unless only Spark's own scan can read them.
     * Rows that are amended come by symbol and time.
     */
    public static Optional<JavaRDD<Batch>> asStored(SparkEngine spark, SeriesRead read) throws IOException {
        return read.isAmended()
                ? Optional.of(read(spark, read, spark.cores()))
                : read.stored().map(files -> oneEach(spark, files).coalesce((int) (1 + read.bytes() / BYTES_A_TASK)));
    }

    private static JavaRDD<Batch> oneEach(SparkEngine spark, List<Batches.Source> sources) {
        return spark.read(sources.stream().map(List::of).toList());
    }

    /** Stretches of the order: one for each core, as far as the service's heap allows. */
    public static List<Batches.Source> parts(SparkEngine spark, SortedRuns runs) throws IOException {
        long fit = Runtime.getRuntime().maxMemory() / 3 / Math.max(1, runs.weight());
        return runs.parts(Selection.ALL, spark.isCluster() ? spark.cores() : (int) Math.min(spark.cores(), fit));
    }

    /** Sorts rows into {@link #parts}, in bounded memory and with no shuffle: each task writes its own into a folder. */
    public static List<Batches.Source> sort(
            SparkEngine spark, JavaRDD<Batch> rows, List<ColumnSpec> columns, Folder folder)
            throws IOException, InterruptedException {
        long room = Runtime.getRuntime().maxMemory() / 4 / (spark.isCluster() ? 1 : spark.cores());
        int most = (int) Math.min(MOST_ROWS_A_RUN, Math.max(Batch.USUAL_ROWS, room / BYTES_OF_A_ROW_BEING_SORTED));
        List<List<String>> written = spark.mapPartitions(
                rows, part -> SortedRuns.write(TaskContext.getPartitionId(), part, columns, most, folder));
        return parts(
                spark,
                SortedRuns.of(folder, written.stream().flatMap(List::stream).toList(), columns));
    }
}
