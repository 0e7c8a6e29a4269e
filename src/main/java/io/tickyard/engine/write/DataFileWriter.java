package io.tickyard.engine.write;

import io.tickyard.engine.BatchRow;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.RollingWriter;
import io.tickyard.storage.sorting.SeriesGroups;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.TableColumns;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.encryption.EncryptedFiles;
import org.apache.iceberg.encryption.EncryptionKeyMetadata;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.PositionOutputStream;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.types.Type;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Starts one data file. Flat columns go through the same Parquet encoder as results do, which takes whole columns and
 * row groups. Iceberg's writer, which takes a row at a time, is needed for what only a table can have: nested, required
 * and decimal columns, and further codecs.
 */
record DataFileWriter(
        DataFileTask task, OutputFile file, @Nullable PartitionKey partition) {
    private static final Set<Type.TypeID> FLAT = Set.of(
            Type.TypeID.STRING,
            Type.TypeID.BINARY,
            Type.TypeID.BOOLEAN,
            Type.TypeID.INTEGER,
            Type.TypeID.LONG,
            Type.TypeID.FLOAT,
            Type.TypeID.DOUBLE,
            Type.TypeID.DATE,
            Type.TypeID.TIMESTAMP);

    /** Empty if the table needs Iceberg's writer. */
    static Optional<Compression> ownCompression(DataFileTask task) {
        String codec = task.properties().getOrDefault(TableProperties.PARQUET_COMPRESSION, "zstd");
        boolean flat = task.schema().columns().stream()
                .allMatch(column ->
                        column.isOptional() && FLAT.contains(column.type().typeId()));
        return Stream.of(Compression.values())
                .filter(known -> flat && NewTable.codec(known).equalsIgnoreCase(codec))
                .findFirst();
    }

    RollingWriter.OpenFile<DataFile> open() throws IOException {
        Optional<Compression> compression = ownCompression(task);
        return compression.isPresent() ? byColumn(compression.get()) : byRow();
    }

    private RollingWriter.OpenFile<DataFile> byColumn(Compression compression) throws IOException {
        PositionOutputStream out = file.createOrOverwrite();
        ParquetEncoder encoder = new ParquetEncoder(out, TableColumns.specs(task.schema()), compression, Map.of());
        return new RollingWriter.OpenFile<>(
                task.writesSeries() ? new SeriesGroups(encoder, TimeCells.NONE) : encoder,
                out::getPos,
                rows -> {
                    long length = out.getPos();
                    out.close();
                    return DataFiles.builder(task.spec())
                            .withPath(file.location())
                            .withFormat(FileFormat.PARQUET)
                            .withPartition(partition)
                            .withFileSizeInBytes(length)
                            .withMetrics(ParquetUtil.fileMetrics(
                                    task.io().newInputFile(file.location(), length), task.metrics()))
                            .withSplitOffsets(encoder.footer().getBlocks().stream()
                                    .map(BlockMetaData::getStartingPos)
                                    .toList())
                            .withSortOrder(task.order())
                            .build();
                },
                out);
    }

    private RollingWriter.OpenFile<DataFile> byRow() throws IOException {
        DataWriter<InternalRow> writer = FormatModelRegistry.<InternalRow, StructType>dataWriteBuilder(
                        FileFormat.PARQUET,
                        InternalRow.class,
                        EncryptedFiles.encryptedOutput(file, EncryptionKeyMetadata.EMPTY))
                .schema(task.schema())
                .engineSchema(SparkSchemaUtil.convert(task.schema()))
                .spec(task.spec())
                .partition(partition)
                .sortOrder(task.order())
                .metricsConfig(task.metrics())
                .setAll(task.properties())
                .overwrite()
                .build();
        Encoder rows = new Encoder() {
            @Override
            public void write(Batch batch, int from, int to) {
                BatchRow view = new BatchRow(batch);
                IntStream.range(from, to).forEach(row -> writer.write(view.moveTo(row)));
            }

            @Override
            public void finish() throws IOException {
                writer.close();
            }
        };
        return new RollingWriter.OpenFile<>(rows, writer::length, count -> writer.toDataFile(), writer);
    }
}
