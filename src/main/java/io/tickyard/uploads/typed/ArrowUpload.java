package io.tickyard.uploads.typed;

import com.google.common.collect.AbstractIterator;
import com.google.common.io.Closer;
import io.tickyard.engine.DataFrames;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Upload;
import io.tickyard.uploads.syntax.Decompression;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.commons.io.IOUtils;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Opens an uploaded Arrow file, which is also Feather, or an Arrow stream. One task reads it from start to end. */
public final class ArrowUpload {
    private static final long LARGEST_BATCH = 2L << 30;

    private ArrowUpload() {}

    public static boolean isAt(BufferedInputStream content) throws IOException {
        if (Decompression.startsWith(content, 'F', 'E', 'A', '1')) {
            throw TickyardException.unreadable(
                    "The file is Feather of version 1. Save it as version 2, which is Arrow.");
        }
        return isFile(content) || Decompression.startsWith(content, 0xFF, 0xFF, 0xFF, 0xFF);
    }

    private static boolean isFile(BufferedInputStream content) throws IOException {
        return Decompression.startsWith(content, 'A', 'R', 'R', 'O', 'W', '1', 0, 0);
    }

    /** What its schema says of the rows, if this service wrote it. A file without its end is refused here. */
    public static Map<String, String> metadata(Folder folder, long bytes) throws IOException {
        try (ArrowRows rows = new ArrowRows(folder, bytes)) {
            return TypedFiles.ownMetadata(rows.root.getSchema().getCustomMetadata());
        }
    }

    public static RowSource open(ReadContext context, Upload upload) throws IOException {
        Folder folder = context.folder();
        long bytes = upload.bytes();
        StructType schema = new StructType();
        Map<String, Boolean> nanoseconds = new HashMap<>();
        try (ArrowRows rows = new ArrowRows(folder, bytes)) {
            for (FieldVector vector : rows.root.getFieldVectors()) {
                boolean counted = vector.getField().getType() instanceof ArrowType.Timestamp time
                        && time.getUnit() == TimeUnit.NANOSECOND;
                DataType type = ArrowValues.of(vector, rows.reader).type();
                schema = schema.add(vector.getName(), counted ? DataTypes.LongType : type);
                if (counted) {
                    nanoseconds.put(vector.getName(), type.equals(DataTypes.TimestampType));
                }
            }
        }
        Set<String> counts = Set.copyOf(nanoseconds.keySet());
        JavaRDD<InternalRow> read = context.spark().spread(List.of(0)).flatMap(one -> {
            ArrowRows rows = new ArrowRows(folder, bytes);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(rows));
            return rows.iterator(counts);
        });
        return TypedFiles.open(
                context,
                upload,
                TypedFiles.withTimes(DataFrames.of(context.spark().session(), read, schema), nanoseconds));
    }

    private static TickyardException damaged(Exception cause) {
        if (cause instanceof TickyardException coded) {
            return coded;
        }
        return new TickyardException(
                ErrorCode.UNREADABLE_FILE,
                cause instanceof OutOfMemoryException
                        ? "A batch of the Arrow file is over the limit of " + (LARGEST_BATCH >> 30)
                                + " GB. Write it in smaller ones."
                        : "The Arrow file is damaged or cut short. Send it again.",
                cause);
    }

    private static final class ArrowRows implements Closeable {
        private final Closer held = Closer.create();
        private final ArrowReader reader;
        private final VectorSchemaRoot root;

        ArrowRows(Folder folder, long bytes) throws IOException {
            BufferAllocator memory = new RootAllocator(LARGEST_BATCH);
            held.register(memory::close);
            try {
                SeekableInputStream in = held.register(folder.read(Upload.CONTENT));
                boolean file = isFile(new BufferedInputStream(in));
                if (!file) {
                    // A stream that was cut between two batches would seem whole.
                    in.seek(bytes - Long.BYTES);
                    if (!Decompression.startsWith(new BufferedInputStream(in), 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0)) {
                        throw new EOFException();
                    }
                }
                in.seek(0);
                reader = file
                        ? new ArrowFileReader(new Seeking(in, bytes), memory, CommonsCompressionFactory.INSTANCE)
                        : new ArrowStreamReader(in, memory, CommonsCompressionFactory.INSTANCE);
                held.register(reader::close);
                root = reader.getVectorSchemaRoot();
            } catch (IOException | RuntimeException e) {
                IOUtils.closeQuietly(held);
                throw damaged(e);
            }
        }

        /** @param counts the timestamps that stay numbers */
        Iterator<InternalRow> iterator(Set<String> counts) {
            List<IntFunction<?>> columns = root.getFieldVectors().stream()
                    .<IntFunction<?>>map(
                            vector -> counts.contains(vector.getName()) && vector instanceof TimeStampVector times
                                    ? row -> times.isNull(row) ? null : Long.valueOf(times.get(row))
                                    : ArrowValues.of(vector, reader)::get)
                    .toList();
            return new AbstractIterator<>() {
                private int row;
                private int rows;

                @Override
                protected @Nullable InternalRow computeNext() {
                    try {
                        for (; row == rows; row = 0, rows = root.getRowCount()) {
                            if (!reader.loadNextBatch()) {
                                return endOfData();
                            }
                        }
                        @Nullable Object[] values = new Object[columns.size()];
                        for (int i = 0; i < values.length; i++) {
                            values[i] = columns.get(i).apply(row);
                        }
                        row++;
                        return new GenericInternalRow(values);
                    } catch (IOException | RuntimeException e) {
                        throw damaged(e);
                    }
                }
            };
        }

        @Override
        public void close() throws IOException {
            held.close();
        }
    }

    /** A stored file as the channel that Arrow's reader wants. */
    private record Seeking(SeekableInputStream in, @Override long size) implements SeekableByteChannel {
        @Override
        public int read(ByteBuffer into) throws IOException {
            byte[] bytes = in.readNBytes(Math.min(into.remaining(), 1 << 16));
            into.put(bytes);
            return bytes.length == 0 && into.hasRemaining() ? -1 : bytes.length;
        }

        @Override
        public long position() throws IOException {
            return in.getPos();
        }

        @Override
        public SeekableByteChannel position(long to) throws IOException {
            in.seek(to);
            return this;
        }

        @Override
        public int write(ByteBuffer from) {
            throw new NonWritableChannelException();
        }

        @Override
        public SeekableByteChannel truncate(long to) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
