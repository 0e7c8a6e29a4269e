package io.tickyard.platform.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.ErrorCode;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * The body of every HTTP error.
 *
 * @param suggestion where a file's columns were not understood, a whole request that would probably work
 */
public record Problem(
        String type,
        String title,
        int status,
        String detail,
        ErrorCode code,
        ErrorCode.Kind kind,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, Object> suggestion) {
    public static Problem of(ErrorCode code, String detail) {
        return of(code, detail, null);
    }

    static Problem of(ErrorCode code, String detail, @Nullable Map<String, Object> suggestion) {
        return new Problem(
                "about:blank",
                HttpStatus.valueOf(code.httpStatus()).getReasonPhrase(),
                code.httpStatus(),
                detail,
                code,
                code.kind(),
                suggestion);
    }
}
