package io.tickyard.schedules;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.Failure;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What came of one due time, or of several in a row that were skipped.
 *
 * @param due for a run that catches up, or for skipped ones, the first of their times
 * @param attempts at the latest step
 * @param skipped how many due times in a row were skipped
 * @param code of the latest failure
 */
record ScheduleRun(
        Instant due,
        Trigger trigger,
        RunState state,
        List<String> jobs,
        int attempts,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer skipped,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant retryAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant endedAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ErrorCode code,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String message) {

    enum Trigger {
        DUE,
        CATCH_UP,
        MANUAL;

        @JsonValue
        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    enum RunState {
        RUNNING,
        RETRYING,
        SUCCEEDED,
        FAILED,
        CANCELLED,
        SKIPPED;

        @JsonValue
        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static ScheduleRun begun(Instant due, Trigger trigger) {
        return new ScheduleRun(due, trigger, RunState.RUNNING, List.of(), 1, null, null, null, null, null);
    }

    static ScheduleRun skips(Instant firstDue, int count, Instant lastDue) {
        return new ScheduleRun(
                firstDue,
                Trigger.DUE,
                RunState.SKIPPED,
                List.of(),
                0,
                count,
                null,
                lastDue,
                null,
                "The run before was still going.");
    }

    ScheduleRun with(String job) {
        List<String> all = Stream.concat(jobs.stream(), Stream.of(job)).toList();
        return new ScheduleRun(due, trigger, RunState.RUNNING, all, attempts, null, null, null, null, null);
    }

    ScheduleRun atAttempt(int attempt) {
        return new ScheduleRun(due, trigger, RunState.RUNNING, jobs, attempt, null, null, null, null, null);
    }

    ScheduleRun retryingAt(Instant time, Failure failure) {
        return new ScheduleRun(
                due, trigger, RunState.RETRYING, jobs, attempts, null, time, null, failure.code(), failure.message());
    }

    ScheduleRun succeeded(Instant now) {
        return new ScheduleRun(due, trigger, RunState.SUCCEEDED, jobs, attempts, null, null, now, null, null);
    }

    ScheduleRun failed(Failure failure, Instant now) {
        return new ScheduleRun(
                due, trigger, RunState.FAILED, jobs, attempts, null, null, now, failure.code(), failure.message());
    }

    /** Ends a run that waits for a retry, with the failure that it has. */
    ScheduleRun givenUp(Instant now) {
        return new ScheduleRun(due, trigger, RunState.FAILED, jobs, attempts, null, null, now, code, message);
    }

    ScheduleRun cancelled(String why, Instant now) {
        return new ScheduleRun(due, trigger, RunState.CANCELLED, jobs, attempts, null, null, now, null, why);
    }
}
