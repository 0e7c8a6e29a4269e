package io.tickyard.extract;

import io.tickyard.alpaca.FetchSummary;
import io.tickyard.engine.Rows;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.extract.fetch.Fetcher;
import io.tickyard.extract.fetch.SliceFile;
import io.tickyard.extract.recount.KeptRows;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.springframework.stereotype.Component;

/**
 * Runs an extraction into a table: plan, fetch into staging, commit. Nothing is locked while it fetches, so a sync whose
 * table has changed by then works its holes out again, and fetches only what that adds.
 */
@Component
final class TableExtraction {

    /** How often a sync plans again because another program committed first. */
    private static final int MOST_LOST_RACES = 5;

    private final Tables tables;
    private final TableWriter writer;
    private final ExtractPlanner planner;
    private final Fetcher fetcher;
    private final Reconciler reconciler;
    private final Clock clock;

    TableExtraction(
            Tables tables,
            TableWriter writer,
            ExtractPlanner planner,
            Fetcher fetcher,
            Reconciler reconciler,
            Clock clock) {
        this.tables = tables;
        this.writer = writer;
        this.planner = planner;
        this.fetcher = fetcher;
        this.reconciler = reconciler;
        this.clock = clock;
    }

    Outcome run(ExtractRun given) throws IOException, InterruptedException {
        TableOutput output = given.output();
        Commit decided =
                writer.decided(output.table(), output.mode(), given.job().id()).orElse(null);
        if (decided == null) {
            writer.check(output, Extraction.columns(given.asked().query()), given.metadata());
            return write(planner.begin(given));
        } else if (!decided.replayed() || !ExtractPlanner.hasPlanned(given)) {
            return sealed(given, decided);
        }
        // An earlier run made the commit, and staging still has all that the report needs.
        ExtractPlanner.Planning planning = planner.begin(given);
        ExtractRun run = planning.run();
        ExtractPlan plan = planning.stored().orElse(null);
        return plan == null
                ? sealed(given, decided)
                : new TableReport(tables).of(run, plan, fetch(run, plan, tables.coverage(output.table())), decided);
    }

    private static Outcome sealed(ExtractRun run, Commit commit) throws IOException {
        return new Outcome(Outputs.seal(run.job(), commit, run.metadata(), null), List.of(), null);
    }

    private Outcome write(ExtractPlanner.Planning planning) throws IOException, InterruptedException {
        ExtractRun run = planning.run();
        Set<String> moved = new HashSet<>();
        for (int lostRaces = 0; lostRaces <= MOST_LOST_RACES; ) {
            ExtractPlanner.Revision revision = planning.revise(moved);
            ExtractPlan plan = revision.plan();
            Fetcher.StagedFetch fetched = fetch(run, plan, revision.before().ceding(plan.ceded()));
            FetchSummary found = fetched.findings();
            new FetchReport(run.asked(), plan.readUntil(), found, fetched.anomalies(), revision.before(), Set.of())
                    .failIfAllRefused();
            PriceBases bases = revision.holes().bases();
            // A new day may have brought a split.
            if (bases != null && !bases.holdAt(clock.instant())) {
                continue;
            }
            Coverage covered = plan.coverage(found, fetched.withRejects(), revision.holes(), revision.unsettledFrom());
            Optional<Reconciler.Reconciled> settled = reconciler.reconcile(run, revision, fetched, covered, moved);
            if (settled.isEmpty()) {
                continue;
            }
            TableReport.remember(run, planning.nameWarnings(revision, covered, found), fetched, settled.get());
            try {
                Commit commit = commit(run, revision, fetched, settled.get());
                revision.alpaca().kept().save();
                return new TableReport(tables).of(run, plan, fetched, commit);
            } catch (Load.Outdated e) {
                // The service's own writers take turns, so one of them always gets on.
                lostRaces += e.raced() ? 1 : 0;
            }
        }
        throw TableWriter.contended(run.output().table());
    }

    private Fetcher.StagedFetch fetch(ExtractRun run, ExtractPlan plan, Coverage table)
            throws IOException, InterruptedException {
        Query query = run.asked().query();
        TimeCells cells = writer.cells(run.output(), Extraction.columns(query), run.metadata());
        SliceFile.SliceFormat form = new SliceFile.SliceFormat(
                Objects.requireNonNullElse(run.output().compression(), Compression.ZSTD), cells);
        return fetcher.fetch(
                run.job(),
                run.from().settings(),
                query,
                plan.plan(),
                form,
                run.awaited(plan.plannedAt(), table),
                run.progress());
    }

    private Commit commit(
            ExtractRun run,
            ExtractPlanner.Revision revision,
            Fetcher.StagedFetch fetched,
            Reconciler.Reconciled settled)
            throws InterruptedException {
        Query query = run.asked().query();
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
        if (count > 0
                && (kind.hasVersions() || (kind.key().isPresent() && run.asked().isSync()))) {
            // A merger comes with the holes of both of its parties, and an article in each of its versions.
            Dataset<Row> distinct = fetcher.distinct(fetched, kind);
            rows = new Rows.Computed(distinct);
            count = distinct.count();
        }
        Placement placement = revision.holes().placement();
        Load.Claim claim = new Load.Claim(
                count,
                placement == null ? settled.coverage() : placement.attribution().complete(settled.coverage()),
                run.asked().members() != null,
                revision.holes().assumed(),
                revision.unsettledFrom(),
                kept,
                TimeRange.nanos(clock.instant()));
        return writer.write(
                Load.ofJob(run.output(), rows, run.metadata(), run.job().id(), claim)
                        .unattended(run.job().unattended()));
    }
}
