package io.tickyard.schedules;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.Submission;
import io.tickyard.market.Choices;
import io.tickyard.platform.web.JsonBodies;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.webhooks.Webhooks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks a schedule's jobs, and makes submissions of them, with the very code of their routes. */
@Component
final class Steps {
    static final int MOST = 20;

    private final Map<String, Intake<?>> intakes = new TreeMap<>();
    private final Tables tables;
    private final Webhooks webhooks;
    private final ObjectMapper json;

    Steps(List<Intake<?>> intakes, Tables tables, Webhooks webhooks, ObjectMapper json) {
        this.webhooks = webhooks;
        intakes.forEach(intake -> intake.types().forEach(type -> this.intakes.put(type, intake)));
        this.tables = tables;
        this.json = json;
    }

    /** A request in the form that its intake takes. */
    private record Bound<R>(Intake<R> intake, String type, R request) {
        Set<TableName> reads() {
            return intake.reads(type, request);
        }

        Submission prepare(@Nullable String key) {
            return intake.prepare(type, request, key);
        }
    }

    /**
     * Returns the steps with their types as they are spelled here.
     *
     * @param againstTables whether to go on to what is stored. That is left out for a step which reads a table that an
     *     earlier step is yet to make.
     */
    List<Step> check(List<Step> steps, boolean againstTables) {
        if (steps.size() > MOST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "then has " + (steps.size() - 1) + " jobs, and the limit is " + (MOST - 1) + ".");
        }
        List<Step> checked = new ArrayList<>();
        Set<TableName> toBeMade = new HashSet<>();
        for (Step step : steps) {
            String field = checked.isEmpty() ? "job" : "then[" + (checked.size() - 1) + "]";
            String type = type(field, step);
            try {
                Bound<?> bound = bind(type, step);
                webhooks.named(step.notified());
                if (Collections.disjoint(bound.reads(), toBeMade) && againstTables) {
                    bound.prepare(null);
                }
                step.table()
                        .filter(table -> againstTables && !tables.exists(table))
                        .ifPresent(toBeMade::add);
            } catch (TickyardException e) {
                throw within(field + ".request", e);
            }
            checked.add(new Step(type, step.request()));
        }
        return checked;
    }

    Submission prepare(Step step, String idempotencyKey) {
        return bind(type("job", step), step).prepare(idempotencyKey);
    }

    private String type(String field, Step step) {
        if (step.type() == null) {
            throw TickyardException.invalid(
                    field + ".type is missing: use one of " + String.join(", ", intakes.keySet()));
        } else if (step.request() == null || !step.request().isObject()) {
            throw TickyardException.invalid(
                    field + ".request is missing: give the JSON object that the job's route takes");
        }
        return Choices.parse(field + ".type", step.type(), List.copyOf(intakes.keySet()));
    }

    private Bound<?> bind(String type, Step step) {
        return bind(Objects.requireNonNull(intakes.get(type)), type, step);
    }

    private <R> Bound<R> bind(Intake<R> intake, String type, Step step) {
        try {
            return new Bound<>(intake, type, json.treeToValue(step.request(), intake.body()));
        } catch (JsonProcessingException e) {
            throw JsonBodies.explain(e);
        }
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
