package io.tickyard.results;

import io.tickyard.platform.Frames;
import io.tickyard.platform.SparkEngine;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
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
    public record Order(
            Folder folder, FileOutput output, Map<String, String> metadata, Manifest.@Nullable File rejects) {
        boolean isClassic() {
            return output.encoding().classic() != null;
        }

        PartWriter.Target target(StructType columns) {
            return new PartWriter.Target(folder, output, columns, new TreeMap<>(metadata));
        }
    }

    Publisher(SparkEngine spark) {
        this.spark = spark;
    }

    /** The output of bars as classic candle files, one for each symbol. */
    public static FileOutput classic(Encoding.Classic form, boolean header) {
        return new FileOutput(new Encoding(Format.CSV, Compression.NONE, header, form), SymbolFiles.LAYOUT);
    }

    /** Rows that keep their order are neither shuffled nor, for Parquet, decoded. */
    public Manifest publish(StagedRows rows, Order order) throws IOException, InterruptedException {
        if (order.output.layout().reorders()) {
            return publish(rows.toDataFrame(spark.session()), order);
        }
        PartWriter.Target target = order.target(rows.schema());
        Folder staging = rows.folder();
        return seal(order, target, spark.map(rows.inRunsOf(BYTES_A_PART), run -> join(staging, run, target)));
    }

    /** Unless the layout says otherwise, rows keep the order of the DataFrame. */
    public Manifest publish(Dataset<Row> rows, Order order) throws IOException, InterruptedException {
        Dataset<Row> storable = Storable.of(rows);
        PartWriter.Target target = order.target(storable.schema());
        Dataset<Row> arranged = order.isClassic()
                ? SymbolFiles.arrange(storable)
                : Arrangement.arrange(storable, order.output.layout());
        return seal(
                order,
                target,
                spark.mapPartitions(
                        Frames.rows(arranged), part -> Arrangement.write(target, TaskContext.getPartitionId(), part)));
    }

    private static List<Manifest.Part> join(Folder staging, List<String> run, PartWriter.Target target)
            throws IOException {
        try (PartWriter parts = new PartWriter(target, TaskContext.getPartitionId())) {
            for (String name : run) {
                try (ParquetRows source = ParquetRows.open(staging, name)) {
                    parts.append(source);
                }
            }
            return parts.finish(false);
        }
    }

    private static Manifest seal(Order order, PartWriter.Target target, List<List<Manifest.Part>> written)
            throws IOException {
        List<Manifest.Part> parts = written.stream().flatMap(List::stream).toList();
        if (parts.size() > PartWriter.MOST_FILES) {
            throw PartWriter.tooManyFiles();
        }
        if (parts.isEmpty()) {
            try (PartWriter empty = new PartWriter(target, 0)) {
                parts = empty.finish(true);
            }
        }
        Manifest manifest = new Manifest(
                Manifest.VERSION,
                order.output.encoding(),
                target.metadata(),
                order.isClassic() ? SymbolFiles.name(parts) : parts,
                order.rejects);
        order.folder.writeJson(Manifest.NAME, manifest);
        return manifest;
    }
}
