package io.tickyard.results;

import io.tickyard.market.Column;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;

/** Reads a Parquet file that this service wrote, as Arrow batches. Page checksums are verified. */
final class ParquetRows implements AutoCloseable {
    private static final int ROWS_A_BATCH = 16_384;

    private final InputFile file;
    private final ParquetFileReader reader;
    private final MessageType schema;
    private final BufferAllocator allocator = new RootAllocator();
    private final VectorSchemaRoot batch;
    private List<ColumnReader> columns = List.of();
    private long leftInGroup;

    private ParquetRows(Folder folder, String name, FilterCompat.Filter groups) throws IOException {
        this.file = new ParquetStreams.Input(folder, name);
        this.reader = new ParquetFileReader(
                file,
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(PageCodec.FACTORY)
                        .withPageChecksumVerification(true)
                        .withRecordFilter(groups)
                        .build());
        this.schema = reader.getFileMetaData().getSchema();
        this.batch = VectorSchemaRoot.create(
                new Schema(schema.getFields().stream().map(ValueType::toArrow).toList()), allocator);
    }

    static ParquetRows open(Folder folder, String name) throws IOException {
        return new ParquetRows(folder, name, FilterCompat.NOOP);
    }

    /** Skips the row groups that cannot hold the symbol. The others may hold more symbols. */
    static ParquetRows around(String symbol, Folder folder, String name) throws IOException {
        return new ParquetRows(
                folder,
                name,
                FilterCompat.get(
                        FilterApi.eq(FilterApi.binaryColumn(Column.SYMBOL.name()), Binary.fromString(symbol))));
    }

    InputFile file() {
        return file;
    }

    List<BlockMetaData> rowGroups() {
        return reader.getRowGroups();
    }

    long rows() {
        return reader.getRecordCount();
    }

    Map<String, String> metadata() {
        return reader.getFileMetaData().getKeyValueMetaData();
    }

    /** The rows that {@link #next} read. The same object serves every batch. */
    VectorSchemaRoot batch() {
        return batch;
    }

    boolean next() throws IOException {
        while (leftInGroup == 0) {
            PageReadStore group = reader.readNextRowGroup();
            if (group == null) {
                return false;
            }
            ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                    group,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    reader.getFileMetaData().getCreatedBy());
            columns = schema.getColumns().stream().map(store::getColumnReader).toList();
            leftInGroup = group.getRowCount();
        }
        int count = (int) Math.min(leftInGroup, ROWS_A_BATCH);
        for (int i = 0; i < columns.size(); i++) {
            fill(batch.getVector(i), columns.get(i), count);
        }
        batch.setRowCount(count);
        leftInGroup -= count;
        return true;
    }

    private static void fill(FieldVector vector, ColumnReader column, int count) {
        ValueType type = ValueType.of(vector.getField());
        vector.reset();
        for (int row = 0; row < count; row++, column.consume()) {
            if (column.getCurrentDefinitionLevel() == 0) {
                continue;
            }
            switch (type) {
                case TEXT, BINARY ->
                    ((BaseVariableWidthVector) vector)
                            .setSafe(row, column.getBinary().getBytesUnsafe());
                case BOOLEAN -> ((BitVector) vector).setSafe(row, column.getBoolean() ? 1 : 0);
                case INT -> ((IntVector) vector).setSafe(row, column.getInteger());
                case LONG -> ((BigIntVector) vector).setSafe(row, column.getLong());
                case FLOAT -> ((Float4Vector) vector).setSafe(row, column.getFloat());
                case DOUBLE -> ((Float8Vector) vector).setSafe(row, column.getDouble());
                case DECIMAL ->
                    ((DecimalVector) vector)
                            .setBigEndianSafe(row, column.getBinary().getBytesUnsafe());
                case DATE -> ((DateDayVector) vector).setSafe(row, column.getInteger());
                case TIMESTAMP, LOCAL_TIMESTAMP -> ((TimeStampVector) vector).setSafe(row, column.getLong());
            }
        }
    }

    @Override
    public void close() throws IOException {
        batch.close();
        allocator.close();
        reader.close();
    }
}
