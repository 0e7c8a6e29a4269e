package io.tickyard.schedules;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.storage.tables.TableName;
import java.time.Instant;
import java.util.List;

/**
 * A schedule as stored.
 *
 * @param definition checked and resolved, but for the requests of its jobs
 * @param declared whether the settings define it
 */
record Schedule(String name, ScheduleRequest definition, Timing timing, boolean declared, ScheduleHistory history) {
    Schedule with(ScheduleHistory changed) {
        return new Schedule(name, definition, timing, declared, changed);
    }

    /** Of the definition alone, so that a run does not stand in the way of an edit. */
    String etag() {
        return '"'
                + Hashing.sha256()
                        .hashString(StoredValues.write(definition), UTF_8)
                        .toString()
                + '"';
    }

    boolean isDue(Instant now) {
        return !history.paused() && !now.isBefore(history.nextDue());
    }

    boolean isOverdue(Instant now) {
        ScheduleHistory.UnmetDue debt = history.debt();
        return debt != null && !now.isBefore(timing.overdueAt(debt.since()));
    }

    /** Those that its jobs write to. */
    List<TableName> tables() {
        return definition.steps().stream()
                .flatMap(step -> step.table().stream())
                .distinct()
                .toList();
    }
}
