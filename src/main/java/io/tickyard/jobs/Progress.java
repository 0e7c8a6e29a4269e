package io.tickyard.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How far a job has come. */
public record Progress(
        @Schema(description = "From 0 to 1, by estimate") double fraction,
        long rows,
        @Schema(description = "To Alpaca, retries included") long requests,
        long retries,
        @Nullable Long etaSeconds,

        @Schema(description = "Why the job is paused, while it is") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
        String waiting,

        @Schema(description = "Once the job's universe has been listed")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        UniverseSize universe) {

    public static final Progress NONE = new Progress(0, 0, 0, 0, null, null);

    public record UniverseSize(
            int symbols,

            @Schema(description = "Entries of Alpaca's list that its data API would refuse")
            int setAside) {}

    public Progress(
            double fraction,
            long rows,
            long requests,
            long retries,
            @Nullable Long etaSeconds,
            @Nullable String waiting) {
        this(fraction, rows, requests, retries, etaSeconds, waiting, null);
    }

    Progress stopped() {
        return new Progress(fraction, rows, requests, retries, null, null, universe);
    }

    Progress finished(long finalRows) {
        return new Progress(1, finalRows, requests, retries, 0L, null, universe);
    }
}
