package io.tickyard.simulator.replies;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * What to send, and how to send it.
 *
 * @param status 0 if the connection is reset instead
 */
public record Answer(int status, Map<String, String> headers, ByteBuffer body, int rows, Delivery delivery) {
    public enum Delivery {
        WHOLE,
        CUT_SHORT,
        STALLED,
        RESET
    }

    public static Answer of(int status, String contentType, String body) {
        return new Answer(
                status, Map.of("Content-Type", contentType), ByteBuffer.wrap(body.getBytes(UTF_8)), 0, Delivery.WHOLE);
    }

    public static Answer json(int status, String body) {
        return of(status, "application/json; charset=UTF-8", body);
    }

    static Answer message(int status, String message) {
        return json(status, Json.write(Map.of("message", message)));
    }

    /** Returns an error page like a reverse proxy's. */
    public static Answer html(int status) {
        String title = HttpResponseStatus.valueOf(status).toString();
        return of(
                status,
                "text/html",
                "<html>\r\n<head><title>" + title + "</title></head>\r\n<body>\r\n<center><h1>" + title
                        + "</h1></center>\r\n<hr><center>nginx</center>\r\n</body>\r\n</html>\r\n");
    }

    public static Answer tooManyRequests() {
        return message(429, "too many requests.");
    }

    static Answer page(RowPage page) {
        Answer reply = json(200, page.json());
        return new Answer(200, reply.headers, reply.body, page.rows().size(), Delivery.WHOLE);
    }

    /** Returns the body, which must not be changed. */
    @SuppressWarnings("ByteBufferBackingArray") // Every body wraps a whole array.
    public byte[] bytes() {
        return body.array();
    }

    public Answer withHeaders(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.putAll(more);
        return new Answer(status, all, body, rows, delivery);
    }

    /** Returns this reply spoiled, so that none of its rows count as served. */
    public Answer spoiled(byte[] bytes, Delivery how) {
        return new Answer(status, headers, ByteBuffer.wrap(bytes), 0, how);
    }

    Answer gzipped() {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream(bytes().length / 5 + 64);
        try (GZIPOutputStream gzip = new FastGzip(compressed)) {
            gzip.write(bytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Answer(status, headers, ByteBuffer.wrap(compressed.toByteArray()), rows, delivery)
                .withHeaders(Map.of("Content-Encoding", "gzip"));
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(ByteArrayOutputStream target) throws IOException {
            super(target, 16 * 1024);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
