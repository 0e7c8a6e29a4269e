package io.tickyard.extract;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.Publisher;
import io.tickyard.storage.tables.TableOutput;
import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Runs an extraction: plan, fetch into staging, publish. The plan is stored, so a resumed job reads the same slices. */
@Component
final class ExtractJob implements JobKind {
    private static final String PLAN = "plan.json";

    private final Upstream upstream;
    private final Estimator estimator;
    private final Fetcher fetcher;
    private final Publisher publisher;
    private final TableExtraction tables;
    private final ObjectMapper json;
    private final Clock clock;

    record StoredPlan(long readUntil, FetchPlan plan) {}

    ExtractJob(
            Upstream upstream,
            Estimator estimator,
            Fetcher fetcher,
            Publisher publisher,
            TableExtraction tables,
            ObjectMapper json,
            Clock clock) {
        this.upstream = upstream;
        this.estimator = estimator;
        this.fetcher = fetcher;
        this.publisher = publisher;
        this.tables = tables;
        this.json = json;
        this.clock = clock;
    }

    @Override
    public Set<String> types() {
        return Stream.of(RecordKind.values()).map(RecordKind::label).collect(Collectors.toSet());
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        return run(job, upstream);
    }

    Outcome run(JobContext job, Upstream from) throws IOException, InterruptedException {
        if (!job.source().equals(from.source())) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "This job reads from " + job.source() + ", but the service now reads from " + from.source()
                            + ". The demo needs its own tickyard.data-dir.");
        }
        Extraction asked = Extraction.parse(
                RecordKind.ofLabel(job.type()), json.readValue(job.request(), ExtractRequest.class), clock.instant());
        ExtractProgress progress = new ExtractProgress(job.earlier());
        job.showProgress().accept(progress);
        Optional<TableOutput> table = asked.table();
        if (table.isPresent()) {
            return tables.run(new TableExtraction.Run(job, from, asked, table.get(), progress));
        }

        StoredPlan stored = plan(job, AlpacaClient.of(from.settings()), asked, progress);
        Extraction read = asked.until(stored.readUntil);
        Fetcher.Fetched fetched = fetcher.fetch(
                job,
                from.settings(),
                read.query(),
                stored.plan,
                new SliceFile.Form(read.files().parquet().compression(), null),
                progress);
        Shortfalls shortfalls = new Shortfalls(asked.query(), stored.readUntil, fetched.findings());
        shortfalls.failIfAllRefused();

        shortfalls.symbols().writeTo(job.result());
        Manifest manifest = publisher.publish(
                fetched.rows(),
                new Publisher.Publication(
                        job.result(), output(read, fetched), read.metadata(job.source()), fetched.rejects(job)));
        if (manifest.rows() != fetched.findings().rows()) {
            throw new IllegalStateException(
                    "Fetched " + fetched.findings().rows() + " rows, but published " + manifest.rows());
        }
        return new Outcome(Outcome.Result.of(manifest), shortfalls.warnings(), read.toRequest());
    }

    private StoredPlan plan(JobContext job, AlpacaClient client, Extraction asked, ExtractProgress progress)
            throws IOException, InterruptedException {
        Optional<StoredPlan> earlier = job.staging().readJson(PLAN, StoredPlan.class);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        // Slices without their plan belong to some other cut of the range.
        job.staging().delete();
        Planner planner = new Planner(client, progress.planning(), clock.instant());
        long end = planner.readableEnd(asked.query());
        FetchPlan plan = end < asked.query().range().start()
                ? FetchPlan.EMPTY
                : planner.plan(asked.until(end).query(), Integer.MAX_VALUE);
        estimator.refuseIfOver(plan.requests());
        StoredPlan stored = new StoredPlan(end, plan);
        job.staging().writeJson(PLAN, stored);
        return stored;
    }

    /** Slices follow each other in order, so a sort is needed only where Alpaca's own order was another. */
    private static FileOutput output(Extraction extraction, Fetcher.Fetched fetched) {
        FileOutput output = extraction.files();
        if (fetched.findings().inOrder()) {
            return output;
        }

        return new FileOutput(
                output.encoding(),
                output.layout().thenSortBy(extraction.query().dataset().kind().order()));
    }
}
