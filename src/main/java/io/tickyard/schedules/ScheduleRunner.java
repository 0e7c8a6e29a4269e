package io.tickyard.schedules;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.Failure;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobNotice;
import io.tickyard.jobs.JobState;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Submission;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;

/**
 * Takes a run from one job to the next, and to its end. Each move is stored before the next is made, and is safe to make
 * again: a job is submitted under a key that the stored run gives. The caller holds the schedule's turn.
 */
@Component
final class ScheduleRunner {
    private static final Logger LOG = LoggerFactory.getLogger(ScheduleRunner.class);

    private final ScheduleStore store;
    private final ScheduleSteps steps;
    private final Jobs jobs;
    private final RetrySettings settings;
    private final ScheduleMetrics metrics;
    private final Clock clock;

    ScheduleRunner(
            ScheduleStore store,
            ScheduleSteps steps,
            Jobs jobs,
            RetrySettings settings,
            ScheduleMetrics metrics,
            Clock clock) {
        this.store = store;
        this.steps = steps;
        this.jobs = jobs;
        this.settings = settings;
        this.metrics = metrics;
        this.clock = clock;
    }

    /** Whether a new run has to wait. One that only waits for a retry gives way. */
    static boolean isGoing(Schedule schedule) {
        ActiveRun active = schedule.history().active();
        return active != null && !active.waitsForRetry();
    }

    /** Begins a run, unless one {@link #isGoing}, in the write that stores the next due time. */
    Schedule begin(Schedule schedule, Instant due, ScheduleRun.Trigger trigger, Instant nextDue) {
        ActiveRun waiting = schedule.history().active();
        Schedule free = waiting == null
                ? schedule
                : end(schedule, waiting, waiting.run().givenUp(now()));
        return follow(store.save(
                free, free.history().dueAt(nextDue).begin(ActiveRun.begun(free.definition(), due, trigger))));
    }

    /** Makes every move that can be made now. */
    Schedule follow(Schedule schedule) {
        ActiveRun active = schedule.history().active();
        if (active == null) {
            return schedule;
        }
        Schedule moved = move(schedule, active);
        return moved.equals(schedule) ? schedule : follow(moved);
    }

    private Schedule move(Schedule schedule, ActiveRun active) {
        ScheduleRun run = active.run();
        if (active.job().isEmpty()) {
            return active.waitsForRetry() ? retry(schedule, active) : submit(schedule, active);
        }
        JobView job = jobs.find(active.job().get()).orElse(null);
        if (job == null) {
            return end(schedule, active, run.cancelled("Its job was deleted.", now()));
        }
        return switch (job.state()) {
            // Someone may retry the job before the schedule does.
            case QUEUED, RUNNING ->
                active.waitsForRetry() ? save(schedule, active.with(run.atAttempt(run.attempts() + 1))) : schedule;
            case SUCCEEDED ->
                active.atNextStep()
                        .map(next -> save(schedule, next))
                        .orElseGet(
                                () -> end(schedule, active, run.succeeded(Objects.requireNonNull(job.finishedAt()))));
            case CANCELLED -> end(schedule, active, run.cancelled("Its job was cancelled.", now()));
            case FAILED -> {
                Failure failure = Objects.requireNonNull(job.error());
                yield active.waitsForRetry()
                        ? retry(schedule, active)
                        : fail(schedule, active, failure, failure.kind() == ErrorCode.Kind.UPSTREAM);
            }
        };
    }

    private Schedule submit(Schedule schedule, ActiveRun active) {
        String id;
        try {
            id = jobs.submittedWith(active.key())
                    .orElseGet(() -> jobs.submit(steps.prepare(active.steps().get(active.step()), active.key())
                                    .notifying(active.webhooks())
                                    .from(Submission.SCHEDULE + schedule.name()))
                            .id());
        } catch (DataAccessException e) {
            // The store may have taken the job. The key will tell.
            throw e;
        } catch (RuntimeException e) {
            TickyardException refusal = TickyardException.from(e);
            if (refusal.code() == ErrorCode.INTERNAL_ERROR) {
                LOG.error("Schedule {} could not submit a job", schedule.name(), e);
            }
            boolean passing =
                    refusal.code() == ErrorCode.QUEUE_FULL || refusal.code().kind() != ErrorCode.Kind.USER;
            boolean callerWaits = active.run().trigger() == ScheduleRun.Trigger.MANUAL && active.step() == 0;
            return fail(schedule, active, Failure.of(refusal), passing && !callerWaits);
        }
        return save(schedule, active.with(active.run().with(id)));
    }

    /** The attempt is counted first, so that kills cannot make them endless. A job carries on from its staging. */
    private Schedule retry(Schedule schedule, ActiveRun active) {
        if (schedule.history().paused() && active.run().trigger() != ScheduleRun.Trigger.MANUAL) {
            return end(schedule, active, active.run().givenUp(now()));
        } else if (now().isBefore(Objects.requireNonNull(active.run().retryAt()))) {
            return schedule;
        }
        Schedule counted =
                save(schedule, active.with(active.run().atAttempt(active.run().attempts() + 1)));
        try {
            active.job().ifPresent(jobs::retry);
        } catch (TickyardException e) {
            LOG.warn("Schedule {} could not retry its job: {}", schedule.name(), e.reason());
        }
        return counted;
    }

    private Schedule fail(Schedule schedule, ActiveRun active, Failure failure, boolean mayPass) {
        ScheduleRun run = active.run();
        return settings.pauseAfter(run.attempts())
                .filter(pause -> mayPass)
                .map(pause -> save(schedule, active.with(run.retryingAt(now().plus(pause), failure))))
                .orElseGet(() -> end(schedule, active, run.failed(failure, now())));
    }

    private Schedule end(Schedule schedule, ActiveRun active, ScheduleRun ended) {
        ScheduleHistory history = schedule.history().end(ended);
        ErrorCode code = ended.code();
        Schedule saved;
        if (code != null && active.job().isEmpty()) {
            // A job reports its own end, and there is none.
            Failure failure = new Failure(code, code.kind(), Objects.requireNonNull(ended.message()));
            String type =
                    Objects.requireNonNull(active.steps().get(active.step()).type());
            JobNotice notice = new JobNotice(null, type, JobState.FAILED, schedule.name(), null, List.of(), failure);
            saved = store.save(schedule, history, notice.toNotice(active.key(), active.webhooks()));
        } else {
            saved = store.save(schedule, history);
        }
        if (code != null) {
            LOG.warn("A run of schedule {} failed with {}: {}", schedule.name(), code, ended.message());
        }
        metrics.ended(schedule.name(), ended.state());
        return saved;
    }

    private Schedule save(Schedule schedule, ActiveRun changed) {
        return store.save(schedule, schedule.history().carryOn(changed));
    }

    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MICROS);
    }
}
