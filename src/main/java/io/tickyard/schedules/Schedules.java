package io.tickyard.schedules;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.webhooks.Webhooks;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.springframework.stereotype.Component;

/** What can be done to schedules. */
@Component
final class Schedules {
    static final int MOST = 200;

    private final ScheduleStore store;
    private final ScheduleSteps steps;
    private final ScheduleRunner runs;
    private final Webhooks webhooks;
    private final ScheduleMetrics metrics;

    record SavedSchedule(Schedule schedule, boolean isNew) {}

    Schedules(
            ScheduleStore store, ScheduleSteps steps, ScheduleRunner runs, Webhooks webhooks, ScheduleMetrics metrics) {
        this.store = store;
        this.steps = steps;
        this.runs = runs;
        this.webhooks = webhooks;
        this.metrics = metrics;
    }

    /**
     * Makes or replaces a schedule. One that is replaced keeps its history, and a run of it that is going.
     *
     * @param declared whether the settings define it. The service must start whatever its tables are, so such a one is
     *     not checked against them.
     */
    SavedSchedule put(String name, ScheduleRequest request, boolean declared, Precondition expected) {
        expected.check(name, store.find(name).orElse(null));
        if (!declared) {
            store.find(name).ifPresent(schedule -> refuseIfDeclared(schedule, "replaced"));
        }
        Timing timing = new Timing(request);
        List<String> notified = webhooks.named(request.webhooks());
        List<ScheduleStep> checked = steps.check(request.steps(), !declared);
        ScheduleRequest definition = new ScheduleRequest(
                timing.cron(),
                timing.zone(),
                timing.days(),
                notified,
                request.overdueAfter(),
                checked.get(0),
                List.copyOf(checked.subList(1, checked.size())));
        return store.turn(
                name,
                () -> keep(
                        new Schedule(name, definition, timing, declared, ScheduleHistory.none(timing.next(runs.now()))),
                        expected));
    }

    private synchronized SavedSchedule keep(Schedule fresh, Precondition expected) {
        Schedule earlier = store.find(fresh.name()).orElse(null);
        // Once more, since the request was checked outside the turn.
        expected.check(fresh.name(), earlier);
        if (earlier == null && store.all().size() >= MOST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "There are " + MOST + " schedules, which is the limit. Delete one, or join some with then.");
        }
        Schedule schedule = fresh;
        if (earlier != null) {
            // A due time that has come, and has yet to be seen, is not lost to a change.
            ScheduleHistory history = earlier.history();
            boolean stands = earlier.timing().firesAs(fresh.timing()) || earlier.isDue(runs.now());
            schedule =
                    fresh.with(stands ? history : history.dueAt(fresh.history().nextDue()));
        }
        store.put(schedule);
        metrics.watch(schedule.name());
        return new SavedSchedule(schedule, earlier == null);
    }

    Schedule get(String name) {
        return store.find(name)
                .orElseThrow(() -> new TickyardException(
                        ErrorCode.NOT_FOUND, "No schedule " + TickyardException.quote(name) + "."));
    }

    Schedule pause(String name) {
        return store.turn(name, () -> store.pause(get(name)));
    }

    Schedule resume(String name) {
        return store.turn(name, () -> {
            Schedule schedule = get(name);
            return store.save(
                    schedule, schedule.history().resume(schedule.timing().next(runs.now())));
        });
    }

    /** Begins a run now, paused or not, and returns the id of its first job. */
    String run(String name) {
        return store.turn(name, () -> {
            Schedule schedule = runs.follow(get(name));
            if (ScheduleRunner.isGoing(schedule)) {
                throw new TickyardException(
                        ErrorCode.WRONG_STATE,
                        "A run of schedule " + name + " is still going. Wait for it, or cancel its job.");
            }
            Instant now = runs.now();
            ScheduleHistory history = runs.begin(
                            schedule,
                            now,
                            ScheduleRun.Trigger.MANUAL,
                            schedule.history().nextDue())
                    .history();
            ScheduleRun run = history.active() == null
                    ? history.ended().get(0)
                    : history.active().run();
            if (run.jobs().isEmpty()) {
                throw new TickyardException(Objects.requireNonNull(run.code()), Objects.requireNonNull(run.message()));
            }
            return run.jobs().get(0);
        });
    }

    void delete(String name, Precondition expected) {
        store.turn(name, () -> {
            Schedule schedule = get(name);
            refuseIfDeclared(schedule, "deleted");
            expected.check(name, schedule);
            remove(name);
            return name;
        });
    }

    /** A job of it that is going goes on, and no further one begins. */
    void remove(String name) {
        store.turn(name, () -> {
            store.delete(name);
            metrics.forget(name);
            return name;
        });
    }

    private static void refuseIfDeclared(Schedule schedule, String action) {
        if (schedule.declared()) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "Schedule " + schedule.name() + " is declared in the settings, so it cannot be " + action
                            + " here. Change " + DeclaredSchedules.SETTINGS + "." + schedule.name() + ", or pause it.");
        }
    }
}
