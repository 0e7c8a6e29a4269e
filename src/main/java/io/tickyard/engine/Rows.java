package io.tickyard.engine;

import com.google.common.collect.Lists;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.warehouse.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Rows on their way into files or a table. How they come decides how they are put in order. */
public sealed interface Rows {
    List<ColumnSpec> columns();

    JavaRDD<Batch> batches(SparkEngine spark);

    default StructType schema() {
        return SparkSchemas.of(columns());
    }

    default Dataset<Row> frame(SparkEngine spark) {
        return DataFrames.ofBatches(spark.session(), batches(spark), columns());
    }

    /** Spark computes them, and sorts them for a table. */
    record Computed(Dataset<Row> frame) implements Rows {
        @Override
        public List<ColumnSpec> columns() {
            return SparkSchemas.columns(frame.schema());
        }

        @Override
        public JavaRDD<Batch> batches(SparkEngine spark) {
            return DataFrames.batches(frame);
        }

        @Override
        public StructType schema() {
            return frame.schema();
        }

        @Override
        public Dataset<Row> frame(SparkEngine spark) {
            return frame;
        }
    }

    /** Each Spark partition is written as it comes. In a table, compaction sorts the rows later. */
    record Streamed(JavaRDD<Batch> batches, List<ColumnSpec> columns) implements Rows {
        @Override
        public JavaRDD<Batch> batches(SparkEngine spark) {
            return batches;
        }
    }

    /** Too few to be worth a Spark task. Files that take them as they come are written in the service. */
    record Few(Batches.Source source, List<ColumnSpec> columns) implements Rows {
        /** A value is as {@link Batch#addRow} takes it. */
        public static Few of(List<ColumnSpec> columns, List<List<@Nullable Object>> rows) {
            List<Batch> batches = new ArrayList<>();
            for (List<List<@Nullable Object>> some : Lists.partition(rows, Batch.USUAL_ROWS)) {
                Batch batch = new Batch(columns);
                some.forEach(batch::addRow);
                batches.add(batch);
            }
            return new Few(() -> Batches.of(batches.iterator()), columns);
        }

        @Override
        public JavaRDD<Batch> batches(SparkEngine spark) {
            return spark.read(List.of(List.of(source)));
        }
    }

    /**
     * Fetched slices, which are merged if they and the table are by symbol and time.
     *
     * @param extents of each file that has rows, by its name; null unless all are in order
     * @param kept rows that stand in for those that are not {@code wanted}
     */
    record Fetched(
            StagedRows staged,
            @Nullable Map<String, Extent> extents,
            Selection wanted,
            @Nullable Fetched kept) implements Rows {
        public Fetched(StagedRows staged, @Nullable Map<String, Extent> extents) {
            this(staged, extents, Selection.ALL, null);
        }

        /** What a file holds. */
        public record Extent(Bounds bounds, long rows) implements Serializable {}

        @Override
        public List<ColumnSpec> columns() {
            return staged.columns();
        }

        @Override
        public JavaRDD<Batch> batches(SparkEngine spark) {
            Selection chosen = wanted;
            JavaRDD<Batch> own = spark.read(staged.sources(columns())).map(batch -> batch.select(chosen.in(batch)));
            return kept == null ? own : own.union(kept.batches(spark));
        }

        public Optional<List<SortedRun>> runs(List<ColumnSpec> columns) {
            if (extents == null) {
                return Optional.empty();
            }
            Folder folder = staged.folder();
            List<SortedRun> runs = new ArrayList<>();
            for (Folder.Entry file : staged.files()) {
                String name = file.name();
                Extent extent = extents.get(name);
                if (extent != null) {
                    long weight = SortedRun.weigh(
                            file.bytes(), extent.rows, 1 + extent.rows / Batch.USUAL_ROWS, columns.size());
                    runs.add(new SortedRun(extent.bounds, weight, () -> ParquetRows.open(folder.file(name), columns)));
                }
            }
            List<SortedRun> own = SortedRun.select(runs, wanted);
            return kept == null
                    ? Optional.of(own)
                    : kept.runs(columns)
                            .map(more ->
                                    Stream.concat(own.stream(), more.stream()).toList());
        }
    }
}
