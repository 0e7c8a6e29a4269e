package io.tickyard.candles;

import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Encoding;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.StartsJob;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.uploads.Form;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.UploadDocument;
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
@Tag(name = SourceJobs.TAG, description = SourceJobs.TAG_DESCRIPTION)
class CandleController implements Intake<CandleRequest> {
    private static final String ROUTE = "/jobs/candles";
    private static final String CONFIG = "config";

    private final SourceJobs sources;
    private final Uploads uploads;
    private final CandleOutput output;
    private final CandleJob job;

    /** Only describes the form. */
    record CandleForm(
            @Schema(description = SourceJobs.FILE, type = "string", format = "binary")
            String file,

            @Nullable CandleRequest request,

            @Schema(description = "The classic form's XML settings", type = "string", format = "binary") @Nullable
            String config) {}

    CandleController(SourceJobs sources, Uploads uploads, CandleOutput output, CandleJob job) {
        this.job = job;
        this.sources = sources;
        this.uploads = uploads;
        this.output = output;
    }

    @PostMapping(path = ROUTE, consumes = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Build candles from the trades or bars in a file, a job's result or a table")
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = CandleRequest.class),
                        examples =
                                @ExampleObject(
                                        name = "table",
                                        description = "After an extraction of trades into the table trades",
                                        value = "{\"source\": {\"table\": \"trades\"}, \"width\": \"1m\"}")),
                @Content(
                        mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                        schema = @Schema(implementation = CandleForm.class),
                        encoding = @Encoding(name = "request", contentType = MediaType.APPLICATION_JSON_VALUE))
            })
    @StartsJob
    DeferredResult<ResponseEntity<Object>> buildCandles(
            @RequestBody CandleRequest request,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait,
            @Parameter(description = SourceJobs.DRY_RUN) @RequestParam(required = false) @Nullable String dryRun,
            @Parameter(description = Submission.IDEMPOTENCY)
                    @RequestHeader(name = "Idempotency-Key", required = false)
                    @Nullable
                    String key)
            throws IOException, InterruptedException {
        return sources.answer(check(request, null, null, key), wait, dryRun);
    }

    @PostMapping(
            path = {ROUTE, ROUTE + UploadDocument.UPLOAD},
            consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    @Hidden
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
