package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.connector.planning.Planner;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.platform.SparkEngine;
import io.tickyard.platform.Upstream;
import io.tickyard.results.Compression;
import io.tickyard.tables.Commit;
import io.tickyard.tables.Coverage;
import io.tickyard.tables.Load;
import io.tickyard.tables.TableOutput;
import io.tickyard.tables.Tables;
import io.tickyard.tables.WriteMode;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Runs an extraction into a table: plan, fetch into staging, commit. Nothing is locked while it fetches, so a sync whose
 * table has changed by then works its holes out again, and fetches only what that adds.
 */
@Component
final class TableExtraction {
    private static final String PLAN = "table-plan.json";

    /** Alpaca lists some corporate actions days after it has processed them. */
    private static final long DELAY_OF_ACTIONS = 7 * TimeRange.DAY;

    /** How much longer than its stated width a bar of days or months can be. */
    private static final long CALENDAR_SLACK = 2 * TimeRange.DAY;

    private final Tables tables;
    private final Estimator estimator;
    private final Fetcher fetcher;
    private final SparkEngine spark;
    private final Clock clock;
    private final Duration settleTime;

    TableExtraction(
            Tables tables,
            Estimator estimator,
            Fetcher fetcher,
            SparkEngine spark,
            Clock clock,
            @Value("${tickyard.tables.settle-time:24h}") Duration settleTime) {
        if (settleTime.isNegative() || settleTime.toDays() > 365) {
            throw TickyardException.invalid("tickyard.tables.settle-time", settleTime, "use 0s to 365d");
        }
        this.tables = tables;
        this.estimator = estimator;
        this.fetcher = fetcher;
        this.spark = spark;
        this.clock = clock;
        this.settleTime = settleTime;
    }

    /** One run of one job. */
    record Order(JobContext job, Upstream from, Extraction asked, TableOutput output, ExtractProgress progress) {}

    Outcome run(Order order) throws IOException, InterruptedException {
        JobContext job = order.job;
        Optional<Commit> decided = tables.decided(order.output.table(), order.output.mode(), job.id());
        TablePlan plan = job.staging().readJson(PLAN, TablePlan.class).orElse(null);
        if (decided.isPresent()) {
            // Where an earlier run made the commit, staging still has all that the report needs.
            return plan != null && decided.get().replayed()
                    ? report(order, plan, fetch(order, plan), decided.get())
                    : new Outcome(
                            Outputs.seal(job, decided.get(), order.asked.metadata(job.source()), null),
                            List.of(),
                            null);
        }
        Query query = order.asked.query();
        tables.check(order.output, Extraction.columns(query), order.asked.metadata(job.source()));
        AlpacaClient client = AlpacaClient.of(order.from.settings());
        Planner planner = new Planner(client, order.progress.planning(), clock.instant());
        if (plan == null) {
            job.staging().delete();
            plan = TablePlan.empty(planner.readableEnd(query), clock.instant());
        }
        while (true) {
            Holes holes = order.output.mode() == WriteMode.SYNC
                    ? Holes.in(
                            tables.coverage(order.output.table()),
                            query,
                            plan.readUntil(),
                            plan.basesSince(),
                            new Holes.Source(client, order.progress.planning(), clock.instant()))
                    : Holes.whole(query, plan.readUntil());
            plan = plan.revised(holes, query, planner);
            estimator.refuseIfOver(plan.plan().requests());
            job.staging().writeJson(PLAN, plan);
            Fetcher.Fetched fetched = fetch(order, plan);
            new Shortfalls(query, plan.readUntil(), fetched.findings()).failIfAllRefused();
            Optional<Commit> commit = commit(order, plan, holes, fetched);
            if (commit.isPresent()) {
                return report(order, plan, fetched, commit.get());
            }
        }
    }

    private Fetcher.Fetched fetch(Order order, TablePlan plan) throws IOException, InterruptedException {
        return fetcher.fetch(
                order.job, order.from.settings(), order.asked.query(), plan.plan(), Compression.ZSTD, order.progress);
    }

    /** Empty if the holes are out of date: the table has changed, or a new day may have brought a split. */
    private Optional<Commit> commit(Order order, TablePlan plan, Holes holes, Fetcher.Fetched fetched)
            throws InterruptedException {
        PriceBases bases = holes.bases();
        if (bases != null && !bases.holdAt(clock.instant())) {
            return Optional.empty();
        }
        Query query = order.asked.query();
        Dataset<Row> rows = fetched.rows().toDataFrame(spark.session());
        long count = fetched.findings().rows();
        if (!query.dataset().isTimeSeries() && order.output.mode() == WriteMode.SYNC && count > 0) {
            // A merger comes with the holes of both of its parties.
            rows = rows.dropDuplicates("details");
            count = rows.count();
        }
        long unsettledFrom = unsettledFrom(query, plan.plannedAt());
        Load.Claim claim =
                new Load.Claim(count, plan.coverage(fetched, holes, unsettledFrom), holes.assumed(), unsettledFrom);
        try {
            return Optional.of(tables.write(
                    Load.ofJob(order.output, rows, order.asked.metadata(order.job.source()), order.job.id(), claim)));
        } catch (Load.Outdated e) {
            return Optional.empty();
        }
    }

    /** The first timestamp whose row may yet change. A bar is stamped when it starts, and settles after it ends. */
    private long unsettledFrom(Query query, long fetchedAt) {
        long width = query.timeframe()
                .map(bar ->
                        bar.minutes() * TimeRange.MINUTE + (bar.unit() == Timeframe.Unit.MONTH ? CALENDAR_SLACK : 0))
                .orElse(query.dataset().isTimeSeries() ? 0 : DELAY_OF_ACTIONS);
        long unit = query.dataset().isTimeSeries() ? TimeRange.MINUTE : TimeRange.DAY;
        return Math.floorDiv(fetchedAt - settleTime.toNanos() - width, unit) * unit;
    }

    private Outcome report(Order order, TablePlan plan, Fetcher.Fetched fetched, Commit commit) throws IOException {
        JobContext job = order.job;
        Coverage coverage = order.output.mode() == WriteMode.SYNC ? tables.coverage(commit.table()) : Coverage.NONE;
        Set<String> held = order.asked.query().symbols().stream()
                .filter(symbol -> !coverage.of(symbol).empty()
                        || (coverage.of(symbol).held().isEmpty()
                                && !coverage.of(Coverage.ALL).empty()))
                .collect(Collectors.toSet());
        Shortfalls shortfalls = new Shortfalls(order.asked.query(), plan.readUntil(), fetched.findings(), held);
        shortfalls.symbols().writeTo(job.result());
        List<Outcome.Warning> warnings = new ArrayList<>(shortfalls.warnings());
        if (commit.counts().overlapping() > 0) {
            warnings.add(new Outcome.Warning(
                    "ROWS_OVERLAP",
                    "Table " + commit.table() + " already had "
                            + commit.counts().overlapping()
                            + " rows of these symbols in this range, and may now hold them twice. The same request"
                            + " with output.mode sync leaves each once."));
        }
        Extraction read = order.asked.until(plan.readUntil());
        return new Outcome(
                Outputs.seal(job, commit, read.metadata(job.source()), ExtractJob.rejects(job, fetched)),
                warnings,
                read.toRequest());
    }
}
