package io.tickyard.jobs;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request for a job as it arrived, from a route or a schedule.
 *
 * @param path the variables in the path of its route; none from a schedule
 * @param form null unless it came as one
 * @param reserved has a folder for the files that checks make. That of a form becomes the job's staging folder
 */
public record JobOrder<R>(
        String type,
        R request,
        Map<String, String> path,
        @Nullable JobForm form,
        @Nullable String idempotencyKey,
        Reservation reserved) {
    /** For a job that is recognized by its request alone. The arguments are as in {@link Submission}. */
    public Submission submission(String source, Object resolved, boolean small) {
        return new Submission(type, source, request, resolved, small, idempotencyKey);
    }
}
