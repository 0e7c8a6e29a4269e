package io.tickyard.schedules;

import io.tickyard.jobs.Submission;
import io.tickyard.schedules.ScheduleRun.RunState;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * A run that has not ended. It is stored before any of its jobs, and holds all that it needs, so neither a kill nor a new
 * definition changes what it does.
 *
 * @param id makes the idempotency keys of its jobs
 * @param step the index of the one that it is at
 */
record ActiveRun(String id, List<ScheduleStep> steps, int step, List<String> webhooks, ScheduleRun run) {
    static ActiveRun begun(ScheduleRequest definition, Instant due, ScheduleRun.Trigger trigger) {
        return new ActiveRun(
                UUID.randomUUID().toString(),
                definition.steps(),
                0,
                definition.notified(),
                ScheduleRun.begun(due, trigger));
    }

    String key() {
        return Submission.SCHEDULE + id + "/" + step;
    }

    /** The job of its step, once that has been submitted. */
    Optional<String> job() {
        return run.jobs().stream().skip(step).findFirst();
    }

    boolean waitsForRetry() {
        return run.state() == RunState.RETRYING;
    }

    ActiveRun with(ScheduleRun changed) {
        return new ActiveRun(id, steps, step, webhooks, changed);
    }

    /** Empty after the last. */
    Optional<ActiveRun> atNextStep() {
        return step + 1 < steps.size()
                ? Optional.of(new ActiveRun(id, steps, step + 1, webhooks, run.atAttempt(1)))
                : Optional.empty();
    }
}
