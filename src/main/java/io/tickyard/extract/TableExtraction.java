package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Identities;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.PriceBases;
import io.tickyard.extract.sync.TableCounts;
import io.tickyard.extract.sync.TablePlan;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.platform.Upstream;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.Commit;
import io.tickyard.storage.tables.Load;
import io.tickyard.storage.tables.Losses;
import io.tickyard.storage.tables.Rows;
import io.tickyard.storage.tables.TableOutput;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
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
    private static final String WARNINGS = "warnings.json";

    /** How often a sync plans again because another program committed first. */
    private static final int MOST_LOST_RACES = 5;

    /** How much longer than its stated width a bar of days or months can be. */
    private static final long CALENDAR_SLACK = 2 * TimeRange.DAY;

    private final Tables tables;
    private final TableCounts counts;
    private final Estimator estimator;
    private final Fetcher fetcher;
    private final SparkEngine spark;
    private final Clock clock;
    private final Duration settleTime;

    TableExtraction(
            Tables tables,
            TableCounts counts,
            Estimator estimator,
            Fetcher fetcher,
            SparkEngine spark,
            Clock clock,
            @Value("${tickyard.tables.settle-time:24h}") Duration settleTime) {
        if (settleTime.isNegative() || settleTime.toDays() > 365) {
            throw TickyardException.invalid("tickyard.tables.settle-time", settleTime, "use 0s to 365d");
        }
        this.tables = tables;
        this.counts = counts;
        this.estimator = estimator;
        this.fetcher = fetcher;
        this.spark = spark;
        this.clock = clock;
        this.settleTime = settleTime;
    }

    /** One run of one job. */
    record Run(JobContext job, Upstream from, Extraction asked, TableOutput output, ExtractProgress progress) {}

    Outcome run(Run run) throws IOException, InterruptedException {
        JobContext job = run.job;
        Optional<Commit> decided = tables.decided(run.output.table(), run.output.mode(), job.id());
        TablePlan plan = job.staging().readJson(PLAN, TablePlan.class).orElse(null);
        if (decided.isPresent()) {
            // Where an earlier run made the commit, staging still has all that the report needs.
            return plan != null && decided.get().replayed()
                    ? report(run, plan, fetch(run, plan), decided.get())
                    : new Outcome(
                            Outputs.seal(job, decided.get(), run.asked.metadata(job.source()), null), List.of(), null);
        }
        Query query = run.asked.query();
        tables.check(run.output, Extraction.columns(query), run.asked.metadata(job.source()));
        AlpacaClient client = AlpacaClient.of(run.from.settings());
        Planner planner = new Planner(client, run.progress.planning(), clock.instant());
        if (plan == null) {
            job.staging().delete();
            plan = TablePlan.empty(planner.readableEnd(query), clock.instant());
        }
        boolean sync = run.output.mode() == WriteMode.SYNC;
        Set<String> newlyListed = new HashSet<>();
        for (int lostRaces = 0; lostRaces <= MOST_LOST_RACES; ) {
            Lookups alpaca = new Lookups(client, run.progress.planning(), clock.instant());
            Coverage before =
                    run.output.mode() == WriteMode.OVERWRITE ? Coverage.NONE : tables.coverage(run.output.table());
            Holes holes = sync
                    ? Holes.in(before, query, plan.readUntil(), plan.basesSince(), alpaca)
                            .andAllOf(newlyListed)
                    : Holes.whole(query, plan.readUntil());
            plan = plan.revised(holes, query, planner, counts.of(run.output.table(), before));
            estimator.refuseIfOver(plan.plan().requests());
            job.staging().writeJson(PLAN, plan);

            Fetcher.Fetched fetched = fetch(run, plan);
            new Shortfalls(query, plan.readUntil(), fetched.findings()).failIfAllRefused();
            Identities identities = new Identities(query, before, plan, fetched.findings());
            PriceBases bases = holes.bases();
            // A new day may have brought a split.
            if ((sync && newlyListed.addAll(identities.newlyListed()))
                    || (bases != null && !bases.holdAt(clock.instant()))) {
                continue;
            }
            long unsettledFrom = unsettledFrom(query, plan.plannedAt());
            Coverage covered = plan.coverage(fetched, holes, unsettledFrom);
            identities.inquire(alpaca, covered, bases, sync);
            covered = identities.attribute(covered, unsettledFrom);
            // Once the commit is made they cannot be found again, and a crash may come before they are reported.
            job.staging().writeJson(WARNINGS, identities.warnings());
            try {
                return report(run, plan, fetched, commit(run, holes, fetched, covered, unsettledFrom));
            } catch (Load.Outdated e) {
                // The service's own writers take turns, so one of them always gets on.
                lostRaces += e.raced() ? 1 : 0;
            }
        }
        throw Tables.contended(run.output.table());
    }

    private Fetcher.Fetched fetch(Run run, TablePlan plan) throws IOException, InterruptedException {
        Query query = run.asked.query();
        TimeCells cells = tables.cells(run.output, Extraction.columns(query), run.asked.metadata(run.job.source()));
        SliceFile.Form form =
                new SliceFile.Form(Objects.requireNonNullElse(run.output.compression(), Compression.ZSTD), cells);
        return fetcher.fetch(run.job, run.from.settings(), query, plan.plan(), form, run.progress);
    }

    private Commit commit(Run run, Holes holes, Fetcher.Fetched fetched, Coverage covered, long unsettledFrom)
            throws InterruptedException {
        Query query = run.asked.query();
        boolean inOrder = query.dataset().shape() == Shape.SERIES
                && fetched.findings().inOrder()
                && (query.readMode() != ReadMode.PERMISSIVE
                        || fetched.findings().malformed() == 0);
        Rows rows = new Rows.Fetched(fetched.rows(), inOrder ? fetched.extents() : null, Selection.ALL);
        long count = fetched.findings().rows();
        List<String> key = query.dataset().kind().key();
        if (!key.isEmpty() && run.output.mode() == WriteMode.SYNC && count > 0) {
            // A merger comes with the holes of both of its parties.
            Dataset<Row> distinct = fetched.rows().toDataFrame(spark).dropDuplicates(key.toArray(String[]::new));
            rows = new Rows.Computed(distinct);
            count = distinct.count();
        }
        Load.Claim claim = new Load.Claim(count, covered, holes.assumed(), unsettledFrom, Losses.NONE);
        return tables.write(Load.ofJob(run.output, rows, run.asked.metadata(run.job.source()), run.job.id(), claim));
    }

    /** The first timestamp whose row may yet change. A bar is stamped when it starts, and settles after it ends. */
    private long unsettledFrom(Query query, long fetchedAt) {
        long width = query.timeframe()
                .map(bar ->
                        bar.minutes() * TimeRange.MINUTE + (bar.unit() == Timeframe.Unit.MONTH ? CALENDAR_SLACK : 0))
                .orElse(0L);
        RecordKind kind = query.dataset().kind();
        return kind.times()
                .floor(fetchedAt - settleTime.plus(kind.listingDelay()).toNanos() - width);
    }

    private Outcome report(Run run, TablePlan plan, Fetcher.Fetched fetched, Commit commit) throws IOException {
        JobContext job = run.job;
        Coverage coverage = run.output.mode() == WriteMode.SYNC ? tables.coverage(commit.table()) : Coverage.NONE;
        Losses losses = commit.counts().losses();
        Set<String> held = run.asked.query().symbols().stream()
                .filter(symbol -> !coverage.of(symbol).empty()
                        || losses.kept().contains(symbol)
                        || (coverage.of(symbol).held().isEmpty()
                                && !coverage.of(Coverage.ALL).empty()))
                .collect(Collectors.toSet());
        Shortfalls shortfalls = new Shortfalls(run.asked.query(), plan.readUntil(), fetched.findings(), held, losses);
        shortfalls.symbols().writeTo(job.result());
        List<Outcome.Warning> warnings = new ArrayList<>(shortfalls.warnings());
        job.staging().readJson(WARNINGS, Outcome.Warning[].class).map(List::of).ifPresent(warnings::addAll);
        if (commit.counts().overlapping() > 0) {
            warnings.add(new Outcome.Warning(
                    WarningCode.ROWS_OVERLAP,
                    "Table " + commit.table() + " already had "
                            + commit.counts().overlapping()
                            + " rows of these symbols in this range, and may now hold them twice. The same request"
                            + " with output.mode sync leaves each once."));
        }
        Extraction read = run.asked.until(plan.readUntil());
        return new Outcome(
                Outputs.seal(job, commit, read.metadata(job.source()), fetched.rejects(job)),
                warnings,
                read.toRequest());
    }
}
