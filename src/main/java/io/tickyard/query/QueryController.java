package io.tickyard.query;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outputs;
import io.tickyard.jobs.StartsJob;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.TableName;
import io.tickyard.webhooks.Webhooks;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts a query. The query is resolved here, so that a mistake in it is a 400 and not a job. */
@RestController
@Tag(name = "SQL", description = "Query the service's tables")
class QueryController implements Intake<QueryRequest> {
    private static final String EXAMPLE = """
            {"sql": "SELECT symbol, max(close) AS high FROM VALUES ('AAPL', 170.1), ('AAPL', 172.6) AS bars(symbol, close) GROUP BY symbol",
             "output": {"format": "csv"}}""";

    /** A query of tables up to this size may use the lanes of short jobs. */
    private static final long MOST_BYTES_OF_A_SMALL_JOB = 256 << 20;

    private final Jobs jobs;
    private final JobReplies replies;
    private final Outputs outputs;
    private final Sql sql;
    private final QueryJob queries;
    private final Webhooks webhooks;

    QueryController(Jobs jobs, JobReplies replies, Outputs outputs, Sql sql, QueryJob queries, Webhooks webhooks) {
        this.jobs = jobs;
        this.replies = replies;
        this.outputs = outputs;
        this.sql = sql;
        this.queries = queries;
        this.webhooks = webhooks;
    }

    @PostMapping("/jobs/query")
    @Operation(
            summary = "Run SQL over tables",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content =
                                    @Content(
                                            mediaType = "application/json",
                                            examples = @ExampleObject(name = "query", value = EXAMPLE))))
    @StartsJob
    DeferredResult<ResponseEntity<Object>> query(
            @RequestBody QueryRequest request,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait,
            @Parameter(description = Submission.IDEMPOTENCY)
                    @RequestHeader(name = "Idempotency-Key", required = false)
                    @Nullable
                    String key) {
        return replies.started(wait, () -> jobs.submit(prepare(QueryJob.TYPE, request, key)));
    }

    @Override
    public Set<String> types() {
        return Set.of(QueryJob.TYPE);
    }

    @Override
    public Class<QueryRequest> body() {
        return QueryRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, QueryRequest request) {
        queries.limit(request);
        return Sql.tablesOf(request.text());
    }

    @Override
    public Submission prepare(String type, QueryRequest request, @Nullable String key) {
        queries.limit(request);
        Sql.Prepared query = sql.prepare(request.text());
        QueryRequest resolved = new QueryRequest(
                request.sql(),
                request.timeout(),
                outputs.resolve(request.output(), query.rows().schema()),
                null);
        return new Submission(type, query.source(), request, resolved, query.bytes() <= MOST_BYTES_OF_A_SMALL_JOB, key)
                .notifying(webhooks.named(request.webhooks()));
    }
}
