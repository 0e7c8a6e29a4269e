package io.tickyard.errors;

/** Why a job or a stream failed, as it is stored and shown. */
public record Failure(ErrorCode code, ErrorCode.Kind kind, String message) {
    public static Failure of(TickyardException cause) {
        return new Failure(cause.code(), cause.code().kind(), cause.reason());
    }
}
