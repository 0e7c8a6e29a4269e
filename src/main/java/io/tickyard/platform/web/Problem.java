package io.tickyard.platform.web;

import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.errors.ErrorCode;
import org.springframework.http.HttpStatus;

/** The body of every HTTP error. */
@Schema(description = "An RFC 9457 problem")
public record Problem(String type, String title, int status, String detail, ErrorCode code, ErrorCode.Kind kind) {
    public static Problem of(ErrorCode code, String detail) {
        return new Problem(
                "about:blank",
                HttpStatus.valueOf(code.httpStatus()).getReasonPhrase(),
                code.httpStatus(),
                detail,
                code,
                code.kind());
    }
}
