package io.tickyard.extract;

import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.extract.fetch.Fetcher;
import io.tickyard.extract.fetch.SliceFile;
import io.tickyard.extract.screen.AwaitedDays;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.springframework.stereotype.Component;

/** Runs an extraction into files: plan, fetch into staging, publish. A resumed job reads the same slices. */
@Component
final class FileExtraction {
    private final ExtractPlanner planner;
    private final Fetcher fetcher;
    private final Publisher publisher;

    FileExtraction(ExtractPlanner planner, Fetcher fetcher, Publisher publisher) {
        this.planner = planner;
        this.fetcher = fetcher;
        this.publisher = publisher;
    }

    Outcome run(ExtractRun given) throws IOException, InterruptedException {
        JobContext job = given.job();
        ExtractPlanner.Planning planning = planner.begin(given);
        ExtractPlan plan = planning.stored().isPresent()
                ? planning.stored().get()
                : planning.revise(Set.of()).plan();
        Extraction listed = planning.run().asked();
        Extraction read = listed.until(plan.readUntil());
        Fetcher.StagedFetch fetched = fetcher.fetch(
                job,
                given.from().settings(),
                read.query(),
                plan.plan(),
                new SliceFile.SliceFormat(read.files().parquet().compression(), null),
                AwaitedDays.NOTHING,
                given.progress());
        FetchReport report = new FetchReport(
                listed,
                plan.readUntil(),
                fetched.findings(),
                fetched.anomalies(),
                Coverage.NONE.ceding(plan.ceded()),
                Set.of());
        report.failIfAllRefused();
        report.symbols().writeTo(job.result());
        return new Outcome(Outcome.Result.of(publish(job, read, fetched)), report.warnings(), read.toRequest());
    }

    private Manifest publish(JobContext job, Extraction read, Fetcher.StagedFetch fetched)
            throws IOException, InterruptedException {
        Manifest.File rejects = fetched.rejects(job);
        Publisher.Publication files = new Publisher.Publication(
                job.result(), output(read, fetched), read.metadata(job.source()), () -> rejects);
        RecordKind kind = read.query().dataset().kind();
        long rows = fetched.findings().rows();
        // An article that is edited while it is read can come in two slices.
        Dataset<Row> distinct = kind.hasVersions() && rows > 0 ? fetcher.distinct(fetched, kind) : null;
        long expected = distinct == null ? rows : distinct.count();
        Manifest manifest = distinct == null
                ? publisher.publish(fetched.rows(), files)
                : publisher.publish(new Rows.Computed(distinct), files);
        if (manifest.rows() != expected) {
            throw new IllegalStateException("Fetched " + expected + " rows, but published " + manifest.rows());
        }
        return manifest;
    }

    /** Slices follow each other in order, so a sort is needed only where Alpaca's own order was another. */
    private static FileOutput output(Extraction extraction, Fetcher.StagedFetch fetched) {
        FileOutput output = extraction.files();
        if (fetched.findings().inOrder()) {
            return output;
        }

        return new FileOutput(
                output.encoding(),
                output.layout().thenSortBy(extraction.query().dataset().kind().order()));
    }
}
