package io.tickyard.jobs;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.StoreIdentity;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.webhooks.Webhooks;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.stereotype.Component;

/**
 * Every write to the job store. One process owns the store, so one lock makes each check and its write atomic, and
 * each write is durable before the call returns.
 */
@Component
final class JobLedger {
    private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");
    private static final Pattern IDEMPOTENCY_KEY = Pattern.compile("[ -~]{1,255}");

    private final JobStore store;
    private final JobWatch watch;
    private final JobSettings settings;
    private final Clock clock;
    private final StoreIdentity identity;
    private final Webhooks webhooks;
    private Instant latestCreation;

    JobLedger(
            JobStore store,
            JobWatch watch,
            JobSettings settings,
            Clock clock,
            StoreIdentity identity,
            Webhooks webhooks) {
        this.webhooks = webhooks;
        this.identity = identity;
        this.store = store;
        this.watch = watch;
        this.settings = settings;
        this.clock = clock;
        this.latestCreation = store.latestCreation();
    }

    /** The time at the precision that the store keeps. */
    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MICROS);
    }

    Optional<Job> find(String id) {
        return ID.matcher(id).matches() ? store.find(id) : Optional.empty();
    }

    Job get(String id) {
        return find(id).orElseThrow(() ->
                new TickyardException(ErrorCode.NOT_FOUND, "No job " + TickyardException.quote(id) + "."));
    }

    /** A new job, or the one that the submission's idempotency key already stands for. */
    synchronized Job add(Submission submission) {
        String key = submission.idempotencyKey();
        String fingerprint = null;
        if (key != null) {
            fingerprint = DigestUtils.sha256Hex(submission.type() + StoredValues.write(submission.asSent()));
            Optional<Job> earlier = repeated(key, fingerprint);
            if (earlier.isPresent()) {
                return earlier.get();
            }
        }
        requireRoom();
        // Creation times are unique, so they order the queue and page the list.
        Instant now = now();
        latestCreation = now.isAfter(latestCreation) ? now : latestCreation.plus(1, ChronoUnit.MICROS);
        Job job = Job.queued(
                new Job.Ticket(
                        Objects.requireNonNullElseGet(submission.reservedId(), identity::newName),
                        submission.type(),
                        submission.source(),
                        submission.small(),
                        latestCreation,
                        submission.webhooks(),
                        submission.origin()),
                StoredValues.write(submission.resolved()));
        store.insert(job, key, fingerprint);
        return job;
    }

    synchronized Job retry(String id) {
        Job queued = get(id).retry();
        requireRoom();
        store.update(queued);
        return queued;
    }

    synchronized Job change(String id, UnaryOperator<Job> change) {
        Job before = get(id);
        if (before.state().hasEnded()) {
            // The store may have taken that end without answering, and then nobody has been told.
            watch.ended(id);
        }
        Job after = change.apply(before);
        if (!after.equals(before)) {
            webhooks.announce(before.state().hasEnded() ? List.of() : JobNotice.of(after), () -> store.update(after));
        }
        if (after.state().hasEnded()) {
            watch.ended(id);
        }
        return after;
    }

    synchronized void remove(String id) {
        store.delete(id);
    }

    private Optional<Job> repeated(String key, String fingerprint) {
        if (!IDEMPOTENCY_KEY.matcher(key).matches()) {
            throw TickyardException.invalid("Idempotency-Key", key, "use 1 to 255 printable ASCII characters");
        }
        return store.keyed(key).map(earlier -> {
            if (!earlier.fingerprint().equals(fingerprint)) {
                throw new TickyardException(
                        ErrorCode.IDEMPOTENCY_CONFLICT,
                        "This Idempotency-Key was used for job " + earlier.jobId()
                                + ", with another request. Use a new key for a new request.");
            }
            return get(earlier.jobId());
        });
    }

    private void requireRoom() {
        if (store.count(JobState.QUEUED) >= settings.maxQueued()) {
            throw new TickyardException(
                    ErrorCode.QUEUE_FULL,
                    settings.maxQueued() + " jobs are already waiting (tickyard.jobs.max-queued). Try again later.");
        }
    }
}
