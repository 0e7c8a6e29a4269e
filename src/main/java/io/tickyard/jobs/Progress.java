package io.tickyard.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * How far a job has come.
 *
 * @param requests to Alpaca, retries included
 * @param waiting why the job is paused, while it is
 */
public record Progress(
        double fraction,
        long rows,
        long requests,
        long retries,
        @Nullable Long etaSeconds,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String waiting,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable UniverseSize universe) {

    public static final Progress NONE = new Progress(0, 0, 0, 0, null, null);

    /**
     * What the listing of a universe found.
     *
     * @param setAside entries of Alpaca's list that its data API would refuse
     */
    public record UniverseSize(int symbols, int setAside) {}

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
