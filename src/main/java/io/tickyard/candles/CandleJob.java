package io.tickyard.candles;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.Reading;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.SourceJobs;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Runs a candles job: read the trades, sum them, check that the reading was sound, then merge and write. */
@Component
final class CandleJob implements JobKind {
    static final String TYPE = "candles";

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
        TradeColumns columns = TradeColumns.find(source, source.columns(), options, recipe);
        ZoneId asked = request.zone() == null ? columns.usualZone() : options.zone();
        ZoneId zone = columns.hasWallClockTimes() ? ZoneOffset.UTC : asked;

        Reading reading = source.read(columns.fields());
        try (Candles candles = new Candles(spark, columns.select(reading.rows()), recipe, zone)) {
            TradeCounts counts = candles.sum();
            List<Warning> warnings = new ArrayList<>(reading.check());
            Candles.Merged merged = candles.merge(new Merging.Shape(volume(columns, counts), recipe.decimals()));
            Outcome.Result result = output.write(
                    job,
                    merged.rows(),
                    recipe,
                    destination,
                    metadata(job, source, recipe, zone),
                    reading.writeRejects(job.result()));

            Account account = new Account(recipe, zone, counts, merged.yields().get());
            account.symbols().writeTo(job.result());
            warnings.addAll(account.warnings(columns));
            if (request.zone() != null && !zone.equals(asked)) {
                warnings.add(new Warning(
                        WarningCode.ZONE_IGNORED,
                        "MOMENT is the exchange's wall-clock time and is never shifted, so zone had no effect."));
            }
            return new Outcome(result, warnings, null);
        }
    }

    private static Merging.Volume volume(TradeColumns columns, TradeCounts counts) {
        if (!columns.hasSizes()) {
            return Merging.Volume.UNKNOWN;
        }
        return counts.hasWholeVolumes() && !columns.hasFractionalSizes()
                ? Merging.Volume.WHOLE
                : Merging.Volume.FRACTIONAL;
    }

    private static Map<String, String> metadata(JobContext job, Source source, Recipe recipe, ZoneId zone) {
        Map<String, String> metadata = new HashMap<>(source.metadata());
        metadata.keySet().retainAll(INHERITED);
        metadata.put("source", SourceJobs.origin(job, source));
        metadata.put("dataset", TYPE);
        metadata.put("timeframe", recipe.width().toString());
        metadata.put("zone", Account.name(zone));
        return metadata;
    }
}
