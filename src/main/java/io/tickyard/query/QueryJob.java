package io.tickyard.query;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Durations;
import io.tickyard.storage.series.SeriesRead;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Runs a query within its time limit, on the tables as they are when it starts. */
@Component
final class QueryJob implements JobKind {
    static final String TYPE = "query";

    private static final String SETTING = "tickyard.query.timeout";

    private final Sql sql;
    private final QueryDoubts doubts;
    private final Outputs outputs;
    private final SparkEngine spark;
    private final ObjectMapper json;
    private final Duration longest;

    QueryJob(
            Sql sql,
            QueryDoubts doubts,
            Outputs outputs,
            SparkEngine spark,
            ObjectMapper json,
            @Value("${" + SETTING + ":10m}") Duration longest) {
        if (longest.toSeconds() < 1) {
            throw TickyardException.invalid(SETTING, longest, "use 1s or more");
        }
        this.sql = sql;
        this.doubts = doubts;
        this.outputs = outputs;
        this.spark = spark;
        this.json = json;
        this.longest = longest;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    Duration limit(QueryRequest request) {
        if (request.timeout() == null) {
            return longest;
        }
        Duration asked = Durations.parse("timeout", request.timeout(), ChronoUnit.SECONDS);
        if (asked.isZero() || asked.compareTo(longest) > 0) {
            throw TickyardException.invalid(
                    "timeout",
                    request.timeout(),
                    "use more than 0, and at most " + longest.toSeconds() + "s (" + SETTING + ")");
        }
        return asked;
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        QueryRequest request = json.readValue(job.request(), QueryRequest.class);
        Optional<Outcome.Result> settled = outputs.settled(job, request.output());
        List<Outcome.Warning> warnings = new ArrayList<>();
        return new Outcome(settled.isPresent() ? settled.get() : compute(job, request, warnings), warnings, null);
    }

    private Outcome.Result compute(JobContext job, QueryRequest request, List<Outcome.Warning> warnings)
            throws IOException, InterruptedException {
        Duration limit = limit(request);
        Deadline deadline = new Deadline(limit, () -> spark.cancel(job.id()));
        try (deadline) {
            Sql.Prepared query = sql.prepare(request.text(), job.held());
            warnings.addAll(doubts.of(query.rows().queryExecution().analyzed()));
            Map<String, String> metadata = Map.of("source", query.source());
            Rows rows = new Rows.Computed(query.rows());
            Optional<SeriesRead> ordered = Outputs.keepsOrder(request.output(), rows.columns())
                    ? OrderedQuery.of(query.rows().queryExecution().analyzed(), spark)
                            .filter(read -> !read.needsSpark())
                    : Optional.empty();
            if (ordered.isPresent()) {
                rows = SeriesTasks.rows(spark, ordered.get(), rows.columns());
            }
            return outputs.write(job, rows, request.output(), metadata, Publisher.Check.NONE);
        } catch (Exception | OutOfMemoryError e) {
            // Spark throws checked exceptions that it does not declare, and folds constants on this thread.
            if (deadline.hasPassed()) {
                // The limit may have passed in the moment after the commit.
                return outputs.settled(job, request.output()).orElseThrow(() -> timedOut(request, limit));
            }
            Optional<TickyardException> fault = SqlErrors.behind(e, ErrorCode.QUERY_FAILED);
            if (fault.isPresent()) {
                throw fault.get();
            }
            throw e;
        }
    }

    private static TickyardException timedOut(QueryRequest request, Duration limit) {
        return new TickyardException(
                ErrorCode.QUERY_TIMEOUT,
                "The query was stopped after " + limit.toMillis() / 1000.0 + " seconds. Narrow it, or raise "
                        + (request.timeout() == null ? SETTING : "its timeout") + ".");
    }
}
