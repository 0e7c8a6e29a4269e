package io.tickyard.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.tickyard.errors.Failure;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.tables.TableView;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A job as callers see it.
 *
 * @param request as resolved, in JSON
 * @param symbolCount in a summary, how many symbols the request has
 * @param expiresAt when the job's files are removed
 */
public record JobView(
        String id,
        String type,
        JobState state,
        String source,
        @JsonRawValue String request,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer symbolCount,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String schedule,

        @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonProperty("notify")
        List<String> webhooks,

        Progress progress,
        Outcome.@Nullable Result result,
        List<Outcome.Warning> warnings,
        @Nullable Failure error,
        Instant createdAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        @Nullable Instant expiresAt,
        Map<String, String> links) {

    private static final int SYMBOLS_SHOWN = 20;

    static JobView of(Job job) {
        Job.JobEnd end = job.end();
        return new JobView(
                job.id(),
                job.ticket().type(),
                job.state(),
                job.ticket().source(),
                job.request(),
                null,
                job.ticket().schedule(),
                job.ticket().webhooks(),
                job.progress(),
                end == null ? null : end.result(),
                end == null ? List.of() : end.warnings(),
                end == null ? null : end.error(),
                job.ticket().createdAt(),
                job.startedAt(),
                end == null ? null : end.finishedAt(),
                end == null ? null : end.expiresAt(),
                links(job));
    }

    /** With {@code summary}, the same in a size that does not grow with its symbols. */
    JobView shown(boolean summary) {
        JsonNode fields = summary ? StoredValues.read(request, JsonNode.class) : MissingNode.getInstance();
        if (!(fields.path("symbols") instanceof ArrayNode symbols)) {
            return this;
        }
        int count = symbols.size();
        while (symbols.size() > SYMBOLS_SHOWN) {
            symbols.remove(symbols.size() - 1);
        }
        return new JobView(
                id,
                type,
                state,
                source,
                fields.toString(),
                count,
                schedule,
                webhooks,
                progress,
                result,
                warnings,
                error,
                createdAt,
                startedAt,
                finishedAt,
                expiresAt,
                links);
    }

    public static String path(String id) {
        return "/jobs/" + id;
    }

    /** The routes that the job's state allows. */
    private static Map<String, String> links(Job job) {
        Outcome.Result result = job.end() == null ? null : job.end().result();
        String table = result == null ? null : result.table();
        List<String> routes = switch (job.state()) {
            case QUEUED, RUNNING -> List.of("events", "cancel");
            case SUCCEEDED ->
                result == null || table == null
                        ? List.of("result", "files", "symbols", "rows")
                        : result.wroteToTable() ? List.of("result", "symbols", "rows") : List.of("symbols");
            case FAILED, CANCELLED -> List.of("retry");
        };
        Map<String, String> links = new LinkedHashMap<>();
        links.put("self", path(job.id()));
        routes.forEach(route -> links.put(route, path(job.id()) + "/" + route));
        if (table != null) {
            links.put("table", TableView.path(table));
        }
        if (result != null && result.rejects() != null) {
            links.put("rejects", path(job.id()) + "/files/" + Manifest.REJECTS);
        }
        return links;
    }
}
