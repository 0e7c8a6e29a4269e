package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Utf8;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobForm;
import io.tickyard.market.Choices;
import io.tickyard.platform.web.JsonBodies;
import io.tickyard.uploads.syntax.TextDecoder;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a multipart request. None is ignored: an unknown or repeated one is refused. */
public final class UploadForm implements JobForm {
    private static final String FILE = "file";
    private static final String REQUEST = "request";
    private static final Pattern XML_ENCODING =
            Pattern.compile("\\s*<\\?xml[^>]{0,100}?encoding\\s*=\\s*[\"']([^\"']{1,40})");

    private final Map<String, Part> parts = new HashMap<>();
    private final ObjectMapper json;

    UploadForm(HttpServletRequest http, List<String> otherParts, ObjectMapper json) throws IOException {
        this.json = json;
        List<String> known =
                Stream.concat(Stream.of(FILE, REQUEST), otherParts.stream()).toList();
        try {
            for (Part part : http.getParts()) {
                if (!known.contains(part.getName())) {
                    throw Choices.unknown("part", part.getName(), known);
                }
                if (!isLeftBlank(part) && parts.put(part.getName(), part) != null) {
                    throw TickyardException.invalid("part", part.getName(), "send it only once");
                }
            }
        } catch (ServletException e) {
            throw TickyardException.invalid("Send the form as multipart/form-data.");
        }
    }

    /** Browsers send the fields that were not filled in, too. */
    private static boolean isLeftBlank(Part part) {
        return part.getSize() == 0 && !hasFileName(part);
    }

    private static boolean hasFileName(Part part) {
        return part.getSubmittedFileName() != null
                && !part.getSubmittedFileName().isEmpty();
    }

    @Override
    public boolean hasFile() {
        return parts.containsKey(FILE);
    }

    @Override
    public Part file() throws IOException {
        Part file = parts.get(FILE);
        if (file == null) {
            throw TickyardException.invalid("The part file is missing. With curl, add -F file=@NAME.");
        }
        if (!hasFileName(file) && text(FILE).orElseThrow().lines().count() == 1) {
            throw TickyardException.invalid(
                    FILE, text(FILE).orElseThrow(), "that is text, not a file; with curl, write -F file=@NAME");
        }
        return file;
    }

    @Override
    public <T> T request(Class<T> type) throws IOException {
        try {
            T request = json.readValue(text(REQUEST).orElse("{}"), type);
            if (request == null) {
                throw TickyardException.invalid("The part request must be one JSON object.");
            }
            return request;
        } catch (JsonProcessingException e) {
            TickyardException cause = JsonBodies.explain(e);
            throw new TickyardException(cause.code(), cause.reason().replace("The body", "The part request"));
        }
    }

    @Override
    public Optional<String> text(String name) throws IOException {
        Part part = parts.get(name);
        if (part == null) {
            return Optional.empty();
        }
        if (part.getSize() > JsonBodies.LARGEST) {
            throw new TickyardException(
                    ErrorCode.BODY_TOO_LARGE,
                    "The part " + name + " is over the limit of " + (JsonBodies.LARGEST >> 20) + " MB.");
        }
        byte[] bytes;
        try (InputStream sent = part.getInputStream()) {
            bytes = sent.readAllBytes();
        }
        try (Reader in =
                new TextDecoder(new BufferedInputStream(new ByteArrayInputStream(bytes)), declared(name, bytes))) {
            StringWriter text = new StringWriter();
            in.transferTo(text);
            return Optional.of(text.toString());
        }
    }

    /** The encoding that XML declares. Editors save UTF-8 under any declaration, so text that is valid as that is that. */
    private static @Nullable Charset declared(String part, byte[] text) {
        Matcher declaration = XML_ENCODING.matcher(new String(text, ISO_8859_1));
        if (!declaration.lookingAt()
                || Utf8.isWellFormed(text)
                || declaration.group(1).regionMatches(true, 0, "UTF", 0, 3)) {
            return null;
        }
        try {
            return Charset.forName(declaration.group(1));
        } catch (IllegalArgumentException e) {
            throw TickyardException.invalid(
                    "encoding of " + part, declaration.group(1), "it is not known; save it as UTF-8");
        }
    }
}
