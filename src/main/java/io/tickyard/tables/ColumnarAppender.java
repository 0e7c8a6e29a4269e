package io.tickyard.tables;

import io.tickyard.results.BlockRow;
import io.tickyard.results.BlockWriter;
import io.tickyard.results.Compression;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.iceberg.Metrics;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.Schema;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.io.FileAppender;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.PositionOutputStream;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Writes the rows of blocks a column at a time. That is quicker than Iceberg's own writer, but has no dictionaries for
 * numbers; it suits a stream's files, which compaction soon writes anew.
 */
final class ColumnarAppender implements FileAppender<InternalRow> {
    private final OutputFile file;
    private final MetricsConfig metrics;
    private final PositionOutputStream out;
    private final BlockWriter rows;
    private boolean closed;
    private long finalLength;

    ColumnarAppender(OutputFile file, Schema schema, Compression compression, MetricsConfig metrics)
            throws IOException {
        this.file = file;
        this.metrics = metrics;
        this.out = file.createOrOverwrite();
        this.rows = new BlockWriter(
                out,
                SparkSchemaUtil.convert(schema),
                schema.columns().stream().map(Types.NestedField::fieldId).toList(),
                compression);
    }

    /** The table's compression; empty if that needs Iceberg's own writer. */
    static Optional<Compression> compression(Map<String, String> properties) {
        String codec = properties.getOrDefault(TableProperties.PARQUET_COMPRESSION, "zstd");
        return Stream.of(Compression.values())
                .filter(known -> TableLayout.codec(known).equalsIgnoreCase(codec))
                .findFirst();
    }

    @Override
    public void add(InternalRow row) {
        try {
            rows.write((BlockRow) row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Until the file is closed, this leaves out the row group being built. */
    @Override
    public long length() {
        try {
            return closed ? finalLength : out.getPos();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Metrics metrics() {
        return ParquetUtil.fileMetrics(file.toInputFile(), metrics);
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (out) {
                rows.finish();
                finalLength = out.getPos();
            }
        }
    }
}
