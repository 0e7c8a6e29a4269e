package io.tickyard.extract.fetch;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import io.tickyard.alpaca.AlpacaCalendar;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.TaskChannel;
import io.tickyard.engine.write.RecordVersions;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.screen.Anomalies;
import io.tickyard.extract.screen.AwaitedDays;
import io.tickyard.extract.screen.ScreenSummary;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.jobs.JobContext;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.RejectsFile;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Has Spark fetch a plan's slices into staging. */
@Component
public final class Fetcher {
    private static final long MOST_PAGES_A_CLUSTER_TASK = 1000;

    private static final int MOST_CHANGES_OF_BASIS = 3;

    private final SparkEngine spark;

    /**
     * A plan's rows, whole, in staging.
     *
     * @param withRejects the numbers of the slices that have a file of malformed records
     */
    public record StagedFetch(
            StagedRows rows,
            FetchSummary findings,
            Anomalies anomalies,
            SortedSet<Integer> withRejects,
            Map<String, Rows.Fetched.Extent> extents) {

        public Manifest.@Nullable File rejects(JobContext job) throws IOException {
            return RejectsFile.join(
                    job.staging(),
                    withRejects.stream().map(SliceFile::rejectsName).toList(),
                    findings.malformed(),
                    job.result());
        }
    }

    Fetcher(SparkEngine spark) {
        this.spark = spark;
    }

