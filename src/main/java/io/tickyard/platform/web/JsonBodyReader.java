package io.tickyard.platform.web;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.core.MethodParameter;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestResponseBodyMethodProcessor;

/** Reads a body as {@code @RequestBody} does, for a handler that learns its type only as it runs. */
@Component
public final class JsonBodyReader extends RequestResponseBodyMethodProcessor {
    /** Spring wants to know the parameter that a body is for, though nothing here depends on it. */
    private static final MethodParameter ANY =
            new MethodParameter(ClassUtils.getMethod(Object.class, "equals", Object.class), 0);

    JsonBodyReader(RequestMappingHandlerAdapter adapter, JsonBodies rules) {
        super(adapter.getMessageConverters(), List.of(rules));
    }

    /** Empty if there is no body. */
    public <T> Optional<T> read(NativeWebRequest request, Class<T> type)
            throws IOException, HttpMediaTypeNotSupportedException {
        return Optional.ofNullable(type.cast(readWithMessageConverters(request, ANY, type)));
    }
}
