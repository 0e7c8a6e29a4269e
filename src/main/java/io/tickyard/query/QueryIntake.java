package io.tickyard.query;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.Outputs;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.TableName;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Takes queries. Each is resolved here, so that a mistake in it is a 400 and not a job. */
@Component
final class QueryIntake extends Intake<QueryRequest> {

    /** A query of tables up to this size may use the lanes of short jobs. */
    private static final long MOST_BYTES_OF_A_SMALL_JOB = 256 << 20;

    private final Outputs outputs;
    private final Sql sql;
    private final QueryJob queries;

    QueryIntake(Outputs outputs, Sql sql, QueryJob queries) {
        super(QueryRequest.class, QueryJob.TYPE);
        this.outputs = outputs;
        this.sql = sql;
        this.queries = queries;
    }

    @Override
    protected Set<TableName> reads(String type, QueryRequest request) {
        queries.limit(request);
        return Sql.tablesOf(request.text());
    }

    @Override
    protected Submission prepare(JobOrder<QueryRequest> order) {
        QueryRequest request = order.request();
        queries.limit(request);
        Sql.Prepared query = sql.prepare(request.text());
        QueryRequest resolved = new QueryRequest(
                request.sql(),
                request.timeout(),
                outputs.resolve(
                        request.output(), SparkSchemas.columns(query.rows().schema())),
                null);
        return order.submission(query.source(), resolved, query.bytes() <= MOST_BYTES_OF_A_SMALL_JOB);
    }
}
