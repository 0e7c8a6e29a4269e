package io.tickyard.platform.web;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springframework.boot.autoconfigure.jackson.Jackson2ObjectMapperBuilderCustomizer;
import org.springframework.core.MethodParameter;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.Jackson2ObjectMapperBuilder;
import org.springframework.http.converter.yaml.MappingJackson2YamlHttpMessageConverter;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/** How JSON bodies are read: within limits, with no field ignored, and with errors that say what to change. */
@ControllerAdvice
public final class JsonBodies extends RequestBodyAdviceAdapter
        implements Jackson2ObjectMapperBuilderCustomizer, WebMvcConfigurer {
    public static final int LARGEST = 2 << 20;

    private static final int DEEPEST = 16;

    private record BufferedBody(HttpHeaders getHeaders, InputStream getBody) implements HttpInputMessage {}

    @Override
    public void customize(Jackson2ObjectMapperBuilder builder) {
        builder.featuresToEnable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
                        JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                .featuresToDisable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .postConfigurer(mapper -> mapper.getFactory()
                        .setStreamReadConstraints(StreamReadConstraints.builder()
                                .maxNestingDepth(DEEPEST)
                                .build()));
    }

    /** Spring adds YAML because a library brings it along. It would bypass these rules. */
    @Override
    public void extendMessageConverters(List<HttpMessageConverter<?>> converters) {
        converters.removeIf(MappingJackson2YamlHttpMessageConverter.class::isInstance);
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter)
            throws IOException {
        if (message.getHeaders().getContentLength() <= LARGEST) {
            byte[] body = message.getBody().readNBytes(LARGEST + 1);
            if (body.length <= LARGEST) {
                return new BufferedBody(message.getHeaders(), new ByteArrayInputStream(body));
            }
        }
        throw new TickyardException(
                ErrorCode.BODY_TOO_LARGE, "The body is over the limit of " + (LARGEST >> 20) + " MB.");
    }

    /** Why a body could not be read, in the caller's terms. */
    public static TickyardException explain(Exception failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        if (cause instanceof StreamConstraintsException) {
            return new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "The JSON is nested deeper than " + DEEPEST + " levels, or holds an overlong name or number.");
        }
        if (cause instanceof UnrecognizedPropertyException unknown) {
            String path = path(unknown);
            String within =
                    path.substring(0, path.length() - unknown.getPropertyName().length());
            return Choices.unknown(
                    within.isEmpty() ? "field" : "field in " + within.replaceFirst("\\.$", ""),
                    unknown.getPropertyName(),
                    unknown.getKnownPropertyIds().stream()
                            .map(Object::toString)
                            .sorted()
                            .toList());
        }
        if (cause instanceof MismatchedInputException mismatch) {
            return TickyardException.invalid(
                    path(mismatch).isEmpty()
                            ? "The body must be one JSON object."
                            : path(mismatch) + ": " + expected(mismatch));
        }
        if (cause instanceof JsonProcessingException syntax) {
            JsonLocation at = syntax.getLocation();
            return TickyardException.invalid("The body is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                    + syntax.getOriginalMessage()
                            .replaceFirst("(?s) ?\\((start marker|for root|not recognized).*", ""));
        }
        return missing();
    }

    public static TickyardException missing() {
        return TickyardException.invalid("The body is missing or unreadable: send one JSON object.");
    }

    private static String path(JsonMappingException failure) {
        return failure.getPath().stream()
                .map(JsonMappingException.Reference::getFieldName)
                .filter(Objects::nonNull)
                .collect(Collectors.joining("."));
    }

    private static String expected(MismatchedInputException mismatch) {
        Class<?> type = Objects.requireNonNullElse(mismatch.getTargetType(), Object.class);
        String given = mismatch instanceof InvalidFormatException format
                ? TickyardException.quote(String.valueOf(format.getValue())) + " does not fit; "
                : "";
        if (type == String.class) {
            return given + "use a string";
        } else if (type == Boolean.class) {
            return given + "use true or false";
        } else if (Number.class.isAssignableFrom(type)) {
            return given + (type == Double.class ? "use a number" : "use a whole number");
        }
        return given + (Collection.class.isAssignableFrom(type) ? "use a list of strings" : "use a JSON object");
    }
}
