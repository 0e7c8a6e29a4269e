package io.tickyard.schedules;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.errors.TickyardException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The definition of a schedule, as it was written or as it was resolved. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ScheduleRequest(
        @Schema(description = "Five fields, or six with seconds first", requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String cron,

        @Schema(description = "Of the cron", defaultValue = "America/New_York") @Nullable
        String zone,

        @Schema(
                allowableValues = {"all", "trading"},
                defaultValue = "all")
        @Nullable
        String days,

        @Schema(description = "Names of webhooks, which hear of the end of each job, and that the schedule is overdue")
        @JsonProperty("notify")
        @Nullable
        List<String> webhooks,

        @Schema(
                description =
                        "How long a due time may go without a success. By default two more due times, within 1m to 6h")
        @Nullable
        String overdueAfter,

        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        Step job,

        @Schema(description = "Further jobs, each run once the one before has succeeded") @Nullable
        List<Step> then) {

    /** The job, and those after it. */
    List<Step> steps() {
        if (job == null) {
            throw TickyardException.invalid("job is missing: give {\"type\": \"bars\", \"request\": {…}}");
        }
        List<Step> steps = new ArrayList<>(List.of(job));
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
