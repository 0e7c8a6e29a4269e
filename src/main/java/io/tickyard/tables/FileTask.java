package io.tickyard.tables;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.StructLike;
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
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The Spark task that writes rows, as {@link Clustering} arranged them, into data files. It commits nothing, so one
 * commit can add the files, remove others and set the coverage.
 */
record FileTask(
        FileIO io,
        LocationProvider locations,
        Schema schema,
        PartitionSpec spec,
        SortOrder order,
        MetricsConfig metrics,
        Map<String, String> properties)
        implements Function<Iterator<InternalRow>, List<DataFile>> {
    static final int MOST_FILES = 20_000;

    private static final int ROWS_BETWEEN_SIZE_CHECKS = 1000;

    static FileTask of(Table table, Map<String, String> overrides) {
        Map<String, String> properties = new HashMap<>(table.properties());
        properties.putAll(overrides);
        return new FileTask(
                table.io(),
                table.locationProvider(),
                table.schema(),
                table.spec(),
                table.sortOrder(),
                MetricsConfig.forTable(table),
                properties);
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

    /** One file is open at a time. Closed before it is finished, it removes all that it wrote. */
    private final class Output implements Closeable, StructLike {
        private final StructField[] columns = SparkSchemaUtil.convert(schema).fields();
        private final long mostBytes = mostBytes();
        private final long mostRows = mostRows();
        private final PartitionKey key = new PartitionKey(spec, schema);
        private final List<String> started = new ArrayList<>();
        private final List<DataFile> files = new ArrayList<>();
        private InternalRow row = InternalRow.empty();
        private @Nullable DataWriter<InternalRow> file;
        private PartitionKey fileKey = key.copy();
        private boolean fileIsLate;
        private long fileRows;

        void write(InternalRow next) throws IOException {
            row = next;
            key.partition(this);
            boolean late = !row.isNullAt(columns.length) && row.getBoolean(columns.length);
            if (file == null || late != fileIsLate || !key.equals(fileKey) || isFull(file)) {
                endFile();
                fileKey = key.copy();
                fileIsLate = late;
                fileRows = 0;
                file = startFile();
            }
            file.write(row);
            fileRows++;
        }

        private boolean isFull(DataWriter<InternalRow> open) {
            return fileRows >= mostRows || (fileRows % ROWS_BETWEEN_SIZE_CHECKS == 0 && open.length() >= mostBytes);
        }

        private DataWriter<InternalRow> startFile() throws IOException {
            if (started.size() == MOST_FILES) {
                throw tooManyFiles();
            }
            String name = UUID.randomUUID() + ".parquet";
            String location = spec.isUnpartitioned()
                    ? locations.newDataLocation(name)
                    : locations.newDataLocation(spec, fileKey, name);
            started.add(location);
            return FormatModelRegistry.<InternalRow, StructType>dataWriteBuilder(
                            FileFormat.PARQUET,
                            InternalRow.class,
                            EncryptedFiles.encryptedOutput(io.newOutputFile(location), EncryptionKeyMetadata.EMPTY))
                    .schema(schema)
                    .engineSchema(new StructType(columns))
                    .spec(spec)
                    .partition(spec.isUnpartitioned() ? null : fileKey)
                    .sortOrder(order)
                    .metricsConfig(metrics)
                    .setAll(properties)
                    .overwrite()
                    .build();
        }

        private void endFile() throws IOException {
            DataWriter<InternalRow> open = file;
            file = null;
            if (open != null) {
                open.close();
                files.add(open.toDataFile());
            }
        }

        List<DataFile> finish() throws IOException {
            endFile();
            started.clear();
            return files;
        }

        @Override
        public void close() throws IOException {
            try {
                endFile();
            } finally {
                started.forEach(io::deleteFile);
            }
        }

        @Override
        public int size() {
            return columns.length;
        }

        /** Spark and Iceberg hold every type that can partition alike, except text. */
        @Override
        public <T> @Nullable T get(int position, Class<T> type) {
            Object value = row.isNullAt(position) ? null : row.get(position, columns[position].dataType());
            return type.cast(value instanceof UTF8String text ? text.toString() : value);
        }

        @Override
        public <T> void set(int position, T value) {
            throw new UnsupportedOperationException("Rows are only read here");
        }
    }
}
