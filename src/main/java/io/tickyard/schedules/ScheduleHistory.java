package io.tickyard.schedules;

import io.tickyard.schedules.ScheduleRun.RunState;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that has come of a schedule.
 *
 * @param missed the first due time that passed while the service was down, until a run has begun for it
 * @param ended newest first
 * @param debt null if a success has followed every due time
 */
record ScheduleHistory(
        boolean paused,
        Instant nextDue,
        @Nullable Instant missed,
        @Nullable ActiveRun active,
        List<ScheduleRun> ended,
        @Nullable Instant lastSuccess,
        @Nullable UnmetDue debt) {
    private static final int RUNS_KEPT = 20;

    /**
     * The first due time that no success has followed.
     *
     * @param announced whether webhooks have been told that it is overdue
     */
    record UnmetDue(Instant since, boolean announced) {}

    static ScheduleHistory none(Instant firstDue) {
        return new ScheduleHistory(false, firstDue, null, null, List.of(), null, null);
    }

    /** Newest first. */
    List<ScheduleRun> runs() {
        return Stream.concat(Stream.ofNullable(active).map(ActiveRun::run), ended.stream())
                .sorted(Comparator.comparing(ScheduleRun::due).reversed())
                .toList();
    }

    /** Nothing is owed for the time of a pause. */
    ScheduleHistory pause() {
        return new ScheduleHistory(true, nextDue, null, active, ended, lastSuccess, null);
    }

    ScheduleHistory resume(Instant next) {
        return paused ? new ScheduleHistory(false, next, null, active, ended, lastSuccess, null) : this;
    }

    ScheduleHistory dueAt(Instant next) {
        return new ScheduleHistory(paused, next, missed, active, ended, lastSuccess, debt);
    }

    private ScheduleHistory owing(Instant due) {
        return debt != null
                ? this
                : new ScheduleHistory(paused, nextDue, missed, active, ended, lastSuccess, new UnmetDue(due, false));
    }

    ScheduleHistory announced(UnmetDue overdue) {
        return new ScheduleHistory(
                paused, nextDue, missed, active, ended, lastSuccess, new UnmetDue(overdue.since, true));
    }

    ScheduleHistory missing(Instant due) {
        return new ScheduleHistory(paused, nextDue, missed == null ? due : missed, active, ended, lastSuccess, debt);
    }

    /** A new run also stands for the times that were missed. */
    ScheduleHistory begin(ActiveRun run) {
        ScheduleHistory begun = new ScheduleHistory(paused, nextDue, null, run, ended, lastSuccess, debt);
        return run.run().trigger() == ScheduleRun.Trigger.MANUAL
                ? begun
                : begun.owing(run.run().due());
    }

    ScheduleHistory carryOn(ActiveRun run) {
        return new ScheduleHistory(paused, nextDue, missed, run, ended, lastSuccess, debt);
    }

    ScheduleHistory end(ScheduleRun run) {
        List<ScheduleRun> runs = kept(run, ended);
        return run.state() == RunState.SUCCEEDED
                ? new ScheduleHistory(paused, nextDue, missed, null, runs, run.endedAt(), null)
                : new ScheduleHistory(paused, nextDue, missed, null, runs, lastSuccess, debt);
    }

    /** The skips during one run are one entry, so that they do not push all others out. */
    ScheduleHistory skip(Instant due) {
        ScheduleRun last = ended.isEmpty() ? null : ended.get(0);
        List<ScheduleRun> runs = last != null && last.skipped() != null
                ? kept(ScheduleRun.skips(last.due(), last.skipped() + 1, due), ended.subList(1, ended.size()))
                : kept(ScheduleRun.skips(due, 1, due), ended);
        return new ScheduleHistory(paused, nextDue, missed, active, runs, lastSuccess, debt).owing(due);
    }

    private static List<ScheduleRun> kept(ScheduleRun newest, List<ScheduleRun> others) {
        return Stream.concat(Stream.of(newest), others.stream())
                .limit(RUNS_KEPT)
                .toList();
    }
}
