package io.tickyard.uploads;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Rows that the service already holds. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "RowSource", description = "An earlier job or a table, in place of an uploaded file")
public record SourceRequest(
        @Schema(description = "The id of a job that has succeeded") @Nullable
        String job,

        @Nullable String table) {}
