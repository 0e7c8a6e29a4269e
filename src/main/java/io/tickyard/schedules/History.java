package io.tickyard.schedules;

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
record History(
        boolean paused,
        Instant nextDue,
        @Nullable Instant missed,
        @Nullable ActiveRun active,
        List<Run> ended,
        @Nullable Instant lastSuccess,
        @Nullable Debt debt) {
    private static final int RUNS_KEPT = 20;

    /**
     * The first due time that no success has followed.
     *
     * @param announced whether webhooks have been told that it is overdue
     */
    record Debt(Instant since, boolean announced) {}

    static History none(Instant firstDue) {
        return new History(false, firstDue, null, null, List.of(), null, null);
    }

    /** Newest first. */
    List<Run> runs() {
        return Stream.concat(Stream.ofNullable(active).map(ActiveRun::run), ended.stream())
                .sorted(Comparator.comparing(Run::due).reversed())
                .toList();
    }

    /** Nothing is owed for the time of a pause. */
    History pause() {
        return new History(true, nextDue, null, active, ended, lastSuccess, null);
    }

    History resume(Instant next) {
        return paused ? new History(false, next, null, active, ended, lastSuccess, null) : this;
    }

    History dueAt(Instant next) {
        return new History(paused, next, missed, active, ended, lastSuccess, debt);
    }

    private History owing(Instant due) {
        return debt != null
                ? this
                : new History(paused, nextDue, missed, active, ended, lastSuccess, new Debt(due, false));
    }

    History announced(Debt overdue) {
        return new History(paused, nextDue, missed, active, ended, lastSuccess, new Debt(overdue.since, true));
    }

    History missing(Instant due) {
        return new History(paused, nextDue, missed == null ? due : missed, active, ended, lastSuccess, debt);
    }

    /** A new run also stands for the times that were missed. */
    History begin(ActiveRun run) {
        History begun = new History(paused, nextDue, null, run, ended, lastSuccess, debt);
        return run.run().trigger() == Run.Trigger.MANUAL
                ? begun
                : begun.owing(run.run().due());
    }

    History carryOn(ActiveRun run) {
        return new History(paused, nextDue, missed, run, ended, lastSuccess, debt);
    }

    History end(Run run) {
        List<Run> runs = kept(run, ended);
        return run.state() == Run.State.SUCCEEDED
                ? new History(paused, nextDue, missed, null, runs, run.endedAt(), null)
                : new History(paused, nextDue, missed, null, runs, lastSuccess, debt);
    }

    /** The skips during one run are one entry, so that they do not push all others out. */
    History skip(Instant due) {
        Run last = ended.isEmpty() ? null : ended.get(0);
        List<Run> runs = last != null && last.skipped() != null
                ? kept(Run.skips(last.due(), last.skipped() + 1, due), ended.subList(1, ended.size()))
                : kept(Run.skips(due, 1, due), ended);
        return new History(paused, nextDue, missed, active, runs, lastSuccess, debt).owing(due);
    }

    private static List<Run> kept(Run newest, List<Run> others) {
        return Stream.concat(Stream.of(newest), others.stream())
                .limit(RUNS_KEPT)
                .toList();
    }
}
