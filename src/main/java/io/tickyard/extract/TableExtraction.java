package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.extract.recount.KeptRows;
import io.tickyard.extract.screen.Awaited;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.NameWarnings;
import io.tickyard.extract.sync.PriceBases;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.extract.sync.TableCounts;
import io.tickyard.extract.sync.TablePlan;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Asked;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Runs an extraction into a table: plan, fetch into staging, commit. Nothing is locked while it fetches, so a sync whose
 * table has changed by then works its holes out again, and fetches only what that adds.
 */
@Component
final class TableExtraction {
    private static final String PLAN = "table-plan.json";
    /** How often a sync plans again because another program committed first. */
    private static final int MOST_LOST_RACES = 5;

    private final Tables tables;
    private final TableWriter writer;
    private final TableCounts counts;
    private final Estimator estimator;
    private final Fetcher fetcher;
    private final SparkEngine spark;
    private final Clock clock;
    private final Listing listing;
    private final SyncRules rules;
    private final Securities securities;
    private final Reconciler reconciler;

    TableExtraction(
            Tables tables,
            TableWriter writer,
            TableCounts counts,
            Estimator estimator,
            Fetcher fetcher,
            SparkEngine spark,
            Clock clock,
            Listing listing,
            SyncRules rules,
            Securities securities,
            Reconciler reconciler) {
        this.tables = tables;
        this.writer = writer;
        this.counts = counts;
        this.estimator = estimator;
        this.fetcher = fetcher;
        this.spark = spark;
        this.clock = clock;
        this.listing = listing;
        this.rules = rules;
        this.securities = securities;
        this.reconciler = reconciler;
    }

    /**
     * One run of one job.
     *
     * @param only null unless a refetch is of some days alone
     */
    record Run(
            JobContext job,
            Upstream from,
            Extraction asked,
            TableOutput output,
            ExtractProgress progress,
            Refetcher.@Nullable Days only) {
        Awaited awaited(long now, Coverage table) {
            Members members = asked.members();
            return asked.isSync() && only == null && !asked.query().untilExpiry()
                    ? new Awaited(
                            Awaited.sinceOf(now),
                            symbol -> members == null || !members.hasEnded(symbol),
                            symbol -> table.of(symbol).ceded())
                    : Awaited.NOTHING;
        }

        Function<String, Ranges> wanted(Coverage table, @Nullable Placement placement, TablePlan plan) {
            Function<String, Ranges> all = asked.wanted(table, placement, plan.readUntil(), plan.plannedAt());
            Refetcher.Days days = only;
            return days == null || placement != null
                    ? all
                    : symbol -> all.apply(symbol).within(days.wanted().getOrDefault(symbol, Ranges.NONE));
        }
    }

    Outcome run(Run given) throws IOException, InterruptedException {
        JobContext job = given.job;
        Map<String, String> metadata = given.asked.metadata(job.source());
        Optional<Commit> decided = writer.decided(given.output.table(), given.output.mode(), job.id());
        if (decided.isEmpty()) {
            writer.check(given.output, Extraction.columns(given.asked.query()), metadata);
        } else if (!decided.get().replayed() || !job.staging().has(PLAN)) {
            return new Outcome(Outputs.seal(job, decided.get(), metadata, null), List.of(), null);
        }
        Lookups alpaca = rules.lookups(
                AlpacaClient.of(given.from.settings()),
                given.progress.planning(),
                given.asked.isSync() ? given.output.table() : null);
        Run run = new Run(
                job,
                given.from,
                listing.of(job, given.asked, alpaca, given.progress),
                given.output,
                given.progress,
                given.only);
        TablePlan plan = job.staging().readJson(PLAN, TablePlan.class).orElse(null);
        if (decided.isEmpty()) {
            return write(run, plan, alpaca);
        }
        // An earlier run made the commit, and staging still has all that the report needs.
        return plan == null
                ? new Outcome(Outputs.seal(job, decided.get(), metadata, null), List.of(), null)
                : new TableReport(tables)
                        .of(run, plan, fetch(run, plan, tables.coverage(run.output.table())), decided.get());
    }

