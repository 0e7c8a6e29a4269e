package io.tickyard.schedules;

import com.google.common.util.concurrent.MoreExecutors;
import io.tickyard.platform.Threads;
import io.tickyard.schedules.ScheduleRun.RunState;
import io.tickyard.webhooks.Notice;
import io.tickyard.webhooks.NoticeType;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Looks at every schedule a few times a second: follows its run, begins or skips one that is due, and says when it is overdue. */
@Component
final class Scheduler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final long TICK_MILLIS = 250;
    private static final int THREADS = 4;
    /** A due time that is seen this late was missed, as by a machine that slept. */
    private static final Duration LATE = Duration.ofMinutes(1);

    private final ScheduleStore store;
    private final ScheduleRunner runs;
    private final ScheduleMetrics metrics;
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(THREADS, work -> Threads.daemon("scheduler", work));
    private final Set<String> inHand = ConcurrentHashMap.newKeySet();
    private final Set<String> stuck = ConcurrentHashMap.newKeySet();
    private volatile Instant startedAt = Instant.MAX;
    private volatile boolean running;

    /** It takes the declared schedules only to start after they are stored. */
    Scheduler(ScheduleStore store, ScheduleRunner runs, ScheduleMetrics metrics, DeclaredSchedules declared) {
        this.store = store;
        this.runs = runs;
        this.metrics = metrics;
    }

    private void tick() {
        for (Schedule schedule : store.all()) {
            if (inHand.add(schedule.name())) {
                threads.execute(() -> attend(schedule.name()));
            }
        }
    }

    private void attend(String name) {
        try {
            store.turn(name, () -> store.find(name).filter(any -> running).map(this::advance));
            stuck.remove(name);
        } catch (RuntimeException e) {
            if (running && stuck.add(name)) {
                LOG.warn("Schedule {} is held up, and goes on as soon as it can: {}", name, e.toString());
            }
        } finally {
            inHand.remove(name);
        }
    }

    private Schedule advance(Schedule stored) {
        Schedule schedule = catchUp(runs.follow(stored));
        Instant now = runs.now();
        if (schedule.isDue(now)) {
            schedule = catchUp(fire(schedule, now));
        }
        ScheduleHistory.UnmetDue debt = schedule.history().debt();
        return debt != null && !debt.announced() && schedule.isOverdue(now) ? announce(schedule, debt) : schedule;
    }

    /** A run that a restart has resumed fetches nothing later than it would have, so the missed times wait for it. */
    private Schedule catchUp(Schedule schedule) {
        ScheduleHistory history = schedule.history();
        return history.missed() == null || ScheduleRunner.isGoing(schedule)
                ? schedule
                : runs.begin(schedule, history.missed(), ScheduleRun.Trigger.CATCH_UP, history.nextDue());
    }

    private Schedule fire(Schedule schedule, Instant now) {
        ScheduleHistory history = schedule.history();
        Instant due = history.nextDue();
        Instant next = schedule.timing().next(now);
        if (due.isBefore(startedAt) || due.plus(LATE).isBefore(now)) {
            return store.save(schedule, history.dueAt(next).missing(due));
        } else if (!ScheduleRunner.isGoing(schedule)) {
            return runs.begin(schedule, due, ScheduleRun.Trigger.DUE, next);
        }
        Schedule skipped = store.save(schedule, history.dueAt(next).skip(due));
        metrics.ended(schedule.name(), RunState.SKIPPED);
        return skipped;
    }

    record Overdue(String schedule, Instant due, @Nullable Instant lastSuccess) {}

    private Schedule announce(Schedule schedule, ScheduleHistory.UnmetDue debt) {
        String text = "schedule " + schedule.name() + " is overdue: no run has succeeded since it was due at "
                + debt.since() + ".";
        Notice notice = new Notice(
                schedule.name() + " " + debt.since(),
                NoticeType.SCHEDULE_OVERDUE,
                "Tickyard: " + text,
                new Overdue(schedule.name(), debt.since(), schedule.history().lastSuccess()),
                schedule.definition().notified());
        Schedule announced = store.save(schedule, schedule.history().announced(debt), notice);
        LOG.warn("The {}", text);
        return announced;
    }

    @Override
    public void start() {
        startedAt = runs.now();
        running = true;
        var unused = threads.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Runs stay as they are in the store, and the next start carries them on. */
    @Override
    public void stop() {
        running = false;
        MoreExecutors.shutdownAndAwaitTermination(threads, Duration.ofSeconds(10));
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
