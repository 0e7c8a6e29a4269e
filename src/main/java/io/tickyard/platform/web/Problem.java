package io.tickyard.platform.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.errors.ErrorCode;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** The body of every HTTP error. */
@Schema(description = "An RFC 9457 problem")
public record Problem(
        String type,
        String title,
        int status,
        String detail,
        ErrorCode code,
        ErrorCode.Kind kind,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "Where a file's columns were not understood, a whole request that would probably work")
        @Nullable
        Map<String, Object> suggestion) {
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