    private Outcome write(Run run, @Nullable TablePlan stored, Lookups lookups)
            throws IOException, InterruptedException {
        JobContext job = run.job;
        Query query = run.asked.query();
        Planner planner = new Planner(lookups.client(), lookups.stats(), clock.instant());
        if (stored == null) {
            Listing.emptyStaging(job, run.asked);
        }
        TablePlan plan = stored == null ? TablePlan.empty(planner.readableEnd(query), clock.instant()) : stored;
        long unsettledFrom = rules.unsettledFrom(query, plan.plannedAt());
        boolean sync = run.asked.isSync();

        Set<String> moved = new HashSet<>();
        for (int lostRaces = 0; lostRaces <= MOST_LOST_RACES; ) {
            Lookups alpaca = lookups.at(clock.instant());
            Coverage before =
                    run.output.mode() == WriteMode.OVERWRITE ? Coverage.NONE : tables.coverage(run.output.table());
            Placement placement = place(run, sync ? before : Coverage.NONE, alpaca);
            Holes holes = sync
                    ? Holes.in(
                            before,
                            query,
                            placement,
                            run.wanted(before, placement, plan),
                            plan.basesSince(),
                            moved,
                            alpaca)
                    : Holes.whole(query, placement, plan.readUntil());
            plan = plan.revised(holes, planner, counts.of(run.output.table(), before));
            estimator.refuseIfOver(plan.plan().requests());
            job.staging().writeJson(PLAN, plan);
            Fetcher.Fetched fetched = fetch(run, plan, before.ceding(holes.moved()));
            new Shortfalls(run.asked, plan.readUntil(), fetched.findings(), fetched.oddities(), before, Set.of())
                    .failIfAllRefused();
            PriceBases bases = holes.bases();
            // A new day may have brought a split.
            if (bases != null && !bases.holdAt(clock.instant())) {
                continue;
            }
            Coverage covered = plan.coverage(fetched, holes, unsettledFrom);
            Optional<Reconciler.Settled> settled =
                    reconciler.reconcile(run, plan, holes, fetched, covered, moved, alpaca);
            if (settled.isEmpty()) {
                continue;
            }
            Findings found = fetched.findings();
            TableReport.remember(
                    run,
                    placement == null
                            ? List.of()
                            : new NameWarnings(
                                            placement,
                                            before,
                                            covered,
                                            found,
                                            securities.guess(
                                                    Asked.of(query.withSymbols(List.of()), Asked.Purpose.READ), before))
                                    .all(run.asked.members() != null, alpaca),
                    fetched,
                    settled.get());
            try {
                Commit commit = commit(run, holes, fetched, settled.get(), unsettledFrom);
                alpaca.kept().save();
                return new TableReport(tables).of(run, plan, fetched, commit);
            } catch (Load.Outdated e) {
                // The service's own writers take turns, so one of them always gets on.
                lostRaces += e.raced() ? 1 : 0;
            }
        }
        throw TableWriter.contended(run.output.table());
    }

    /** Null unless the rows are of stocks. */
    private @Nullable Placement place(Run run, Coverage table, Lookups alpaca) throws InterruptedException {
        Refetcher.Days only = run.only;
        Asked asked = run.asked
                .asked(tables)
                .map(all -> only == null ? all : all.only(only.wanted()))
                .orElse(null);
        return asked == null ? null : securities.place(asked, table, alpaca.client(), alpaca.stats());
    }

    private Fetcher.Fetched fetch(Run run, TablePlan plan, Coverage table) throws IOException, InterruptedException {
        Query query = run.asked.query();
        TimeCells cells = writer.cells(run.output, Extraction.columns(query), run.asked.metadata(run.job.source()));
        SliceFile.Form form =
                new SliceFile.Form(Objects.requireNonNullElse(run.output.compression(), Compression.ZSTD), cells);
        return fetcher.fetch(
                run.job,
                run.from.settings(),
                query,
                plan.plan(),
                form,
                run.awaited(plan.plannedAt(), table),
                run.progress);
    }

    private Commit commit(Run run, Holes holes, Fetcher.Fetched fetched, Reconciler.Settled settled, long unsettledFrom)
            throws InterruptedException {
        Query query = run.asked.query();
        boolean inOrder = query.dataset().shape() == Shape.SERIES
                && fetched.findings().inOrder()
                && (query.readMode() != ReadMode.PERMISSIVE
                        || fetched.findings().malformed() == 0);
        KeptRows.Copy copy = settled.copy();
        Rows rows = new Rows.Fetched(
                fetched.rows(),
                inOrder ? fetched.extents() : null,
                Selection.allBut(settled.kept()),
                copy == null ? null : copy.rows());
        long kept = copy == null ? 0 : copy.count();
        long count = fetched.findings().rows() - settled.declined() + kept;
        RecordKind kind = query.dataset().kind();
        if (count > 0 && (kind.hasVersions() || (kind.key().isPresent() && run.asked.isSync()))) {
            // A merger comes with the holes of both of its parties, and an article in each of its versions.
            Dataset<Row> distinct = fetched.distinct(spark, kind);
            rows = new Rows.Computed(distinct);
            count = distinct.count();
        }
        Placement placement = holes.placement();
        Load.Claim claim = new Load.Claim(
                count,
                placement == null ? settled.coverage() : placement.claims().complete(settled.coverage()),
                run.asked.members() != null,
                holes.assumed(),
                unsettledFrom,
                kept,
                TimeRange.nanos(clock.instant()));
        return writer.write(Load.ofJob(run.output, rows, run.asked.metadata(run.job.source()), run.job.id(), claim)
                .unattended(run.job.unattended()));
    }
}
