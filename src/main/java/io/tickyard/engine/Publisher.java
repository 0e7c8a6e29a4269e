package io.tickyard.engine;

import java.io.File;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.date_format;
import static org.apache.spark.sql.functions.lit;

import io.tickyard.connector.SparkColumns;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.Fractions;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Layout;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.PartWriter;
import io.tickyard.storage.results.SymbolFiles;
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
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Turns rows into a result: its files, written by Spark tasks, and then its manifest. */
@Component
public final class Publisher {
    private static final long BYTES_A_PART = 256L << 20;

    private final SparkEngine spark;

    /**
     * What to publish, apart from the rows.
     *
     * @param rejects a file already in {@code folder}
     */
    public record Publication(
            Folder folder, FileOutput output, Map<String, String> metadata, Manifest.@Nullable File rejects) {
        boolean isClassic() {
            return output.encoding().classic() != null;
        }

        PartWriter writer(StructType columns) {
            return new PartWriter(folder, output, SparkColumns.specs(columns), new TreeMap<>(metadata));
        }
    }

    /** Fails if rows must not be published. */
    public interface Check {
        /** The file of their malformed records, in the result's folder; null if there were none. */
        Manifest.@Nullable File rejects() throws IOException;
    }

    Publisher(SparkEngine spark) {
        this.spark = spark;
    }

    /** The output of bars as classic candle files, one for each symbol. */
    public static FileOutput classic(Encoding.Classic form, boolean header) {
        return new FileOutput(new Encoding(Format.CSV, Compression.NONE, header, form), SymbolFiles.LAYOUT);
    }

    /** Rows that keep their order are neither shuffled nor, for Parquet, decoded. */
    public Manifest publish(StagedRows rows, Publication publication) throws IOException, InterruptedException {
        if (publication.output.layout().reorders()) {
            return publish(rows.toDataFrame(spark), publication);
        }
        PartWriter writer = publication.writer(rows.schema());
        Folder staging = rows.folder();
        return seal(
                publication,
                writer,
                spark.map(
                        rows.inRunsOf(BYTES_A_PART),
                        run -> writer.write(TaskContext.getPartitionId(), ParquetRows.sources(staging, run))));
    }

    /** Unless the layout says otherwise, rows keep the order of the DataFrame. */
    public Manifest publish(Dataset<Row> rows, Publication publication) throws IOException, InterruptedException {
        Dataset<Row> storable = Storable.of(rows);
        Dataset<Row> arranged = publication.isClassic()
                ? SymbolFiles.arrange(storable)
                : arrange(storable, publication.output.layout());
        return publish(DataFrames.batches(arranged), storable.schema(), publication);
    }

    /** Rows that are already as the layout wants them. */
    public Manifest publish(JavaRDD<Batch> rows, StructType columns, Publication publication)
            throws IOException, InterruptedException {
        return publish(rows, columns, publication, publication::rejects);
    }

    /**
     * The same for rows that prove sound only as they are computed.
     *
     * @param check is called once they are written. If it fails, they are removed; else it gives the rejects
     */
    public Manifest publish(JavaRDD<Batch> rows, StructType columns, Publication publication, Check check)
            throws IOException, InterruptedException {
        PartWriter writer = publication.writer(columns);
        List<List<Manifest.Part>> written = spark.mapPartitions(
                rows, part -> writer.write(TaskContext.getPartitionId(), List.of(() -> Batches.of(part))));
        Manifest.File rejects;
        try {
            rejects = check.rejects();
        } catch (RuntimeException e) {
            publication.folder.delete();
            throw e;
        }
        return seal(
                new Publication(publication.folder, publication.output, publication.metadata, rejects),
                writer,
                written);
    }

    /** The same for rows that are too few to be worth a Spark task. */
    public Manifest publish(Batches.Source rows, StructType columns, Publication publication)
            throws IOException, InterruptedException {
        PartWriter writer = publication.writer(columns);
        return seal(publication, writer, List.of(writer.write(0, List.of(rows))));
    }

    /** The rows in the layout's order, each followed by its partition values as text. */
    private static Dataset<Row> arrange(Dataset<Row> rows, Layout layout) {
        List<Column> values =
                layout.partitionBy().stream().map(Publisher::value).toList();
        List<Column> keys = new ArrayList<>(values);
        layout.sortBy().forEach(key -> keys.add(Sorter.key(key.column(), key.descending())));
        return keys.isEmpty()
                ? rows
                : Sorter.sort(rows, keys, Sorter.Spread.BY_RANGE)
                        .select(Stream.concat(
                                        Stream.of(rows.columns()).map(DataFrames::named),
                                        values.stream().map(value -> coalesce(value.cast("string"), lit("null"))))
                                .toArray(Column[]::new));
    }

    private static Column value(Layout.Partition partition) {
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

    private Manifest seal(Publication publication, PartWriter writer, List<List<Manifest.Part>> written)
            throws IOException, InterruptedException {
        if (written.stream().mapToLong(List::size).sum() > PartWriter.MOST_FILES) {
            throw PartWriter.tooManyFiles();
        }
        List<List<Manifest.Part>> shares =
                written.stream().filter(share -> !share.isEmpty()).toList();
        if (shares.isEmpty()) {
            shares = List.of(List.of(writer.writeEmpty()));
        }
        if (publication.output.encoding().format() != Format.PARQUET) {
            // No task can write its times as text until all are known.
            Fractions fractions = !publication.output.encoding().isText()
                    ? Fractions.NONE
                    : spark.map(shares, writer::fractions).stream().reduce(Fractions.NONE, Fractions::and);
            shares = spark.map(shares, share -> writer.convert(share, fractions));
        }
        List<Manifest.Part> parts = shares.stream().flatMap(List::stream).toList();
        Manifest manifest = new Manifest(
                Manifest.VERSION,
                publication.output.encoding(),
                writer.metadata(),
                publication.isClassic() ? SymbolFiles.name(parts) : parts,
                publication.rejects);
        publication.folder.writeJson(Manifest.NAME, manifest);
        return manifest;
    }
}
