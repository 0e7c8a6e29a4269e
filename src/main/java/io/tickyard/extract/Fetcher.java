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
        List<List<Slice>> hands = deal(plan.slices(), spark.cores());
        FetchTask task =
                new FetchTask(UUID.randomUUID().toString(), settings, query, job.staging(), compression, hands.size());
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

    /** One task for each core, each slice going to the task with the least work so far. */
    private static List<List<Slice>> deal(List<Slice> slices, int cores) {
        List<List<Slice>> hands = new ArrayList<>();
        double[] pages = new double[Math.min(cores, slices.size())];
        for (Slice slice : slices) {
            int lightest = 0;
            for (int hand = 1; hand < pages.length; hand++) {
                lightest = pages[hand] < pages[lightest] ? hand : lightest;
            }
            if (lightest == hands.size()) {
                hands.add(new ArrayList<>());
            }
            hands.get(lightest).add(slice);
            pages[lightest] += Plan.requests(slice);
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

    private static List<Folder.Entry> stagedFiles(Folder staging, Plan plan) throws IOException {
        Set<String> names = plan.slices().stream()
                .map(slice -> SliceFile.rowsName(slice.index()))
                .collect(Collectors.toSet());
        List<Folder.Entry> files = staging.list().stream()
                .filter(file -> names.contains(file.name()))
                .toList();
        if (files.size() != names.size()) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FAILED,
                    "Only " + files.size() + " of " + names.size() + " fetched partitions are in " + staging
                            + ". The service and every Spark executor must see the same tickyard.warehouse.");
        }
        return files;
    }
}
