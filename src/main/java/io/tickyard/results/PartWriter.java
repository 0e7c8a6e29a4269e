package io.tickyard.results;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Writes one task's share of a result, starting a new file when the partition changes or a file is full. Names
 * depend only on the task and the rows, so a task that runs twice replaces its own files.
 */
final class PartWriter implements Closeable {
    static final int MOST_FILES = 100_000;

    private static final int LONGEST_PARTITION_IN_A_NAME = 120;

    private final Target target;
    private final Schema schema;
    private final int task;
    private final List<Manifest.Part> parts = new ArrayList<>();
    private Map<String, String> partition = Map.of();
    private @Nullable Open open;
    private long rows;

    /** Where and how all tasks write. */
    record Target(Folder folder, FileOutput output, StructType columns, Map<String, String> metadata)
            implements Serializable {
        Schema schema() {
            return ValueType.toArrow(columns);
        }
    }

    private record Open(String stem, NewFile file, Encoder encoder) {}

    PartWriter(Target target, int task) {
        this.target = target;
        this.schema = target.schema();
        this.task = task;
    }

    static TickyardException tooManyFiles() {
        return new TickyardException(
                ErrorCode.LIMIT_EXCEEDED,
                "The result would have over " + MOST_FILES
                        + " files. Use a coarser output.partitionBy, or a larger output.maxRecordsPerFile.");
    }

    /** The rows that follow share these values. */
    void startPartition(Map<String, String> values) throws IOException {
        closePart();
        partition = new LinkedHashMap<>(values);
    }

    void append(ParquetRows source) throws IOException {
        if (target.output.layout().maxRecordsPerFile() == Layout.UNLIMITED) {
            part().encoder.append(source);
            rows += source.rows();
            return;
        }
        while (source.next()) {
            write(source.batch());
        }
    }

    void write(VectorSchemaRoot batch) throws IOException {
        long most = target.output.layout().maxRecordsPerFile();
        for (int from = 0, count; from < batch.getRowCount(); from += count) {
            count = (int) Math.min(batch.getRowCount() - from, most - rows);
            try (VectorSchemaRoot piece = batch.slice(from, count)) {
                part().encoder.write(piece);
            }
            rows += count;
            if (rows == most) {
                closePart();
            }
        }
    }

    /** Commits the last file. With {@code evenIfEmpty}, a task without rows still makes one. */
    List<Manifest.Part> finish(boolean evenIfEmpty) throws IOException {
        if (evenIfEmpty && parts.isEmpty()) {
            part();
        }
        closePart();
        return parts;
    }

    private Open part() throws IOException {
        if (open == null) {
            if (parts.size() == MOST_FILES) {
                throw tooManyFiles();
            }
            String stem = stem();
            NewFile file = target.folder.create(stem + target.output.parquet().extension());
            open = new Open(stem, file, target.output.parquet().open(file, schema, target.metadata));
        }
        return open;
    }

    private String stem() {
        Layout layout = target.output.layout();
        StringBuilder values = new StringBuilder();
        partition.values().forEach(value -> values.append('-').append(value.replaceAll("[^A-Za-z0-9.-]", "_")));
        values.setLength(Math.min(values.length(), LONGEST_PARTITION_IN_A_NAME));
        return layout.partitionBy().isEmpty() && layout.maxRecordsPerFile() == Layout.UNLIMITED
                ? String.format(Locale.ROOT, "part-%05d", task)
                : String.format(
                        Locale.ROOT,
                        "part-%05d-%05d%s",
                        task,
                        parts.size(),
                        values.toString().replace("..", "__"));
    }

    private void closePart() throws IOException {
        if (open == null) {
            return;
        }
        open.encoder.finish();
        Manifest.File parquet =
                Manifest.File.of(open.stem + target.output.parquet().extension(), rows, open.file.commit());
        boolean asIs = target.output.encoding().format() == Format.PARQUET;
        parts.add(new Manifest.Part(asIs ? parquet : convert(parquet, open.stem), parquet, partition));
        open = null;
        rows = 0;
    }

    private Manifest.File convert(Manifest.File parquet, String stem) throws IOException {
        String name = stem + target.output.encoding().extension();
        try (NewFile file = target.folder.create(name);
                ParquetRows source = ParquetRows.open(target.folder, parquet.name())) {
            Encoder encoder = target.output.encoding().open(file, schema, target.metadata);
            encoder.append(source);
            encoder.finish();
            return Manifest.File.of(name, parquet.rows(), file.commit());
        }
    }

    @Override
    public void close() throws IOException {
        if (open != null) {
            open.file.close();
        }
    }
}
