package io.tickyard.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.results.Manifest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job that succeeded leaves behind.
 *
 * @param request the request as finally resolved; null if it stands as submitted
 */
public record Outcome(
        Result result, List<Warning> warnings, @Nullable Object request) {
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Result(
            long rows,
            long bytes,
            int files,

            @Schema(description = "Malformed records, where there were any") @Nullable
            Long rejects) {

        public static Result of(Manifest manifest) {
            Manifest.File rejects = manifest.rejects();
            return new Result(
                    manifest.rows(),
                    manifest.bytes(),
                    manifest.parts().size(),
                    rejects == null ? null : rejects.rows());
        }
    }

    /** Something that the result lacks, or that differs from what was asked. The code is stable. */
    public record Warning(String code, String message) {}
}
