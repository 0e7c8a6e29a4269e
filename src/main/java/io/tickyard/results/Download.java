package io.tickyard.results;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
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

    /** Sends all rows as one file, in {@code format} or else in the one that {@code Accept} prefers. */
    public void whole(@Nullable Format format, String stem) throws IOException {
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

    /** The result's own format wins wherever it is as acceptable as another. */
    private Format accepted() {
        Format own = result.manifest().encoding().format();
        List<MediaType> wishes = new ArrayList<>();
        try {
            wishes.addAll(MediaType.parseMediaTypes(request.getHeader(HttpHeaders.ACCEPT)));
        } catch (InvalidMediaTypeException e) {
            return own;
        }
        wishes.removeIf(wish -> wish.getQualityValue() == 0);
        wishes.sort(Comparator.comparingDouble((MediaType wish) -> -wish.getQualityValue())
                .thenComparing(MediaType::isWildcardSubtype));
        for (MediaType wish : wishes) {
            Optional<Format> match = Stream.concat(Stream.of(own), Stream.of(Format.values()))
                    .filter(format ->
                            format.mediaTypes().stream().map(MediaType::valueOf).anyMatch(wish::includes))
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
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment().filename(name).build().toString());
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
            try (SeekableByteChannel channel = result.folder().open(file.name());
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
