package io.tickyard.imports;

import io.tickyard.jobs.JobForm;
import io.tickyard.jobs.Outputs;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.InputPreview;
import io.tickyard.uploads.SourceIntake;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.Uploads;
import java.util.List;
import java.util.Objects;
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
                    outputs.resolve(request.output(), read.rows().columns());
                    return InputPreview.of(source, request.records(), read.roles(), read.frame(), read.warnings());
                });
    }

    /** Without a schema, what an output says about columns has to wait until the job knows them. */
    private void checkOutput(OutputRequest output, @Nullable List<ColumnSpec> columns) {
        if (columns != null) {
            outputs.resolve(output, columns);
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
