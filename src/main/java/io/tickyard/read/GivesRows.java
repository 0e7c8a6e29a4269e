package io.tickyard.read;

import io.swagger.v3.oas.annotations.headers.Header;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents the reply of a route that answers through {@link RowsReply}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ApiResponse(
        responseCode = "200",
        description = "The rows, by symbol and time. A reply that cannot finish breaks its connection",
        headers = {
            @Header(
                    name = RowsReply.WARNINGS,
                    description = "A JSON list of warnings, where there are any",
                    schema = @Schema(type = "string")),
            @Header(name = RowsReply.TABLE, schema = @Schema(type = "string")),
            @Header(name = RowsReply.SNAPSHOT, schema = @Schema(type = "string")),
            @Header(name = "ETag", schema = @Schema(type = "string"))
        },
        content = @Content(mediaType = "*/*", schema = @Schema(type = "string", format = "binary")))
@interface GivesRows {}
