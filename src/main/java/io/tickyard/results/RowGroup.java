package io.tickyard.results;

import java.io.IOException;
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
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;

/** A Parquet row group being built in memory, already encoded and compressed. */
final class RowGroup {
    private final MessageType schema;
    private final ColumnChunkPageWriteStore pages;
    private final ColumnWriteStore columns;
    private long rows;

    RowGroup(MessageType schema, PageCodec codec) {
        this.schema = schema;
        this.pages = new ColumnChunkPageWriteStore(codec, schema, new HeapByteBufferAllocator(), 64, true);
        this.columns = ParquetProperties.builder()
                .withSizeStatisticsEnabled(false)
                .build()
                .newColumnWriteStore(schema, pages);
    }

    long rows() {
        return rows;
    }

    void add(VectorSchemaRoot batch) {
        int count = batch.getRowCount();
        for (int i = 0; i < schema.getFieldCount(); i++) {
            FieldVector vector = batch.getVector(i);
            ColumnWriter writer = columns.getColumnWriter(schema.getColumns().get(i));
            ValueType type = ValueType.of(vector.getField());
            for (int row = 0; row < count; row++) {
                if (vector.isNull(row)) {
                    writer.writeNull(0, 0);
                    continue;
                }
                switch (type) {
                    case TEXT, BINARY ->
                        writer.write(Binary.fromConstantByteArray(((BaseVariableWidthVector) vector).get(row)), 0, 1);
                    case BOOLEAN -> writer.write(((BitVector) vector).get(row) != 0, 0, 1);
                    case INT -> writer.write(((IntVector) vector).get(row), 0, 1);
                    case LONG -> writer.write(((BigIntVector) vector).get(row), 0, 1);
                    case FLOAT -> writer.write(((Float4Vector) vector).get(row), 0, 1);
                    case DOUBLE -> writer.write(((Float8Vector) vector).get(row), 0, 1);
                    case DECIMAL -> writer.write(bigEndian((DecimalVector) vector, row), 0, 1);
                    case DATE -> writer.write(((DateDayVector) vector).get(row), 0, 1);
                    case TIMESTAMP, LOCAL_TIMESTAMP -> writer.write(((TimeStampVector) vector).get(row), 0, 1);
                }
            }
        }
        for (int row = 0; row < count; row++) {
            columns.endRecord();
        }
        rows += count;
    }

    private static Binary bigEndian(DecimalVector vector, int row) {
        byte[] bytes = new byte[ValueType.DECIMAL_BYTES];
        vector.get(row).getBytes(0, bytes);
        ArrayUtils.reverse(bytes);
        return Binary.fromConstantByteArray(bytes);
    }

    void writeTo(ParquetFileWriter file) throws IOException {
        file.startBlock(rows);
        columns.flush();
        pages.flushToFileWriter(file);
        file.endBlock();
        columns.close();
    }
}
