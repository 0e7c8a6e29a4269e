package io.tickyard.alpaca.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import io.tickyard.alpaca.Reply;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The reusable memory in which one page is decoded. There is one for each core, so however many replies arrive
 * together, only that many are inflated and decoded at a time.
 */
final class PageMemory implements AutoCloseable {
    private static final int LARGEST_PAGE_BYTES = 64 << 20;
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final BlockingQueue<PageMemory> IDLE = new ArrayBlockingQueue<>(
            CORES, true, Stream.generate(PageMemory::new).limit(CORES).toList());

    private final List<ColumnBuffer> buffers = new ArrayList<>();
    private List<Column> columns = List.of();
    private byte[] body = new byte[1 << 16];
    private int bodyLength;
    private int capacity = 1024;

    static PageMemory borrow() {
        try {
            return IDLE.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The read was stopped");
        }
    }

    void load(Reply reply) throws IOException {
        bodyLength = 0;
        try (InputStream plain = reply.open()) {
            for (int read = 0; read >= 0; read = plain.read(body, bodyLength, body.length - bodyLength)) {
                bodyLength += read;
                if (bodyLength == LARGEST_PAGE_BYTES) {
                    throw new IOException("it is over " + (LARGEST_PAGE_BYTES >> 20) + " MB");
                } else if (bodyLength == body.length) {
                    body = Arrays.copyOf(body, 2 * body.length);
                }
            }
        }
    }

    /** Always longer than the reply that it holds. */
    byte[] body() {
        return body;
    }

    int bodyLength() {
        return bodyLength;
    }

    /** The source of the value that began at {@code start}, and whose last token the parser is on. */
    String textSince(long start, JsonParser json) throws IOException {
        json.finishToken();
        if (start < 0) {
            throw new IOException("it is not UTF-8");
        }
        return new String(body, (int) start, (int) (json.currentLocation().getByteOffset() - start), UTF_8);
    }

    /** Empties the buffers, and gives one to each column. */
    void reset(List<Column> newColumns) {
        columns = newColumns;
        while (buffers.size() < columns.size()) {
            buffers.add(new ColumnBuffer());
        }
        for (ColumnBuffer buffer : buffers) {
            buffer.grow(capacity);
            buffer.reset();
        }
    }

    ColumnBuffer buffer(Column column) {
        return buffers.get(columns.indexOf(column));
    }

    void makeRoomFor(int row) {
        if (row >= capacity) {
            capacity *= 2;
            buffers.forEach(buffer -> buffer.grow(capacity));
        }
    }

    void clear(int row) {
        for (int i = 0; i < columns.size(); i++) {
            buffers.get(i).clear(row);
        }
    }

    /** The wanted columns of the rows listed in {@code order}. */
    Batch toBatch(List<Column> wanted, int[] order) {
        List<ColumnSpec> specs = ColumnSpec.of(wanted);
        return new Batch(
                specs,
                IntStream.range(0, specs.size())
                        .mapToObj(i -> buffer(wanted.get(i)).copy(specs.get(i).type(), order))
                        .toList(),
                order.length);
    }

    @Override
    public void close() {
        IDLE.add(this);
    }
}
