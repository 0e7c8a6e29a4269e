package io.tickyard.platform.web;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.Advised;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Answers every failure with a {@link Problem}, or on the catalog's routes with an {@link IcebergError}. */
@RestControllerAdvice
final class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final Map<ErrorCode, String> RETRY_AFTER_SECONDS =
            Map.of(ErrorCode.QUEUE_FULL, "10", ErrorCode.TOO_MANY_READS, "1", ErrorCode.STILL_FETCHING, "2");

    private final ObjectMapper json;

    Problems(ObjectMapper json) {
        this.json = json;
    }

    @ExceptionHandler
    void answer(Exception failure, HttpServletRequest request, HttpServletResponse response) throws Exception {
        if (response.isCommitted()) {
            if (DisconnectedClientHelper.isClientDisconnectedException(failure)) {
                return;
            }
            // Rethrown, it breaks the connection: a download that is cut short must not look complete.
            throw failure;
        }
        TickyardException coded = classify(failure, request);
        if (coded.code() == ErrorCode.STORAGE_FULL) {
            LOG.warn("{} {} failed: the disk is full", request.getMethod(), request.getRequestURI());
        } else if (coded.code().kind() == ErrorCode.Kind.INTERNAL) {
            LOG.error("{} {} failed", request.getMethod(), request.getRequestURI(), failure);
        }
        response.reset();
        response.setHeader("X-Content-Type-Options", "nosniff");
        if (failure instanceof ErrorResponse known) {
            known.getHeaders().forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
        }
        write(
                request,
                response,
                Problem.of(
                        coded.code(), coded.reason(), coded instanceof Advised advised ? advised.suggestion() : null));
    }

    void write(HttpServletRequest request, HttpServletResponse response, ErrorCode code, String detail)
            throws IOException {
        write(request, response, Problem.of(code, detail));
    }

    private void write(HttpServletRequest request, HttpServletResponse response, Problem problem) throws IOException {
        ErrorCode code = problem.code();
        boolean iceberg = request.getRequestURI().startsWith(IcebergError.ROUTES + "/");
        response.setStatus(code.httpStatus());
        response.setContentType(iceberg ? MediaType.APPLICATION_JSON_VALUE : MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        if (RETRY_AFTER_SECONDS.containsKey(code)) {
            response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS.get(code));
        }
        response.getOutputStream()
                .write(json.writeValueAsBytes(iceberg ? IcebergError.of(code, problem.detail()) : problem));
    }

    private static TickyardException classify(Exception failure, HttpServletRequest request) {
        if (failure instanceof HttpMessageNotReadableException unreadable) {
            return JsonBodies.explain(unreadable);
        }
        if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
            boolean flag = boolean.class.equals(mismatch.getRequiredType());
            return TickyardException.invalid(
                    mismatch.getName(),
                    String.valueOf(mismatch.getValue()),
                    flag ? "use true or false" : "use a whole number");
        }
        if (failure instanceof BindException unbound && unbound.getFieldError() != null) {
            FieldError field = unbound.getFieldError();
            return TickyardException.invalid(
                    field.getField(), String.valueOf(field.getRejectedValue()), "use a whole number");
        }
        if (failure instanceof DataAccessResourceFailureException
                && TickyardException.from(failure).code() != ErrorCode.STORAGE_FULL) {
            return new TickyardException(
                    ErrorCode.STORAGE_FAILED, "The store (spring.datasource.url) is out of reach. Try again shortly.");
        }
        if (!(failure instanceof ErrorResponse known) || known.getStatusCode().is5xxServerError()) {
            return TickyardException.from(failure);
        }
        String route = request.getMethod() + " " + TickyardException.quote(request.getRequestURI());
        return switch (known.getStatusCode().value()) {
            case 404 -> new TickyardException(ErrorCode.NOT_FOUND, "No route " + route + ". See /swagger-ui.html.");
            case 405 -> new TickyardException(ErrorCode.METHOD_NOT_ALLOWED, "No route " + route + ". See Allow.");
            case 406 -> new TickyardException(ErrorCode.NOT_ACCEPTABLE, "This route cannot answer in that type.");
            case 413 -> new TickyardException(ErrorCode.BODY_TOO_LARGE, "The body is over the limit.");
            case 415 ->
                new TickyardException(
                        ErrorCode.UNSUPPORTED_MEDIA_TYPE,
                        "Send the body as JSON, with the header \"Content-Type: application/json\". A route that takes a"
                                + " file takes it as the part \"file\" of a form, as in curl -F file=@trades.csv.");
            default -> TickyardException.invalid(String.valueOf(known.getBody().getDetail()));
        };
    }
}
