package io.tickyard.errors;

/** The stable names of failures, as they appear in a job's {@code error} and in HTTP problems. */
public enum ErrorCode implements Code {
    INVALID_REQUEST(Kind.USER, 400),
    LIMIT_EXCEEDED(Kind.USER, 400),
    UNAUTHORIZED(Kind.USER, 401),
    FORBIDDEN(Kind.USER, 403),
    NOT_FOUND(Kind.USER, 404),
    METHOD_NOT_ALLOWED(Kind.USER, 405),
    NOT_ACCEPTABLE(Kind.USER, 406),
    WRONG_STATE(Kind.USER, 409),
    IDEMPOTENCY_CONFLICT(Kind.USER, 409),
    TABLE_EXISTS(Kind.USER, 409),
    TABLE_MISMATCH(Kind.USER, 409),
    INVALID_SQL(Kind.USER, 400),
    QUERY_FAILED(Kind.USER, 422),
    QUERY_TIMEOUT(Kind.USER, 422),
    RESULT_EXPIRED(Kind.USER, 410),
    PRECONDITION_FAILED(Kind.USER, 412),
    BODY_TOO_LARGE(Kind.USER, 413),
    UNSUPPORTED_MEDIA_TYPE(Kind.USER, 415),
    QUEUE_FULL(Kind.USER, 429),
    TOO_MANY_READS(Kind.USER, 429),
    UNREADABLE_FILE(Kind.USER, 422),

    ALPACA_KEYS_MISSING(Kind.USER, 422),
    ALPACA_KEYS_REFUSED(Kind.USER, 422),
    ALPACA_FORBIDDEN(Kind.USER, 422),
    ALPACA_BAD_REQUEST(Kind.USER, 422),
    ALL_SYMBOLS_REJECTED(Kind.USER, 422),
    WAREHOUSE_NOT_SHARED(Kind.USER, 422),

    ALPACA_UNAVAILABLE(Kind.UPSTREAM, 502),
    ALPACA_BAD_REPLY(Kind.UPSTREAM, 502),
    MALFORMED_RECORD(Kind.UPSTREAM, 502),
    STILL_FETCHING(Kind.UPSTREAM, 503),
    KAFKA_UNAVAILABLE(Kind.UPSTREAM, 503),
    PINOT_UNAVAILABLE(Kind.UPSTREAM, 502),

    STORAGE_FULL(Kind.INTERNAL, 507),
    STORAGE_FAILED(Kind.INTERNAL, 500),
    INTERNAL_ERROR(Kind.INTERNAL, 500);

    /** Who can put it right: the caller or operator, Alpaca, or this service. */
    public enum Kind {
        USER,
        UPSTREAM,
        INTERNAL
    }

    private final Kind kind;
    private final int httpStatus;

    ErrorCode(Kind kind, int httpStatus) {
        this.kind = kind;
        this.httpStatus = httpStatus;
    }

    public Kind kind() {
        return kind;
    }

    public int httpStatus() {
        return httpStatus;
    }
}