    public StagedFetch fetch(
            JobContext job,
            AlpacaSettings settings,
            Query query,
            FetchPlan plan,
            SliceFile.SliceFormat form,
            AwaitedDays awaited,
            ExtractProgress progress)
            throws IOException, InterruptedException {
        AlpacaClient client = AlpacaClient.of(settings).serving(query.dataset());
        progress.planned(plan.requests(), new Forecast(client, plan));
        // Slices are about equal, and dealt in turn, so what is left after a crash is spread evenly too.
        List<List<Slice>> hands = SparkEngine.deal(plan.slices(), tasks(plan, client));
        FetchTask task = new FetchTask(
                UUID.randomUUID().toString(),
                settings,
                // Each slice has its own symbols.
                query.withSymbols(List.of()),
                job.staging(),
                form,
                Math.min(hands.size(), spark.cores()));
        List<FetchTask.FetchedSlices> results =
                onOneBasis(job, task, hands, new BasisProbe(client, progress.planning(), query), awaited, progress);
        FetchSummary beforehand = new FetchSummary(0, 0, Map.of(), plan.refused(), true);
        return new StagedFetch(
                new StagedRows(job.staging(), stagedFiles(job.staging(), plan), ColumnSpec.of(query.columns())),
                FetchSummary.sum(
                        Stream.concat(Stream.of(beforehand), results.stream().map(FetchTask.FetchedSlices::findings))
                                .toList()),
                anomalies(settings, query, plan, results, awaited, progress),
                results.stream()
                        .flatMap(result -> result.withRejects().stream())
                        .collect(Collectors.toCollection(TreeSet::new)),
                results.stream()
                        .flatMap(result -> result.extents().entrySet().stream())
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The fetched rows, with one version of each record. */
    public Dataset<Row> distinct(StagedFetch fetched, RecordKind kind) {
        return RecordVersions.latest(DataFrames.of(spark, fetched.rows), kind);
    }

    /** Adjusted prices can change while a job runs, or before it is resumed. Such a symbol's slices are fetched again. */
    private List<FetchTask.FetchedSlices> onOneBasis(
            JobContext job,
            FetchTask task,
            List<List<Slice>> hands,
            BasisProbe probe,
            AwaitedDays awaited,
            ExtractProgress progress)
            throws IOException, InterruptedException {
        for (int changes = 0; changes <= MOST_CHANGES_OF_BASIS; changes++) {
            List<FetchTask.FetchedSlices> results = run(job.id(), task, hands, progress);
            Map<String, Boolean> moved =
                    probe.ask(BasisProbe.inRequests(screened(results).witnesses(progress.begun(), awaited.since())));
            if (!moved.containsValue(true)) {
                return results;
            }
            for (Slice slice : Iterables.concat(hands)) {
                if (slice.symbols().stream().anyMatch(symbol -> moved.getOrDefault(symbol, false))) {
                    job.staging().delete(SliceFile.rowsName(slice.index()));
                }
            }
        }
        throw new TickyardException(
                ErrorCode.ALPACA_BAD_REPLY,
                "Alpaca's adjusted prices kept changing while they were being fetched. Retry later.");
    }

    private static ScreenSummary screened(List<FetchTask.FetchedSlices> results) {
        return ScreenSummary.sum(
                results.stream().map(FetchTask.FetchedSlices::screened).toList());
    }

    /** Alpaca's calendar is asked only about a gap, which may be a closure that the rules do not know. */
    private static Anomalies anomalies(
            AlpacaSettings settings,
            Query query,
            FetchPlan plan,
            List<FetchTask.FetchedSlices> results,
            AwaitedDays awaited,
            ExtractProgress progress)
            throws InterruptedException {
        ScreenSummary seen = screened(results);
        Supplier<Map<String, Ranges>> fetched = Suppliers.memoize(() -> ExtractPlan.ranges(plan.slices()));
        TradingDays days = TradingDays.of(query);
        Anomalies byRules = seen.judge(days, fetched, awaited);
        Optional<TimeRange> gaps = byRules.span();

        return gaps.isEmpty() || days.market() == AssetClass.CRYPTO
                ? byRules
                : seen.judge(
                        days.by(AlpacaCalendar.orRules(settings, gaps.get(), progress.planning())), fetched, awaited);
    }

    /**
     * One task for each core. A cluster has no slots to spare for other jobs, so there a task is also kept to about half
     * a minute of the rate limit, after which its slot may go to another job.
     */
    private int tasks(FetchPlan plan, AlpacaClient client) {
        long rate = client.budget().status().requestsPerMinute();
        long pagesEach = Math.max(1, Math.min(rate / spark.cores() / 2, MOST_PAGES_A_CLUSTER_TASK));
        long wanted = spark.isCluster() ? Math.max(spark.cores(), plan.requests() / pagesEach) : spark.cores();
        return (int) Math.min(wanted, plan.slices().size());
    }

    /** The first task to meet a lasting failure stops the others, which could otherwise run for hours. */
    private List<FetchTask.FetchedSlices> run(
            String group, FetchTask task, List<List<Slice>> hands, ExtractProgress progress)
            throws InterruptedException {
        AtomicReference<TickyardException> reported = new AtomicReference<>();
        List<FetchTask.FetchedSlices> results;
        try (TaskChannel.Subscription ignored =
                TaskChannel.listen(task.topic(), TaskProgress.TaskReport.class, report -> {
                    progress.heard(report);
                    if (report.failure() != null && reported.compareAndSet(null, report.failure())) {
                        spark.cancel(group);
                    }
                })) {
            results = spark.map(hands, task);
        } catch (TickyardException e) {
            throw Objects.requireNonNullElse(reported.get(), e);
        }
        for (FetchTask.FetchedSlices result : results) {
            if (result.failure() != null) {
                throw result.failure();
            }
        }
        return results;
    }

    private List<Folder.Entry> stagedFiles(Folder staging, FetchPlan plan) throws IOException {
        Set<String> names = plan.slices().stream()
                .map(slice -> SliceFile.rowsName(slice.index()))
                .collect(Collectors.toSet());
        List<Folder.Entry> files = staging.list().stream()
                .filter(file -> names.contains(file.name()))
                .toList();
        if (files.size() != names.size()) {
            throw new TickyardException(
                    spark.isCluster() ? ErrorCode.WAREHOUSE_NOT_SHARED : ErrorCode.STORAGE_FAILED,
                    "Only " + files.size() + " of " + names.size() + " fetched partitions are in " + staging
                            + ". The service and every Spark executor must see the same tickyard.warehouse.");
        }
        return files;
    }
}
