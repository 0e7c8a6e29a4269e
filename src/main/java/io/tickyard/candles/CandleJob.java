package io.tickyard.candles;

import static org.apache.spark.sql.functions.col;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.InputPreview;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.market.MarketFields;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.UnfitRows;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
        RowSource source = sources.open(job, request);
        InputColumns columns = new InputColumns(source, MarketFields.of(source, recipe.asked(request)), recipe);
        CandlePlan plan = plan(recipe, columns, request);
        Order order = new Order(job, request, destination, source, columns, plan);
        Optional<List<Batches.Source>> ordered = source.inOrder(columns.fields());
        if (ordered.isPresent()) {
            try {
                InputBars bars = columns.found().holdsBarsOfAWidth()
                        ? InputBars.of(
                                ordered.get().stream()
                                        .<Batches.Source>map(
                                                part -> () -> part.open().map(BarTimes::keys))
                                        .toList(),
                                columns,
                                plan,
                                request)
                        : null;
                if (bars == null || bars.check().times().repeats() == 0) {
                    return write(order, Candles.ofOrdered(spark, ordered.get(), columns, plan), bars, null);
                }
            } catch (UnfitRows e) {
                LOG.debug("The input of job {} is out of order or has malformed rows, and is read again", job.id());
            }
        }
        InputRows reading = source.read(columns.allFields());
        InputBars bars = check(reading, columns, plan, request);
        InputRows once = bars == null ? reading : bars.check().once(reading);
        return write(
                order, Candles.ofAny(spark, once, columns, plan, job.staging().folder("sorted")), bars, reading);
    }

    private static CandlePlan plan(Recipe recipe, InputColumns columns, CandleRequest request)
            throws IOException, InterruptedException {
        if (!recipe.followsOffsets(columns, request)) {
            return recipe.plan(columns, request, null);
        }
        ZoneId shown = columns.found()
                .zone(columns.holdsBars() && !recipe.asked(request).intraday());
        return recipe.plan(columns, request, shown.equals(ZoneOffset.UTC) ? null : shown);
    }

    /** Fails if the input's bars do not fit the candles. Null if it has no bars of a width. */
    private static @Nullable InputBars check(
            InputRows reading, InputColumns columns, CandlePlan plan, CandleRequest request)
            throws IOException, InterruptedException {
        if (!columns.found().holdsBarsOfAWidth()) {
            return null;
        }
        List<Batches.Source> keys = reading.sortedKeys();
        List<Warning> unused = reading.check();
        return InputBars.of(keys, columns, plan, request);
    }

    /** One run of a job, understood. */
    private record Order(
            JobContext job,
            CandleRequest request,
            OutputRequest destination,
            RowSource source,
            InputColumns columns,
            CandlePlan plan) {}

    /** @param reading null if the input needed no parsing */
    private Outcome write(Order order, Candles candles, @Nullable InputBars bars, @Nullable InputRows reading)
            throws IOException, InterruptedException {
        JobContext job = order.job;
        CandlePlan plan = order.plan;
        List<Warning> warnings = new ArrayList<>(reading == null ? List.of() : reading.check());

        Outcome.Result result = output.write(job, candles, plan.recipe(), order.destination, metadata(order), () -> {
            Candles.Totals unused = candles.totals();
            return reading == null ? null : reading.writeRejects(job.result());
        });
        CandleReport account = new CandleReport(plan, order.columns, candles.totals());
        account.symbols().writeTo(job.result());
        warnings.addAll(account.warnings(reading));
        warnings.addAll(bars == null ? List.of() : bars.check().warnings());
        account.partialPeriods(bars == null ? order.columns.kind() : bars.kind(), order.source)
                .ifPresent(warnings::add);
        warnings.addAll(misreadings(order.request, plan));
        warnings.addAll(order.source.doubts(
                plan.recipe().symbols().compile(), plan.recipe().window().dates(plan.session())));
        return new Outcome(result, warnings, null);
    }

    private static List<Warning> misreadings(CandleRequest request, CandlePlan plan) {
        List<Warning> warnings = new ArrayList<>();
        if (request.zone() != null
                && !plan.zone().equals(ReadOptions.of(request).zone())) {
            warnings.add(new Warning(
                    WarningCode.ZONE_IGNORED,
                    "MOMENT is the exchange's wall-clock time and is never shifted, so zone had no effect."));
        }
        if (Recipe.mayMeanMonths(request.width())) {
            warnings.add(new Warning(
                    WarningCode.WIDTH_AMBIGUOUS,
                    "The width " + request.width() + " was read as minutes. For months, write mo, as in 1mo."));
        }
        return warnings;
    }

    /** Makes the candles of a dry run's records for their warnings, and shows the trades or bars as they were read. */
    InputPreview preview(CandleRequest request, Recipe recipe, RowSource source, Folder scratch)
            throws IOException, InterruptedException {
        InputColumns columns = new InputColumns(source, MarketFields.of(source, recipe.asked(request)), recipe);
        CandlePlan plan = plan(recipe, columns, request);
        InputRows reading = source.read(columns.allFields());
        InputBars bars = check(reading, columns, plan, request);
        InputRows once = bars == null ? reading : bars.check().once(reading);
        Candles candles = Candles.ofAny(spark, once, columns, plan, scratch.folder("sorted"));
        List<Warning> warnings = new ArrayList<>(reading.check());

        warnings.addAll(new CandleReport(plan, columns, candles.totals()).warnings(reading));
        warnings.addAll(bars == null ? List.of() : bars.check().warnings());
        warnings.addAll(misreadings(request, plan));
        Dataset<Row> rows = reading.rows()
                .drop(columns.allFields().stream()
                        .skip(columns.fields().size())
                        .map(Field::name)
                        .toArray(String[]::new))
                .withColumn("time", DataFrames.timestamp(col("time")));
        return InputPreview.of(
                source,
                plan.bars() ? RecordKind.BARS : RecordKind.TRADES,
                Field.roles(columns.fields()),
                rows.drop("time_ns"),
                warnings);
    }

    private static Map<String, String> metadata(Order order) {
        CandlePlan plan = order.plan;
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
        metadata.put("zone", CandleReport.name(plan.session().zone()));
        return metadata;
    }
}
