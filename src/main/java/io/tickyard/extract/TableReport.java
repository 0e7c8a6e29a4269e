package io.tickyard.extract;

import com.google.common.collect.Maps;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.fetch.Fetcher;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.jobs.DoubtWarnings;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Says what an extraction into a table has done, in the same words if the job is resumed after its commit. */
record TableReport(Tables tables) {
    private static final String WARNINGS = "warnings.json";
    private static final String KEPT = "kept.json";

    /** By symbol, where a sync has left the table's rows as they were. */
    record Kept(Map<String, Ranges> ranges) {}

    static Map<String, Ranges> kept(JobContext job) throws IOException {
        return job.staging().readJson(KEPT, Kept.class).map(Kept::ranges).orElse(Map.of());
    }

    /** Once the commit is made these cannot be found again, and a crash may come before they are reported. */
    static void remember(
            ExtractRun run, List<Outcome.Warning> warnings, Fetcher.StagedFetch fetched, Reconciler.Reconciled settled)
            throws IOException {
        run.job().staging().writeJson(WARNINGS, warnings);
        Map<String, Ranges> kept = new HashMap<>(settled.kept());
        fetched.findings().refused().keySet().forEach(symbol -> kept.put(symbol, Ranges.ALL));
        run.job().staging().writeJson(KEPT, new Kept(kept));
    }

    Outcome of(ExtractRun run, ExtractPlan plan, Fetcher.StagedFetch fetched, Commit commit) throws IOException {
        JobContext job = run.job();
        Coverage coverage =
                run.asked().isSync() || run.asked().members() != null ? tables.coverage(commit.table()) : Coverage.NONE;
        Map<String, Ranges> kept = Maps.filterKeys(
                kept(job), symbol -> !fetched.findings().refused().containsKey(symbol));
        FetchReport report = new FetchReport(
                run.asked(),
                plan.readUntil(),
                fetched.findings(),
                fetched.anomalies().beside(kept),
                coverage,
                new TreeSet<>(kept.keySet()));
        report.symbols().writeTo(job.result());
        List<Outcome.Warning> warnings = new ArrayList<>(report.warnings());
        job.staging().readJson(WARNINGS, Outcome.Warning[].class).map(List::of).ifPresent(warnings::addAll);
        if (commit.counts().overlapping() > 0) {
            warnings.add(new Outcome.Warning(
                    WarningCode.ROWS_OVERLAP,
                    "Table " + commit.table() + " already had "
                            + commit.counts().overlapping()
                            + " rows of these symbols in this range, and may now hold them twice. The same request"
                            + " with output.mode sync leaves each once."));
        }
        warnings.addAll(standing(run, warnings));
        Extraction read = run.asked().until(plan.readUntil());
        return new Outcome(
                Outputs.seal(job, commit, read.metadata(job.source()), fetched.rejects(job)),
                warnings,
                read.toRequest());
    }

    /** The table's doubts of the asked rows that the job has not told of. An impossible bar is told of once, as nothing is lacking. */
    private List<Outcome.Warning> standing(ExtractRun run, List<Outcome.Warning> told) {
        Query query = run.asked().query();
        try (OpenSnapshot table = tables.open(run.output().table(), null).orElse(null)) {
            return table == null || run.only() != null
                    ? List.of()
                    : DoubtWarnings.of(
                                    table,
                                    query.symbols(),
                                    run.asked().isSync() ? Ranges.of(query.range()) : Ranges.ALL)
                            .stream()
                            .filter(doubt -> run.asked().isSync()
                                    ? doubt.code() != WarningCode.BARS_INCONSISTENT
                                    : doubt.code() == WarningCode.ADJUSTMENT_DOUBTFUL)
                            .filter(doubt -> told.stream().noneMatch(warning -> warning.code() == doubt.code()))
                            .toList();
        }
    }
}
