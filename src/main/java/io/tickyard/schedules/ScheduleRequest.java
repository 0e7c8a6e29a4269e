package io.tickyard.schedules;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The definition of a schedule, as it was written or as it was resolved. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ScheduleRequest(
        @Nullable String cron,
        @Nullable String zone,
        @Nullable String days,
        @JsonProperty("notify") @Nullable List<String> webhooks,
        @Nullable String overdueAfter,
        @Nullable ScheduleStep job,
        @Nullable List<ScheduleStep> then) {

    /** The job, and those after it. */
    List<ScheduleStep> steps() {
        if (job == null) {
            throw TickyardException.invalid("job is missing: give {\"type\": \"bars\", \"request\": {…}}");
        }
        List<ScheduleStep> steps = new ArrayList<>(List.of(job));
        steps.addAll(Objects.requireNonNullElse(then, List.of()));
        if (steps.contains(null)) {
            throw TickyardException.invalid("then holds a null: give a list of {\"type\": …, \"request\": {…}}");
        }
        return steps;
    }

    List<String> notified() {
        return Objects.requireNonNullElse(webhooks, List.of());
    }
}
