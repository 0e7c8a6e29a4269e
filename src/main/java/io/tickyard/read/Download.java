package io.tickyard.read;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.StoredResult;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.iceberg.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.web.context.request.ServletWebRequest;

/** Sends a result, or one of its files, in answer to an HTTP request. */
record Download(StoredResult result, HttpServletRequest request, HttpServletResponse response) {
    /** Clients pay for each HTTP chunk, and Tomcat's have 8 KB. Java's own slows by the square of those that are waiting. */
    private static final int BYTES_A_CHUNK = 128 << 10;

    /** Sends all rows as one file, in {@code format} or else in the one that {@code Accept} prefers. Unless one is
     * asked for, a classic result is a zip of its files. */
    void whole(@Nullable Format format, String stem) throws IOException {
        if (format == null && result.manifest().encoding().classic() != null && new Accept(request).prefersZip()) {
            response.setHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
            describe(response, stem + ".zip", Accept.ZIP.toString());
            if (!isHead()) {
                result.writeZip(response.getOutputStream());
            }
            return;
        }
        Format chosen =
                format == null ? new Accept(request).format(result.manifest().encoding()) : format;
        Encoding encoding = result.encodingFor(chosen);
        response.setHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        describe(response, stem + encoding.extension(), encoding.mediaType());
        Optional<Manifest.File> stored = result.wholeAs(chosen);
        if (stored.isPresent()) {
            send(stored.get());
        } else if (!isHead()) {
            result.writeAs(chosen, response.getOutputStream());
        }
    }

    void file(Manifest.File file) throws IOException {
        Manifest manifest = result.manifest();
        describe(
                response,
                file.name(),
                (file.equals(manifest.rejects()) ? Encoding.of(Format.JSONL) : manifest.encoding()).mediaType());
        send(file);
    }

    /** Says what file a reply is. */
    static void describe(HttpServletResponse response, String name, String mediaType) {
        response.setBufferSize(BYTES_A_CHUNK);
        response.setContentType(mediaType.startsWith("text/") ? mediaType + ";charset=UTF-8" : mediaType);
        Charset beyondAscii = US_ASCII.newEncoder().canEncode(name) ? null : UTF_8;
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename(name, beyondAscii)
                        .build()
                        .toString());
    }

    private void send(Manifest.File file) throws IOException {
        String tag = '"' + file.sha256() + '"';
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        if (new ServletWebRequest(request, response).checkNotModified(tag)) {
            return;
        }
        long first = 0;
        long last = file.bytes() - 1;
        Optional<HttpRange> range = range(tag);
        if (range.isPresent()) {
            first = range.get().getRangeStart(file.bytes());
            last = range.get().getRangeEnd(file.bytes());
            if (first > last) {
                response.setStatus(HttpServletResponse.SC_REQUESTED_RANGE_NOT_SATISFIABLE);
                response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + file.bytes());
                return;
            }
            response.setStatus(HttpServletResponse.SC_PARTIAL_CONTENT);
            response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + file.bytes());
        }
        response.setContentLengthLong(last - first + 1);
        if (!isHead()) {
            try (SeekableInputStream in = result.folder().read(file.location())) {
                in.seek(first);
                IOUtils.copyLarge(in, response.getOutputStream(), 0, last - first + 1, new byte[64 * 1024]);
            }
        }
    }

    /** One range of this very file. HTTP lets a server answer any other with the whole. */
    private Optional<HttpRange> range(String tag) {
        String onlyIf = request.getHeader(HttpHeaders.IF_RANGE);
        try {
            List<HttpRange> ranges = HttpRange.parseRanges(request.getHeader(HttpHeaders.RANGE));
            return ranges.size() == 1 && (onlyIf == null || onlyIf.equals(tag))
                    ? Optional.of(ranges.get(0))
                    : Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private boolean isHead() {
        return request.getMethod().equals("HEAD");
    }
}
