package io.tickyard.candles;

import io.tickyard.jobs.Intake;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.uploads.Form;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.Uploads;
import io.tickyard.uploads.market.MarketFields;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts a candles job, from a JSON body or a form. */
@RestController
class CandleController implements Intake<CandleRequest> {
    private static final String ROUTE = "/jobs/candles";
    private static final String CONFIG = "config";

    private final SourceJobs sources;
    private final Uploads uploads;
    private final CandleOutput output;
    private final CandleJob job;

    CandleController(SourceJobs sources, Uploads uploads, CandleOutput output, CandleJob job) {
        this.job = job;
        this.sources = sources;
        this.uploads = uploads;
        this.output = output;
    }

    @PostMapping(path = ROUTE, consumes = MediaType.APPLICATION_JSON_VALUE)
    DeferredResult<ResponseEntity<Object>> buildCandles(
            @RequestBody CandleRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(required = false) @Nullable String dryRun,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException, InterruptedException {
        return sources.answer(check(request, null, null, key), wait, dryRun);
    }

    @PostMapping(
            path = {ROUTE, ROUTE + "/upload"},
            consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    DeferredResult<ResponseEntity<Object>> buildCandlesFromForm(
            HttpServletRequest http,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(required = false) @Nullable String dryRun,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException, InterruptedException {
        Form form = uploads.form(http, CONFIG);
        Map<String, String> config = form.text(CONFIG).map(ClassicConfig::parse).orElse(null);
        SourceJobs.Checked order = check(form.request(CandleRequest.class), config, form, key);
        return sources.answer(order, wait, dryRun);
    }

    @Override
    public Set<String> types() {
        return Set.of(CandleJob.TYPE);
    }

    @Override
    public Class<CandleRequest> body() {
        return CandleRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, CandleRequest request) {
        return check(request, null, null, null).reads();
    }

    @Override
    public Submission prepare(String type, CandleRequest request, @Nullable String key) {
        return sources.prepare(check(request, null, null, key));
    }

    private SourceJobs.Checked check(
            CandleRequest request, @Nullable Map<String, String> config, @Nullable Form form, @Nullable String key) {
        Recipe recipe = Recipe.parse(request, config);
        OutputRequest destination = output.resolve(recipe, request.output());
        return new SourceJobs.Checked(
                CandleJob.TYPE,
                Arrays.asList(request, config),
                request,
                form,
                key,
                source -> {
                    MarketFields.ofHeader(source, recipe.asked(request))
                            .ifPresent(found -> recipe.plan(new InputColumns(source, found, recipe), request, null));
                    return recipe.toRequest(request, source.name(), destination);
                },
                (source, scratch) -> job.preview(request, recipe, source, scratch));
    }
}
