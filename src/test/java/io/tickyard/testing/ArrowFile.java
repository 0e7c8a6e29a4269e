package io.tickyard.testing;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.arrow.vector.util.ByteArrayReadableSeekableByteChannel;

/** An Arrow IPC stream or file, as Arrow's own reader sees it. */
public record ArrowFile(Schema schema, List<Map<String, Object>> rows) {
    public static ArrowFile read(byte[] bytes) {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = bytes[0] == 'A'
                        ? new ArrowFileReader(
                                new ByteArrayReadableSeekableByteChannel(bytes),
                                allocator,
                                CommonsCompressionFactory.INSTANCE)
                        : new ArrowStreamReader(
                                new ByteArrayInputStream(bytes), allocator, CommonsCompressionFactory.INSTANCE)) {
            List<Map<String, Object>> rows = new ArrayList<>();
            while (reader.loadNextBatch()) {
                rows.addAll(ArrowRows.of(reader.getVectorSchemaRoot()));
            }
            return new ArrowFile(reader.getVectorSchemaRoot().getSchema(), rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
