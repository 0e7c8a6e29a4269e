package io.tickyard.extract;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.HeldRows;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.screen.Awaited;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.extract.sync.TablePlan;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Asked;
import io.tickyard.securities.Securities;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
    private final Listing listing;
    private final SyncRules rules;
    private final Securities securities;
    private final SparkEngine spark;
    private final ObjectMapper json;
    private final Clock clock;

    /** @param ceded as {@link Holes#moved}; a stored plan may lack it */
    record StoredPlan(long readUntil, FetchPlan plan, Map<String, Map<String, Ranges>> ceded) {
        StoredPlan {
            ceded = Objects.requireNonNullElse(ceded, Map.of());
        }
    }

    ExtractJob(
            Upstream upstream,
            Estimator estimator,
            Fetcher fetcher,
            Publisher publisher,
            TableExtraction tables,
            Listing listing,
            SyncRules rules,
            Securities securities,
            SparkEngine spark,
            ObjectMapper json,
            Clock clock) {
        this.upstream = upstream;
        this.estimator = estimator;
        this.fetcher = fetcher;
        this.publisher = publisher;
        this.tables = tables;
        this.listing = listing;
        this.rules = rules;
        this.securities = securities;
        this.spark = spark;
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
            return tables.run(new TableExtraction.Run(job, from, asked, table.get(), progress, null));
        }

        Lookups alpaca = rules.lookups(AlpacaClient.of(from.settings()), progress.planning(), null);
        Extraction listed = listing.of(job, asked, alpaca, progress);
        StoredPlan stored = plan(job, alpaca, listed);
        Extraction read = listed.until(stored.readUntil);
        Fetcher.Fetched fetched = fetcher.fetch(
                job,
                from.settings(),
                read.query(),
                stored.plan,
                new SliceFile.Form(read.files().parquet().compression(), null),
                Awaited.NOTHING,
                progress);
        Shortfalls shortfalls = new Shortfalls(
                listed,
                stored.readUntil,
                fetched.findings(),
                fetched.oddities(),
                Coverage.NONE.ceding(stored.ceded),
                Set.of());
        shortfalls.failIfAllRefused();
        shortfalls.symbols().writeTo(job.result());
        return new Outcome(Outcome.Result.of(publish(job, read, fetched)), shortfalls.warnings(), read.toRequest());
    }

    private StoredPlan plan(JobContext job, Lookups alpaca, Extraction asked) throws IOException, InterruptedException {
        Optional<StoredPlan> earlier = job.staging().readJson(PLAN, StoredPlan.class);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        Listing.emptyStaging(job, asked);
        Planner planner = new Planner(alpaca.client(), alpaca.stats(), clock.instant());
        long end = planner.readableEnd(asked.query());
        Asked whose = listing.asked(asked).orElse(null);
        Holes holes = Holes.whole(
                asked.query(),
                whose == null ? null : securities.place(whose, Coverage.NONE, alpaca.client(), alpaca.stats()),
                end);
        StoredPlan planned = new StoredPlan(
                end, TablePlan.plan(asked.query(), holes.inOrder(), planner, HeldRows.NONE, 0), holes.moved());
        estimator.refuseIfOver(planned.plan.requests());
        job.staging().writeJson(PLAN, planned);
        return planned;
    }

    private Manifest publish(JobContext job, Extraction read, Fetcher.Fetched fetched)
            throws IOException, InterruptedException {
        Manifest.File rejects = fetched.rejects(job);
        Publisher.Publication files = new Publisher.Publication(
                job.result(), output(read, fetched), read.metadata(job.source()), () -> rejects);
        RecordKind kind = read.query().dataset().kind();
        long rows = fetched.findings().rows();
        // An article that is edited while it is read can come in two slices.
        Dataset<Row> distinct = kind.hasVersions() && rows > 0 ? fetched.distinct(spark, kind) : null;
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
