package io.tickyard.alpaca;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.rate.RateHeaders;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP reply, with its body as it came over the wire.
 *
 * @param date its header of that name; null if it has none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Reply(int status, RateHeaders rate, @Nullable String date, boolean gzipped, byte[] body) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LONGEST_ERROR_BODY = 64 * 1024;

    /** The plain body. Reading it to the end checks the gzip checksum. */
    public InputStream open() throws IOException {
        InputStream bytes = new ByteArrayInputStream(body);
        return gzipped ? new GZIPInputStream(bytes, 64 * 1024) : bytes;
    }

    /** Alpaca's explanation of an error; empty where the body is something else, such as HTML from a proxy. */
    public String message() {
        try (InputStream plain = open()) {
            return JSON.readTree(plain.readNBytes(LONGEST_ERROR_BODY))
                    .path("message")
                    .asText("");
        } catch (IOException e) {
            return "";
        }
    }
}
