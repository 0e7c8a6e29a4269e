package io.tickyard.schedules;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.storage.tables.TableName;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A schedule as callers see it.
 *
 * @param declared whether the settings define it, so that it cannot be replaced or deleted
 */
record ScheduleView(
        String name,
        String cron,
        String zone,
        String days,
        @JsonProperty("notify") List<String> webhooks,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String overdueAfter,
        ScheduleStep job,
        List<ScheduleStep> then,
        boolean declared,
        boolean paused,
        boolean overdue,
        List<Instant> nextTimes,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant lastSuccess,
        List<String> tables,
        List<ScheduleRun> runs,
        Map<String, String> links) {
    private static final int TIMES_SHOWN = 5;

    static ScheduleView of(Schedule schedule, Instant now) {
        ScheduleHistory history = schedule.history();
        Timing timing = schedule.timing();
        List<ScheduleStep> steps = schedule.definition().steps();
        Instant first = history.nextDue().isAfter(now) ? history.nextDue() : timing.next(now);
        return new ScheduleView(
                schedule.name(),
                timing.cron(),
                timing.zone(),
                timing.days(),
                schedule.definition().notified(),
                schedule.definition().overdueAfter(),
                steps.get(0),
                steps.subList(1, steps.size()),
                schedule.declared(),
                history.paused(),
                schedule.isOverdue(now),
                Stream.iterate(first, timing::next)
                        .limit(history.paused() ? 0 : TIMES_SHOWN)
                        .toList(),
                history.lastSuccess(),
                schedule.tables().stream().map(TableName::text).toList(),
                history.runs(),
                new TreeMap<>(Map.of("self", path(schedule.name()), "jobs", "/jobs?schedule=" + schedule.name())));
    }

    static String path(String name) {
        return "/schedules/" + name;
    }
}
