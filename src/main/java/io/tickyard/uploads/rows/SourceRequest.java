package io.tickyard.uploads.rows;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/** Rows that the service already holds. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SourceRequest(@Nullable String job, @Nullable String table) {}
