package io.tickyard.jobs;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.platform.web.JsonBodies;
import io.tickyard.storage.tables.TableName;
import io.tickyard.webhooks.Webhooks;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks the requests of all kinds of job, the same for routes and for schedules. */
@Component
public final class Intakes {
    private final Map<String, Intake<?>> byType = new TreeMap<>();
    private final Reservation.Desk desk;
    private final Webhooks webhooks;
    private final ObjectMapper json;

    Intakes(List<Intake<?>> intakes, Reservation.Desk desk, Webhooks webhooks, ObjectMapper json) {
        intakes.forEach(intake -> intake.types().forEach(type -> byType.put(type, intake)));
        this.desk = desk;
        this.webhooks = webhooks;
        this.json = json;
    }

    /** In alphabetical order. */
    public List<String> types() {
        return List.copyOf(byType.keySet());
    }

    /** Makes the checks that need nothing stored, and names the tables that must exist for {@link #prepare}. */
    public Set<TableName> reads(String type, JsonNode body) {
        return reads(of(type), type, body);
    }

    private <R extends JobRequest> Set<TableName> reads(Intake<R> intake, String type, JsonNode body) {
        R request = read(intake, body);
        List<String> unused = webhooks.named(request.webhooks());
        return intake.reads(type, request);
    }

    /** Makes every check, and resolves the request as of now. */
    public Submission prepare(String type, JsonNode body, @Nullable String idempotencyKey) {
        return prepare(of(type), type, body, idempotencyKey);
    }

    private <R extends JobRequest> Submission prepare(
            Intake<R> intake, String type, JsonNode body, @Nullable String key) {
        try (Reservation scratch = desk.reserve()) {
            return prepare(intake, new JobOrder<>(type, read(intake, body), Map.of(), null, key, scratch));
        }
    }

    <R extends JobRequest> Submission prepare(Intake<R> intake, JobOrder<R> order) {
        List<String> notified = webhooks.named(order.request().webhooks());
        Submission submission = Uncheck.get(() -> intake.prepare(order)).notifying(notified);
        return order.form() == null ? submission : submission.in(order.reserved());
    }

    <R extends JobRequest> Object dryRun(Intake.WithDryRun<R> intake, JobOrder<R> order)
            throws IOException, InterruptedException {
        List<String> unused = webhooks.named(order.request().webhooks());
        return intake.dryRun(order);
    }

    Intake<?> of(String type) {
        return Objects.requireNonNull(byType.get(type), type);
    }

    private <R extends JobRequest> R read(Intake<R> intake, JsonNode body) {
        try {
            return json.treeToValue(body, intake.body());
        } catch (JsonProcessingException e) {
            throw JsonBodies.explain(e);
        }
    }
}
