package io.tickyard.platform.web;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.TemporaryFiles;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.function.LongSupplier;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * Holds a body back until it is whole, so that its length can be sent first, and a failure can still replace it. A small
 * one stays in memory. One that tells its own end, by a length or by a last event, is passed on as it comes.
 */
final class SpooledResponse extends HttpServletResponseWrapper {
    private static final int BYTES_IN_MEMORY = 1 << 20;

    private final LongSupplier freeBytes;
    private final ServletOutputStream body = new SpoolStream();
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private @Nullable FileChannel file;
    private @Nullable PrintWriter writer;
    private long length;

    /** @param freeBytes of the disk that has the temporary files */
    SpooledResponse(HttpServletResponse response, LongSupplier freeBytes) {
        super(response);
        this.freeBytes = freeBytes;
    }

    @Override
    public ServletOutputStream getOutputStream() {
        return body;
    }

    @Override
    public PrintWriter getWriter() {
        if (writer == null) {
            writer = new PrintWriter(body, false, Charset.forName(getCharacterEncoding()));
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        if (tellsItsEnd()) {
            super.flushBuffer();
        }
    }

    @Override
    public void reset() {
        super.reset();
        discard();
    }

    @Override
    public void resetBuffer() {
        super.resetBuffer();
        discard();
    }

    void send() throws IOException {
        if (writer != null) {
            writer.flush();
        }
        if (length == 0 || isCommitted()) {
            return;
        }
        setContentLengthLong(length);
        OutputStream out = super.getOutputStream();
        if (file != null) {
            IOUtils.copy(Channels.newInputStream(file.position(0)), out, 64 << 10);
        }
        tail.writeTo(out);
    }

    void discard() {
        IOUtils.closeQuietly(file);
        file = null;
        writer = null;
        tail.reset();
        length = 0;
    }

    private boolean tellsItsEnd() {
        return length == 0
                && (containsHeader(HttpHeaders.CONTENT_LENGTH)
                        || String.valueOf(getContentType()).startsWith(MediaType.TEXT_EVENT_STREAM_VALUE));
    }

    /** Its failures are unchecked: a writer would swallow an IOException, and Spring take it for a client that left. */
    private void moveTailToFile() {
        if (length > freeBytes.getAsLong()) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FULL,
                    "Over HTTP/1.0 a reply is first gathered in java.io.tmpdir, and this one would take more than half"
                            + " of the free space there. Use HTTP/1.1 (in nginx: proxy_http_version 1.1), or ask for less.");
        }
        try {
            if (file == null) {
                file = TemporaryFiles.open(".reply");
            }
            tail.writeTo(Channels.newOutputStream(file));
            tail.reset();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class SpoolStream extends ServletOutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int from, int count) throws IOException {
            if (tellsItsEnd()) {
                getResponse().getOutputStream().write(bytes, from, count);
                return;
            }
            tail.write(bytes, from, count);
            length += count;
            if (tail.size() > BYTES_IN_MEMORY) {
                moveTailToFile();
            }
        }

        @Override
        public void flush() throws IOException {
            flushBuffer();
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            throw new UnsupportedOperationException("A spooled reply is written with blocking calls");
        }
    }
}
