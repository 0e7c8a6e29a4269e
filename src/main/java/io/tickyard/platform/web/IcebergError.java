package io.tickyard.platform.web;

import io.tickyard.errors.ErrorCode;

/** An error as clients of an Iceberg REST catalog expect it. */
public record IcebergError(Cause error) {
    public static final String ROUTES = "/iceberg";

    public record Cause(String message, String type, int code) {}

    static IcebergError of(ErrorCode code, String message) {
        String type = switch (code.httpStatus()) {
            case 401 -> "NotAuthorizedException";
            case 403 -> "ForbiddenException";
            case 404 -> "NotFoundException";
            default -> code.kind() == ErrorCode.Kind.USER ? "BadRequestException" : "ServiceFailureException";
        };
        return new IcebergError(new Cause(message, type, code.httpStatus()));
    }
}
