package io.tickyard.imports;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.jobs.JobForm;
import io.tickyard.jobs.Outputs;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.InputPreview;
import io.tickyard.uploads.SourceIntake;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.Uploads;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes imports. */
@Component
final class ImportIntake extends SourceIntake<ImportRequest> {
    private final Outputs outputs;

    ImportIntake(SourceJobs sources, Uploads uploads, Outputs outputs) {
        super(ImportRequest.class, ImportJob.TYPE, sources, uploads);
        this.outputs = outputs;
    }

    @Override
    protected Checked check(ImportRequest request, @Nullable JobForm form) {
        checkOutput(
                Objects.requireNonNullElse(request.output(), OutputRequest.DEFAULT),
                Import.check(request).orElse(null));
        return new Checked(
                request,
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
