package io.tickyard.schedules;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Intakes;
import io.tickyard.jobs.Submission;
import io.tickyard.market.Choices;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Checks a schedule's jobs, and makes submissions of them, with the very code of their routes. */
@Component
final class ScheduleSteps {
    static final int MOST = 20;

    private final Intakes intakes;
    private final Tables tables;

    ScheduleSteps(Intakes intakes, Tables tables) {
        this.intakes = intakes;
        this.tables = tables;
    }

    /**
     * Returns the steps with their types as they are spelled here.
     *
     * @param againstTables whether to go on to what is stored. That is left out for a step which reads a table that an
     *     earlier step is yet to make.
     */
    List<ScheduleStep> check(List<ScheduleStep> steps, boolean againstTables) {
        if (steps.size() > MOST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "then has " + (steps.size() - 1) + " jobs, and the limit is " + (MOST - 1) + ".");
        }
        List<ScheduleStep> checked = new ArrayList<>();
        Set<TableName> toBeMade = new HashSet<>();
        for (ScheduleStep step : steps) {
            String field = checked.isEmpty() ? "job" : "then[" + (checked.size() - 1) + "]";
            String type = type(field, step);
            try {
                JsonNode body = Objects.requireNonNull(step.request());
                if (Collections.disjoint(intakes.reads(type, body), toBeMade) && againstTables) {
                    intakes.prepare(type, body, null);
                }
                step.table()
                        .filter(table -> againstTables && !tables.exists(table))
                        .ifPresent(toBeMade::add);
            } catch (TickyardException e) {
                throw within(field + ".request", e);
            }
            checked.add(new ScheduleStep(type, step.request()));
        }
        return checked;
    }

    Submission prepare(ScheduleStep step, String idempotencyKey) {
        return intakes.prepare(type("job", step), Objects.requireNonNull(step.request()), idempotencyKey);
    }

    private String type(String field, ScheduleStep step) {
        if (step.type() == null) {
            throw TickyardException.invalid(
                    field + ".type is missing: use one of " + String.join(", ", intakes.types()));
        } else if (step.request() == null || !step.request().isObject()) {
            throw TickyardException.invalid(
                    field + ".request is missing: give the JSON object that the job's route takes");
        }
        return Choices.parse(field + ".type", step.type(), intakes.types());
    }

    /** What the route would answer with a 404 or a 409 is, here, a mistake in the schedule. */
    private static TickyardException within(String field, TickyardException mistake) {
        ErrorCode code = mistake.code();
        if (code.kind() != ErrorCode.Kind.USER) {
            return mistake;
        }
        return new TickyardException(
                code.httpStatus() == ErrorCode.INVALID_REQUEST.httpStatus() ? code : ErrorCode.INVALID_REQUEST,
                field + ": "
                        + mistake.reason().replaceFirst(", or send a form .*", ". A schedule cannot upload a file."));
    }
}
