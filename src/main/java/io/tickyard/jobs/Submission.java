package io.tickyard.jobs;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A checked request for a job.
 *
 * @param asSent the body as the caller wrote it, by which a repeat is recognized
 * @param resolved the request with nothing left open, which is stored and run
 * @param small whether it is expected to take only moments
 * @param webhooks the checked names of those that hear of its end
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
        List<String> webhooks,
        @Nullable String reservedId,
        @Nullable String origin) {

    /** The origin of a schedule's jobs is this, and then its name. */
    public static final String SCHEDULE = "schedule/";

    public Submission(
            String type,
            String source,
            Object asSent,
            Object resolved,
            boolean small,
            @Nullable String idempotencyKey) {
        this(type, source, asSent, resolved, small, idempotencyKey, List.of(), null, null);
    }

    /** With these webhooks too. */
    public Submission notifying(List<String> more) {
        List<String> all =
                Stream.concat(webhooks.stream(), more.stream()).distinct().toList();
        return new Submission(type, source, asSent, resolved, small, idempotencyKey, all, reservedId, origin);
    }

    Submission in(Reservation reserved) {
        return new Submission(type, source, asSent, resolved, small, idempotencyKey, webhooks, reserved.id(), origin);
    }

    public Submission from(String maker) {
        return new Submission(type, source, asSent, resolved, small, idempotencyKey, webhooks, reservedId, maker);
    }
}
