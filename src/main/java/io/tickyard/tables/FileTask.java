package io.tickyard.tables;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.results.BlockRow;
import io.tickyard.results.Compression;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.encryption.EncryptedFiles;
import org.apache.iceberg.encryption.EncryptionKeyMetadata;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.util.PropertyUtil;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The Spark task that writes rows into data files. It commits nothing, so one commit can add the files, remove others
 * and set the coverage.
 *
 * @param arranged whether {@link Clustering} has arranged the rows, so that one open file is enough
 */
record FileTask(
        FileIO io,
        LocationProvider locations,
        Schema schema,
        PartitionSpec spec,
        SortOrder order,
        MetricsConfig metrics,
        Map<String, String> properties,
        boolean arranged)
        implements Function<Iterator<InternalRow>, List<DataFile>> {
    static final int MOST_FILES = 20_000;

    private static final int ROWS_BETWEEN_SIZE_CHECKS = 1000;
    private static final int MOST_OPEN_FILES = 32;
    private static final int LONGEST_FOLDER_NAME = 255;

    static FileTask of(Table table, Map<String, String> overrides, boolean arranged) {
        Map<String, String> properties = new HashMap<>(table.properties());
        properties.putAll(overrides);
        return new FileTask(
                table.io(),
                table.locationProvider(),
                table.schema(),
                table.spec(),
                arranged ? table.sortOrder() : SortOrder.unsorted(),
                MetricsConfig.forTable(table),
                properties,
                arranged);
    }

    static TickyardException tooManyFiles() {
        return new TickyardException(
                ErrorCode.LIMIT_EXCEEDED,
                "This layout makes more than " + MOST_FILES + " files in one commit. Use a coarser"
                        + " output.partitionBy, a larger output.maxRecordsPerFile, or several jobs.");
    }

    long mostBytes() {
        return PropertyUtil.propertyAsLong(
                properties,
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES,
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES_DEFAULT);
    }

    long mostRows() {
        return PropertyUtil.propertyAsLong(properties, TableLayout.MAX_RECORDS, Long.MAX_VALUE);
    }

    @Override
    public List<DataFile> call(Iterator<InternalRow> rows) throws IOException {
        try (Output output = new Output()) {
            while (rows.hasNext()) {
                output.write(rows.next());
            }
            return output.finish();
        }
    }

    private static final class OpenFile {
        private final DataWriter<InternalRow> writer;
        private long rows;

        OpenFile(DataWriter<InternalRow> writer) {
            this.writer = writer;
        }
    }

    /** Closed before it is finished, it removes all that it wrote. */
    private final class Output implements Closeable {
        private final StructField[] columns = SparkSchemaUtil.convert(schema).fields();
        private final long mostBytes = mostBytes();
        private final long mostRows = mostRows();
        private final Partitioner partitioner = new Partitioner(spec, schema);
        private final PartitionKey key = partitioner.key();
        private final Map<PartitionKey, OpenFile> open = new HashMap<>();
        private final List<String> started = new ArrayList<>();
        private final List<DataFile> files = new ArrayList<>();
        private @Nullable OpenFile last;
        private boolean late;

        void write(InternalRow row) throws IOException {
            if (arranged && late != (!row.isNullAt(columns.length) && row.getBoolean(columns.length))) {
                late = !late;
                endFiles();
            }
            OpenFile file = partitioner.moveTo(row) || last == null ? open.get(key) : last;
            if (file == null) {
                if (arranged || open.size() == MOST_OPEN_FILES) {
                    endFiles();
                }
                PartitionKey fileKey = key.copy();
                file = new OpenFile(startFile(fileKey, row instanceof BlockRow));
                open.put(fileKey, file);
            }
            last = file;
            file.writer.write(row);
            file.rows++;
            if (file.rows >= mostRows
                    || (file.rows % ROWS_BETWEEN_SIZE_CHECKS == 0 && file.writer.length() >= mostBytes)) {
                open.remove(key);
                end(file);
            }
        }

        private DataWriter<InternalRow> startFile(PartitionKey fileKey, boolean ofBlocks) throws IOException {
            if (started.size() == MOST_FILES) {
                throw tooManyFiles();
            }
            for (String folder : spec.partitionToPath(fileKey).split("/", -1)) {
                if (folder.length() > LONGEST_FOLDER_NAME) {
                    throw TickyardException.invalid(
                            "output.partitionBy", folder, "this value is too long to name a folder; use bucketBy");
                }
            }
            String name = UUID.randomUUID() + ".parquet";
            String location = spec.isUnpartitioned()
                    ? locations.newDataLocation(name)
                    : locations.newDataLocation(spec, fileKey, name);
            started.add(location);
            PartitionKey partition = spec.isUnpartitioned() ? null : fileKey;
            Optional<Compression> columnar = ofBlocks ? ColumnarAppender.compression(properties) : Optional.empty();
            if (columnar.isPresent()) {
                var appender = new ColumnarAppender(io.newOutputFile(location), schema, columnar.get(), metrics);
                return new DataWriter<>(
                        appender, FileFormat.PARQUET, location, spec, partition, EncryptionKeyMetadata.EMPTY, order);
            }
            return FormatModelRegistry.<InternalRow, StructType>dataWriteBuilder(
                            FileFormat.PARQUET,
                            InternalRow.class,
                            EncryptedFiles.encryptedOutput(io.newOutputFile(location), EncryptionKeyMetadata.EMPTY))
                    .schema(schema)
                    .engineSchema(new StructType(columns))
                    .spec(spec)
                    .partition(partition)
                    .sortOrder(order)
                    .metricsConfig(metrics)
                    .setAll(properties)
                    .overwrite()
                    .build();
        }

        private void end(OpenFile file) throws IOException {
            last = null;
            file.writer.close();
            files.add(file.writer.toDataFile());
        }

        private void endFiles() throws IOException {
            for (OpenFile file : open.values()) {
                end(file);
            }
            open.clear();
        }

        List<DataFile> finish() throws IOException {
            endFiles();
            started.clear();
            return files;
        }

        @Override
        public void close() throws IOException {
            try {
                endFiles();
            } finally {
                started.forEach(io::deleteFile);
            }
        }
    }
}
