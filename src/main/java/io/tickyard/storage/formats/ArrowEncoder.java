package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/** Writes an Arrow IPC stream, or an IPC file: the same stream between two marks, with an index of its batches. */
final class ArrowEncoder implements Encoder {
    private static final BufferAllocator MEMORY = new RootAllocator();

    private static final byte[] MARK = "ARROW1".getBytes(US_ASCII);

    private final WriteChannel out;
    private final Schema schema;
    private final CompressionCodec codec;

    /** Null in a stream. */
    private final @Nullable List<ArrowBlock> index;

    ArrowEncoder(
            OutputStream out,
            List<ColumnSpec> columns,
            Compression compression,
            Map<String, String> metadata,
            boolean asFile)
            throws IOException {
        this.out = new WriteChannel(Channels.newChannel(out));
        this.schema = new Schema(
                columns.stream()
                        .map(column -> Field.nullable(column.name(), type(column)))
                        .toList(),
                metadata);
        this.codec = compression == Compression.ZSTD
                ? CommonsCompressionFactory.INSTANCE.createCodec(CodecType.ZSTD)
                : NoCompressionCodec.INSTANCE;
        this.index = asFile ? new ArrayList<>() : null;
        if (asFile) {
            this.out.write(MARK);
            this.out.align();
        }
        MessageSerializer.serialize(this.out, schema);
    }

    private static ArrowType type(ColumnSpec column) {
        return switch (column.type()) {
            case TEXT -> ArrowType.Utf8.INSTANCE;
            case BINARY -> ArrowType.Binary.INSTANCE;
            case BOOLEAN -> ArrowType.Bool.INSTANCE;
            case INT -> new ArrowType.Int(Integer.SIZE, true);
            case LONG -> new ArrowType.Int(Long.SIZE, true);
            case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
            case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case DECIMAL ->
                new ArrowType.Decimal(column.precision(), column.scale(), Byte.SIZE * ValueType.DECIMAL_BYTES);
            case DATE -> new ArrowType.Date(DateUnit.DAY);
            case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
            case LOCAL_TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
            case OBJECT -> throw new IllegalArgumentException("A result cannot hold the column " + column.name());
        };
    }

    @Override
    public void write(Batch batch, int from, int to) throws IOException {
        if (from == to) {
            return;
        }
        Batch rows = batch.slice(from, to);
        try (VectorSchemaRoot vectors = VectorSchemaRoot.create(schema, MEMORY)) {
            for (int i = 0; i < schema.getFields().size(); i++) {
                fill(vectors.getVector(i), rows.column(i));
            }
            vectors.setRowCount(rows.rows());
            try (ArrowRecordBatch message = new VectorUnloader(vectors, true, codec, true).getRecordBatch()) {
                ArrowBlock block = MessageSerializer.serialize(out, message);
                if (index != null) {
                    index.add(block);
                }
            }
        }
    }

    private static void fill(FieldVector vector, BatchColumn column) {
        int rows = column.rows();
        if (vector instanceof BaseVariableWidthVector texts) {
            texts.allocateNew(column.offsets()[rows], rows);
            texts.getDataBuffer().setBytes(0, column.bytes(), 0, column.offsets()[rows]);
            view(texts.getOffsetBuffer()).asIntBuffer().put(column.offsets(), 0, rows + 1);
            texts.setLastSet(rows - 1);
        } else if (vector instanceof BaseFixedWidthVector numbers) {
            numbers.allocateNew(rows);
            if (numbers.getTypeWidth() == Long.BYTES) {
                view(numbers.getDataBuffer()).asLongBuffer().put(column.numbers(), 0, rows);
            } else {
                IntStream.range(0, rows).filter(row -> !column.isNull(row)).forEach(row -> set(numbers, column, row));
            }
        }
        vector.getValidityBuffer().setBytes(0, column.presence());
    }

    private static void set(BaseFixedWidthVector vector, BatchColumn column, int row) {
        switch (column.type()) {
            case BOOLEAN -> ((BitVector) vector).set(row, (int) column.number(row));
            case FLOAT -> ((Float4Vector) vector).set(row, (float) column.real(row));
            case DECIMAL -> ((DecimalVector) vector).setBigEndian(row, column.binary(row));
            default -> vector.getDataBuffer().setInt((long) row * Integer.BYTES, (int) column.number(row));
        }
    }

    private static ByteBuffer view(ArrowBuf buffer) {
        return buffer.nioBuffer(0, (int) buffer.capacity()).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void finish() throws IOException {
        ArrowStreamWriter.writeEndOfStream(out, IpcOption.DEFAULT);
        if (index != null) {
            long length = out.write(new ArrowFooter(schema, List.of(), index), false);
            out.writeIntLittleEndian(Math.toIntExact(length));
            out.write(MARK);
        }
    }
}
