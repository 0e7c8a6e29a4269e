package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Slice;
import io.tickyard.connector.planning.Plan;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.market.Query;
import io.tickyard.platform.SparkEngine;
import io.tickyard.platform.TaskChannel;
import io.tickyard.results.Compression;
import io.tickyard.results.Folder;
import io.tickyard.results.StagedRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Has Spark fetch a plan's slices into staging. */
@Component
final class Fetcher {
    private static final long MOST_PAGES_A_CLUSTER_TASK = 1000;

    private final SparkEngine spark;

    /**
     * A plan's rows, whole, in staging.
     *
     * @param rejectFiles in the order of the plan
     */
    record Fetched(StagedRows rows, Findings findings, List<String> rejectFiles) {}

    Fetcher(SparkEngine spark) {
        this.spark = spark;
    }

    Fetched fetch(
            JobContext job,
            AlpacaSettings settings,
            Query query,
            Plan plan,
            Compression compression,
            ExtractProgress progress)
            throws IOException, InterruptedException {
        progress.planned(plan.requests(), new Forecast(AlpacaClient.of(settings), plan));
        List<List<Slice>> hands = deal(plan.slices(), tasks(plan, settings));
        FetchTask task = new FetchTask(
                UUID.randomUUID().toString(),
                settings,
                query,
                job.staging(),
                compression,
                Math.min(hands.size(), spark.cores()));
        List<FetchTask.Result> results = run(job.id(), task, hands, progress);
        Findings beforehand = new Findings(0, 0, Map.of(), plan.refused(), true);
        return new Fetched(
                new StagedRows(job.staging(), stagedFiles(job.staging(), plan), Extraction.columns(query)),
                Findings.sum(
                        Stream.concat(Stream.of(beforehand), results.stream().map(FetchTask.Result::findings))
                                .toList()),
                results.stream()
                        .flatMap(result -> result.withRejects().stream())
                        .sorted()
                        .map(SliceFile::rejectsName)
                        .toList());
    }

    /**
     * One task for each core. A cluster has no slots to spare for other jobs, so there a task is also kept to about half
     * a minute of the rate limit, after which its slot may go to another job.
     */
    private int tasks(Plan plan, AlpacaSettings settings) {
        long rate = AlpacaClient.of(settings).budget().status().requestsPerMinute();
        long pagesEach = Math.max(1, Math.min(rate / spark.cores() / 2, MOST_PAGES_A_CLUSTER_TASK));
        long wanted = spark.isCluster() ? Math.max(spark.cores(), plan.requests() / pagesEach) : spark.cores();
        return (int) Math.min(wanted, plan.slices().size());
    }

    /** Slices are about equal, and dealt in turn, so what is left after a crash is spread evenly too. */
    private static List<List<Slice>> deal(List<Slice> slices, int tasks) {
        List<List<Slice>> hands =
                Stream.<List<Slice>>generate(ArrayList::new).limit(tasks).toList();
        for (int i = 0; i < slices.size(); i++) {
            hands.get(i % tasks).add(slices.get(i));
        }
        return hands;
    }

    /** The first task to meet a lasting failure stops the others, which could otherwise run for hours. */
    private List<FetchTask.Result> run(String group, FetchTask task, List<List<Slice>> hands, ExtractProgress progress)
            throws InterruptedException {
        AtomicReference<TickyardException> reported = new AtomicReference<>();
        List<FetchTask.Result> results;
        try (TaskChannel.Subscription ignored = TaskChannel.listen(task.topic(), TaskProgress.Report.class, report -> {
            progress.heard(report);
            if (report.failure() != null && reported.compareAndSet(null, report.failure())) {
                spark.cancel(group);
            }
        })) {
            results = spark.map(hands, task);
        } catch (TickyardException e) {
            throw Objects.requireNonNullElse(reported.get(), e);
        }
        for (FetchTask.Result result : results) {
            if (result.failure() != null) {
                throw result.failure();
            }
        }
        return results;
    }

    private List<Folder.Entry> stagedFiles(Folder staging, Plan plan) throws IOException {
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
