package io.tickyard.jobs;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.Failure;
import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job as stored. Each change of state is a method, which refuses it where it is not allowed. */
record Job(
        Ticket ticket,
        String request,
        JobState state,
        Progress progress,
        @Nullable Instant startedAt,
        @Nullable JobEnd end) {

    /**
     * What never changes.
     *
     * @param small whether it may use the lanes kept for short jobs
     * @param origin as in its {@link Submission}
     */
    record Ticket(
            String id,
            String type,
            String source,
            boolean small,
            Instant createdAt,
            List<String> webhooks,
            @Nullable String origin) {
        @Nullable
        String schedule() {
            return origin != null && origin.startsWith(Submission.SCHEDULE)
                    ? origin.substring(Submission.SCHEDULE.length())
                    : null;
        }
    }

    /**
     * How a job ended.
     *
     * @param expiresAt when its files go: the result, or the work that a retry would carry on from
     */
    record JobEnd(
            Outcome.@Nullable Result result,
            List<Outcome.Warning> warnings,
            @Nullable Failure error,
            Instant finishedAt,
            Instant expiresAt) {}

    static Job queued(Ticket ticket, String request) {
        return new Job(ticket, request, JobState.QUEUED, Progress.NONE, null, null);
    }

    String id() {
        return ticket.id;
    }

    boolean hasExpired(Instant now) {
        return end != null && !now.isBefore(end.expiresAt);
    }

    Job start(Instant now) {
        require("started", JobState.QUEUED);
        return new Job(ticket, request, JobState.RUNNING, progress, startedAt == null ? now : startedAt, null);
    }

    Job advance(Progress latest) {
        return state == JobState.RUNNING ? new Job(ticket, request, state, latest, startedAt, null) : this;
    }

    Job succeed(Outcome outcome, String finalRequest, Instant now, Duration kept) {
        require("finished", JobState.RUNNING);
        JobEnd success = new JobEnd(outcome.result(), outcome.warnings(), null, now, now.plus(kept));
        return new Job(
                ticket,
                finalRequest,
                JobState.SUCCEEDED,
                progress.finished(outcome.result().rows()),
                startedAt,
                success);
    }

    Job fail(TickyardException cause, Instant now, Duration kept) {
        require("failed", JobState.RUNNING);
        return stop(JobState.FAILED, new JobEnd(null, List.of(), Failure.of(cause), now, now.plus(kept)));
    }

    Job cancel(Instant now, Duration kept) {
        require("cancelled", JobState.QUEUED, JobState.RUNNING, JobState.CANCELLED);
        return end != null ? this : stop(JobState.CANCELLED, new JobEnd(null, List.of(), null, now, now.plus(kept)));
    }

    Job retry() {
        require("retried", JobState.FAILED, JobState.CANCELLED);
        return new Job(ticket, request, JobState.QUEUED, progress, startedAt, null);
    }

    /** Gives up the job's files from now on. */
    Job expire(Instant now) {
        if (end == null) {
            return cancel(now, Duration.ZERO);
        }
        return new Job(
                ticket,
                request,
                state,
                progress,
                startedAt,
                new JobEnd(end.result, end.warnings, end.error, end.finishedAt, now));
    }

    private Job stop(JobState how, JobEnd ending) {
        return new Job(ticket, request, how, progress.stopped(), startedAt, ending);
    }

    private void require(String action, JobState... allowed) {
        if (!List.of(allowed).contains(state)) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE, "Job " + id() + " is " + state + ", so it cannot be " + action + ".");
        }
    }
}
