package io.tickyard.imports;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.Outputs;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.uploads.Form;
import io.tickyard.uploads.InputPreview;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.Uploads;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts an import, from a form or a JSON body. */
@RestController
class ImportController implements Intake<ImportRequest> {
    private static final String ROUTE = "/jobs/import";

    private final SourceJobs sources;
    private final Uploads uploads;
    private final Outputs outputs;

    ImportController(SourceJobs sources, Uploads uploads, Outputs outputs) {
        this.sources = sources;
        this.uploads = uploads;
        this.outputs = outputs;
    }

    @PostMapping(path = ROUTE, consumes = MediaType.APPLICATION_JSON_VALUE)
    DeferredResult<ResponseEntity<Object>> importRows(
            @RequestBody ImportRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(required = false) @Nullable String dryRun,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException, InterruptedException {
        return sources.answer(check(request, null, key), wait, dryRun);
    }

    @PostMapping(
            path = {ROUTE, ROUTE + "/upload"},
            consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    DeferredResult<ResponseEntity<Object>> importForm(
            HttpServletRequest http,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(required = false) @Nullable String dryRun,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException, InterruptedException {
        Form form = uploads.form(http);
        SourceJobs.Checked order = check(form.request(ImportRequest.class), form, key);
        return sources.answer(order, wait, dryRun);
    }

    @Override
    public Set<String> types() {
        return Set.of(ImportJob.TYPE);
    }

    @Override
    public Class<ImportRequest> body() {
        return ImportRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, ImportRequest request) {
        return check(request, null, null).reads();
    }

    @Override
    public Submission prepare(String type, ImportRequest request, @Nullable String key) {
        return sources.prepare(check(request, null, key));
    }

    private SourceJobs.Checked check(ImportRequest request, @Nullable Form form, @Nullable String key) {
        checkOutput(
                Objects.requireNonNullElse(request.output(), OutputRequest.DEFAULT),
                Import.check(request).orElse(null));
        return new SourceJobs.Checked(
                ImportJob.TYPE,
                request,
                request,
                form,
                key,
                source -> {
                    Import.check(request, source);
                    return request.resolved(source, request.schema(), request.output());
                },
                (source, scratch) -> {
                    Import read = Import.of(request, source);
                    outputs.resolve(request.output(), SparkSchemas.columns(read.schema()));
                    return InputPreview.of(source, request.records(), read.roles(), read.rows(), read.warnings());
                });
    }

    /** Without a schema, what an output says about columns has to wait until the job knows them. */
    private void checkOutput(OutputRequest output, @Nullable StructType schema) {
        if (schema != null) {
            outputs.resolve(output, SparkSchemas.columns(schema));
            return;
        }
        outputs.resolve(
                new OutputRequest(
                        output.format(),
                        output.compression(),
                        null,
                        null,
                        output.maxRecordsPerFile(),
                        output.header(),
                        output.table(),
                        output.mode(),
                        null,
                        output.refetch()),
                List.of());
    }
}
