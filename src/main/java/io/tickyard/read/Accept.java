package io.tickyard.read;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** Chooses the form of a reply with rows by the request's {@code Accept}. */
record Accept(HttpServletRequest request) {
    static final MediaType ZIP = MediaType.valueOf("application/zip");

    /** The types in {@code Accept}, best first. A header that cannot be read asks for nothing, nor does one that only
     * names the type of errors, as generated clients send it. */
    private List<MediaType> wishes() {
        List<MediaType> wishes = new ArrayList<>();
        try {
            wishes.addAll(MediaType.parseMediaTypes(request.getHeader(HttpHeaders.ACCEPT)));
        } catch (InvalidMediaTypeException e) {
            return List.of();
        }
        wishes.removeIf(
                wish -> wish.getQualityValue() == 0 || wish.equalsTypeAndSubtype(MediaType.APPLICATION_PROBLEM_JSON));
        wishes.sort(Comparator.comparingDouble((MediaType wish) -> -wish.getQualityValue())
                .thenComparing(MediaType::isWildcardSubtype));
        return wishes;
    }

    boolean prefersZip() {
        return wishes().stream()
                .filter(wish -> isZip(wish) || Stream.of(Format.values()).anyMatch(format -> includes(wish, format)))
                .findFirst()
                .map(Accept::isZip)
                .orElse(wishes().isEmpty());
    }

    private static boolean isZip(MediaType wish) {
        return wish.includes(ZIP) || wish.includes(MediaType.APPLICATION_OCTET_STREAM);
    }

    private static boolean includes(MediaType wish, Format format) {
        return format.mediaTypes().stream().map(MediaType::valueOf).anyMatch(wish::includes);
    }

    /** The stored format wins wherever it is as acceptable as another. */
    Format format(Encoding stored) {
        Format own = stored.format();
        List<MediaType> wishes = wishes();
        for (MediaType wish : wishes) {
            Optional<Format> match = Stream.concat(Stream.of(own), Stream.of(Format.values()))
                    .filter(format -> includes(wish, format))
                    .findFirst();
            if (match.isPresent()) {
                return match.get();
            }
        }
        MediaType ownType = MediaType.valueOf(stored.mediaType());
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
}
