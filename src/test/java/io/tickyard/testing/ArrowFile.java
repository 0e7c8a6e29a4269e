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
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** An Arrow IPC stream, as Arrow's own reader sees it. */
public record ArrowFile(Schema schema, List<Map<String, Object>> rows) {
    public static ArrowFile read(byte[] bytes) {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowStreamReader reader = new ArrowStreamReader(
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
