package io.tickyard.query;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outputs;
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
class QueryController implements Intake<QueryRequest> {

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
    DeferredResult<ResponseEntity<Object>> query(
            @RequestBody QueryRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key) {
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
                outputs.resolve(
                        request.output(), SparkSchemas.columns(query.rows().schema())),
                null);
        return new Submission(type, query.source(), request, resolved, query.bytes() <= MOST_BYTES_OF_A_SMALL_JOB, key)
                .notifying(webhooks.named(request.webhooks()));
    }
}
