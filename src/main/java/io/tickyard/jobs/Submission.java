package io.tickyard.jobs;

import org.jspecify.annotations.Nullable;

/**
 * A checked request for a job.
 *
 * @param asSent the body as the caller wrote it, by which a repeat is recognized
 * @param resolved the request with nothing left open, which is stored and run
 * @param small whether it is expected to take only moments
 * @param reservedId that of a {@link Reservation}, if the job's staging folder was filled beforehand
 * @param origin what in the service makes the job, and will look for it again; null for a caller
 */
public record Submission(
        String type,
        String source,
        Object asSent,
        Object resolved,
        boolean small,
        @Nullable String idempotencyKey,
        @Nullable String reservedId,
        @Nullable String origin) {
    public static final String IDEMPOTENCY = "The same key and body give the same job; another body gives 409";

    public Submission(
            String type,
            String source,
            Object asSent,
            Object resolved,
            boolean small,
            @Nullable String idempotencyKey) {
        this(type, source, asSent, resolved, small, idempotencyKey, null, null);
    }
}
