package io.tickyard.candles;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.Reading;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.StoredFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Runs a candles job: from the input as it is stored if that will do, and else after a sort. */
@Component
final class CandleJob implements JobKind {
    static final String TYPE = "candles";

    private static final Logger LOG = LoggerFactory.getLogger(CandleJob.class);
    private static final List<String> INHERITED = List.of("feed", "currency", "location");

    private final SourceJobs sources;
    private final CandleOutput output;
    private final SparkEngine spark;
    private final ObjectMapper json;

    CandleJob(SourceJobs sources, CandleOutput output, SparkEngine spark, ObjectMapper json) {
        this.sources = sources;
        this.output = output;
        this.spark = spark;
        this.json = json;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        CandleRequest request = json.readValue(job.request(), CandleRequest.class);
        Recipe recipe = Recipe.parse(request, null);
        OutputRequest destination = output.resolve(recipe, request.output());
        Optional<Outcome.Result> settled = output.settled(job, destination);
        if (settled.isPresent()) {
            return new Outcome(settled.get(), List.of(), null);
        }
        ReadOptions options = ReadOptions.of(request);
        Source source = sources.open(job, request);
        InputColumns columns = new InputColumns(source, source.columns(), options, recipe);
        Candles.Plan plan = recipe.plan(columns, request.zone() == null ? null : options.zone());
        Order order = new Order(job, request, destination, source, columns, plan);
        Optional<List<Batches.Source>> ordered = source.inOrder(columns.fields());
        if (ordered.isPresent()) {
            try {
                return write(order, Candles.ofOrdered(spark, ordered.get(), columns, plan), null);
            } catch (StoredFields.Unfit e) {
                LOG.debug("The input of job {} is out of order or has malformed rows, and is read again", job.id());
            }
        }
        Reading reading = source.read(columns.fields());
        return write(
                order,
                Candles.ofAny(spark, reading, columns, plan, job.staging().folder("sorted")),
                reading);
    }

    /** One run of a job, understood. */
    private record Order(
            JobContext job,
            CandleRequest request,
            OutputRequest destination,
            Source source,
            InputColumns columns,
            Candles.Plan plan) {}

    /** @param reading null if the input needed no parsing */
    private Outcome write(Order order, Candles candles, @Nullable Reading reading)
            throws IOException, InterruptedException {
        JobContext job = order.job;
        Candles.Plan plan = order.plan;
        List<Warning> warnings = new ArrayList<>(reading == null ? List.of() : reading.check());
        plan.recipe().check(candles.kind(), plan.zone());
        Outcome.Result result = output.write(job, candles, plan.recipe(), order.destination, metadata(order), () -> {
            Candles.Totals unused = candles.totals();
            return reading == null ? null : reading.writeRejects(job.result());
        });
        Account account = new Account(plan, order.columns, candles.totals());
        account.symbols().writeTo(job.result());
        warnings.addAll(account.warnings());
        account.partialPeriods(candles.kind(), order.source).ifPresent(warnings::add);
        if (order.request.zone() != null
                && !plan.zone().equals(ReadOptions.of(order.request).zone())) {
            warnings.add(new Warning(
                    WarningCode.ZONE_IGNORED,
                    "MOMENT is the exchange's wall-clock time and is never shifted, so zone had no effect."));
        }
        if (Recipe.mayMeanMonths(order.request.width())) {
            warnings.add(new Warning(
                    WarningCode.WIDTH_AMBIGUOUS,
                    "The width " + order.request.width() + " was read as minutes. For months, write mo, as in 1mo."));
        }
        return new Outcome(result, warnings, null);
    }

    private static Map<String, String> metadata(Order order) {
        Candles.Plan plan = order.plan;
        Map<String, String> metadata = new HashMap<>(order.source.metadata());
        metadata.keySet().retainAll(INHERITED);
        if (plan.bars() && order.source.metadata().containsKey("adjustment")) {
            metadata.put("adjustment", order.source.metadata().get("adjustment"));
        }
        metadata.put("source", SourceJobs.origin(order.job, order.source));
        metadata.put("dataset", TYPE);
        Recipe recipe = plan.recipe();
        metadata.put(
                recipe.every() == null ? "timeframe" : "every",
                String.valueOf(recipe.every() == null ? recipe.width() : recipe.every()));
        if (!recipe.session().isAll()) {
            metadata.put("session", recipe.session().toString());
        }
        metadata.put("zone", Account.name(plan.session().zone()));
        return metadata;
    }
}
