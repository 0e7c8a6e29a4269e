package io.tickyard.jobs;

import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents the replies of a route that answers through {@link JobReplies#started}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ApiResponse(
        responseCode = "202",
        description = "The job is stored, and Location names it",
        content = @Content(schema = @Schema(implementation = JobView.class)))
@ApiResponse(
        responseCode = "200",
        description = "The job ended within the wait",
        content = @Content(schema = @Schema(implementation = JobView.class)))
public @interface StartsJob {}
