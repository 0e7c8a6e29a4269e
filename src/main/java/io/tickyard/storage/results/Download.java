package io.tickyard.results;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.context.request.ServletWebRequest;

/** Sends a result, or one of its files, in answer to an HTTP request. */
public record Download(StoredResult result, HttpServletRequest request, HttpServletResponse response) {
    private static final MediaType ZIP = MediaType.valueOf("application/zip");

    /** Sends all rows as one file, in {@code format} or else in the one that {@code Accept} prefers. Unless one is
     * asked for, a classic result is a zip of its files. */
    public void whole(@Nullable Format format, String stem) throws IOException {
        if (format == null && result.manifest().encoding().classic() != null && acceptsZip()) {
            response.setHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
            describe(stem + ".zip", ZIP.toString());
            if (!isHead()) {
                SymbolFiles.zip(result, response.getOutputStream());
            }
            return;
        }
        Format chosen = format == null ? accepted() : format;
        Encoding encoding = result.encodingFor(chosen);
        response.setHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        describe(stem + encoding.extension(), encoding.mediaType());
        Optional<Manifest.File> stored = result.wholeAs(chosen);
        if (stored.isPresent()) {
            send(stored.get());
        } else if (!isHead()) {
            result.writeAs(chosen, response.getOutputStream());
        }
    }

    public void file(Manifest.File file) throws IOException {
        Manifest manifest = result.manifest();
        describe(
                file.name(),
                (file.equals(manifest.rejects()) ? Encoding.of(Format.JSONL) : manifest.encoding()).mediaType());
        send(file);
    }

    /** The types in {@code Accept}, best first. A header that cannot be read asks for nothing. */
    private List<MediaType> wishes() {
        List<MediaType> wishes = new ArrayList<>();
        try {
            wishes.addAll(MediaType.parseMediaTypes(request.getHeader(HttpHeaders.ACCEPT)));
        } catch (InvalidMediaTypeException e) {
            return List.of();
        }
        wishes.removeIf(wish -> wish.getQualityValue() == 0);
        wishes.sort(Comparator.comparingDouble((MediaType wish) -> -wish.getQualityValue())
                .thenComparing(MediaType::isWildcardSubtype));
        return wishes;
    }

    private boolean acceptsZip() {
        return wishes().stream()
                .filter(wish -> isZip(wish) || Stream.of(Format.values()).anyMatch(format -> includes(wish, format)))
                .findFirst()
                .map(Download::isZip)
                .orElse(wishes().isEmpty());
    }

    private static boolean isZip(MediaType wish) {
        return wish.includes(ZIP) || wish.includes(MediaType.APPLICATION_OCTET_STREAM);
    }

    private static boolean includes(MediaType wish, Format format) {
        return format.mediaTypes().stream().map(MediaType::valueOf).anyMatch(wish::includes);
    }

    /** The result's own format wins wherever it is as acceptable as another. */
    private Format accepted() {
        Format own = result.manifest().encoding().format();
        List<MediaType> wishes = wishes();
        for (MediaType wish : wishes) {
            Optional<Format> match = Stream.concat(Stream.of(own), Stream.of(Format.values()))
                    .filter(format -> includes(wish, format))
                    .findFirst();
            if (match.isPresent()) {
                return match.get();
            }
        }
        MediaType ownType = MediaType.valueOf(result.manifest().encoding().mediaType());
        if (wishes.isEmpty()
                || wishes.stream()
                        .anyMatch(
                                wish -> wish.includes(MediaType.APPLICATION_OCTET_STREAM) || wish.includes(ownType))) {
            return own;
        }
        throw new TickyardException(
                ErrorCode.NOT_ACCEPTABLE,
                "Accept names no format of a result. Use ?format=, or one of "
                        + Stream.of(Format.values())
                                .map(format -> format.mediaTypes().get(0))
                                .toList() + ".");
    }

    private void describe(String name, String mediaType) {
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
            try (SeekableByteChannel channel = result.folder().open(file.location());
                    InputStream in = Channels.newInputStream(channel.position(first))) {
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
