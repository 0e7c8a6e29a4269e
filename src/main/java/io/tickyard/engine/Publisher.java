package io.tickyard.engine;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.date_format;
import static org.apache.spark.sql.functions.lit;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.results.PartWriter;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Turns rows into a result: its files, written by Spark tasks, and then its manifest. */
@Component
public final class Publisher {
    private static final long BYTES_A_PART = 256L << 20;

    private final SparkEngine spark;

    /** What to publish, apart from the rows. */
    public record Publication(Folder folder, FileOutput output, Map<String, String> metadata, Check check) {
        PartWriter writer(List<ColumnSpec> columns) {
            return new PartWriter(folder, output, columns, new TreeMap<>(metadata));
        }
    }

    /** Fails if rows must not be published. It is called once. */
    public interface Check {
        Check NONE = () -> null;

        /** The file of their malformed records, in the result's folder; null if there were none. */
        Manifest.@Nullable File rejects() throws IOException;
    }

    Publisher(SparkEngine spark) {
        this.spark = spark;
    }

    /** Rows that keep their order are neither shuffled nor, for Parquet, decoded. */
    public Manifest publish(StagedRows rows, Publication publication) throws IOException, InterruptedException {
        if (publication.output.layout().reorders()) {
            return publish(new Rows.Computed(DataFrames.of(spark, rows)), publication);
        }
        PartWriter writer = publication.writer(rows.columns());
        Folder staging = rows.folder();
        List<List<Manifest.Part>> written = spark.map(
                rows.inRunsOf(BYTES_A_PART),
                run -> writer.write(TaskContext.getPartitionId(), ParquetRows.sources(staging, run)));
        return seal(writer, written, publication.check.rejects());
    }

    /**
     * Rows that the files can take as they come are computed once, and checked when they have been written. If the
     * check fails, they are removed. Any others are checked first.
     */
    public Manifest publish(Rows rows, Publication publication) throws IOException, InterruptedException {
        if (publication.output.layout().reorders() || !ColumnSpec.areFlat(rows.columns())) {
            Manifest.File rejects = publication.check.rejects();
            Dataset<Row> storable = FlatColumns.of(rows.frame(spark));
            Dataset<Row> arranged = publication.output.isClassic()
                    ? bySymbol(storable)
                    : arrange(storable, publication.output.layout());
            PartWriter writer = publication.writer(SparkSchemas.columns(storable.schema()));
            return seal(writer, write(writer, DataFrames.batches(arranged)), rejects);
        }
        PartWriter writer = publication.writer(rows.columns());
        List<List<Manifest.Part>> written = rows instanceof Rows.Few few
                ? List.of(writer.write(0, List.of(few.source())))
                : write(writer, rows.batches(spark));
        Manifest.File rejects;
        try {
            rejects = publication.check.rejects();
        } catch (RuntimeException e) {
            publication.folder.delete();
            throw e;
        }
        return seal(writer, written, rejects);
    }

    private List<List<Manifest.Part>> write(PartWriter writer, JavaRDD<Batch> rows) throws InterruptedException {
        return spark.mapPartitions(
                rows, part -> writer.write(TaskContext.getPartitionId(), List.of(() -> Batches.of(part))));
    }

    /** The bars in order, each followed by its file. No symbol is spread over two tasks, which would give it two files. */
    private static Dataset<Row> bySymbol(Dataset<Row> bars) {
        return bars.repartitionByRange(col("symbol"))
                .sortWithinPartitions("symbol", "time")
                .select(col("*"), col("symbol").as("file"));
    }

    /** The rows in the layout's order, each followed by its partition values as text. */
    private static Dataset<Row> arrange(Dataset<Row> rows, OutputLayout layout) {
        List<Column> values =
                layout.partitionBy().stream().map(Publisher::value).toList();
        List<Column> keys = new ArrayList<>(values);
        layout.sortBy().forEach(key -> keys.add(FrameSort.key(key.column(), key.descending())));
        return keys.isEmpty()
                ? rows
                : FrameSort.sort(rows, keys, FrameSort.Spread.BY_RANGE)
                        .select(Stream.concat(
                                        Stream.of(rows.columns()).map(DataFrames::named),
                                        values.stream().map(value -> coalesce(value.cast("string"), lit("null"))))
                                .toArray(Column[]::new));
    }

    private static Column value(OutputLayout.Partition partition) {
        Column column = DataFrames.named(partition.column());
        return partition.unit() == null
                ? column
                : date_format(
                        column,
                        switch (partition.unit()) {
                            case "year" -> "yyyy";
                            case "month" -> "yyyy-MM";
                            case "day" -> "yyyy-MM-dd";
                            default -> "yyyy-MM-dd-HH";
                        });
    }

    private Manifest seal(PartWriter writer, List<List<Manifest.Part>> written, Manifest.@Nullable File rejects)
            throws IOException, InterruptedException {
        List<List<Manifest.Part>> shares = writer.shares(written);
        Encoding encoding = writer.output().encoding();
        if (encoding.format() != Format.PARQUET) {
            // No task can write its times as text until all are known.
            FractionDigits fractions = !encoding.isText()
                    ? FractionDigits.NONE
                    : spark.map(shares, writer::fractions).stream().reduce(FractionDigits.NONE, FractionDigits::and);
            shares = spark.map(shares, share -> writer.convert(share, fractions));
        }
        return writer.seal(shares.stream().flatMap(List::stream).toList(), rejects);
    }
}
