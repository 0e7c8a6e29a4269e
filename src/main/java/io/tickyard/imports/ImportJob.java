package io.tickyard.imports;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.Ranges;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Runs an import. The whole input is checked before a row is published, so a failure leaves a table as it was. */
@Component
final class ImportJob implements JobKind {
    static final String TYPE = "import";

    private final SourceJobs sources;
    private final Outputs outputs;
    private final ObjectMapper json;

    ImportJob(SourceJobs sources, Outputs outputs, ObjectMapper json) {
        this.sources = sources;
        this.outputs = outputs;
        this.json = json;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        ImportRequest request = json.readValue(job.request(), ImportRequest.class);
        Optional<Outcome.Result> settled = outputs.settled(job, request.output());
        if (settled.isPresent()) {
            return new Outcome(settled.get(), List.of(), null);
        }
        RowSource source = sources.open(job, request);
        Import read = Import.of(request, source);
        List<Warning> warnings = new ArrayList<>(source.doubts(symbol -> true, Ranges.ALL));
        Rows rows = read.rows();

        OutputRequest output = outputs.resolve(request.output(), rows.columns());
        Publisher.Check check = () -> {
            warnings.addAll(read.warnings());
            return read.reading().writeRejects(job.result());
        };

        // Rows with other columns are no longer the dataset that they came from.
        boolean asTheyWere = request.schema() == null
                && request.kind() == null
                && ReadOptions.of(request).columns().isEmpty();
        Map<String, String> metadata = new HashMap<>(asTheyWere ? source.metadata() : Map.of());
        metadata.put("source", SourceJobs.origin(job, source));
        // Days and weeks are counted off in it when the rows are resampled.
        read.zone()
                .filter(zone -> request.zone() != null || !zone.equals(ZoneOffset.UTC))
                .ifPresent(zone -> metadata.put("zone", zone.getId()));

        Outcome.Result result = outputs.write(job, rows, output, metadata, check);
        if (result.rows() == 0 && output.table() == null) {
            warnings.add(new Warning(WarningCode.NO_ROWS, "The input has columns, but no rows."));
        }
        return new Outcome(
                result,
                warnings,
                request.resolved(
                        source,
                        Objects.requireNonNullElse(
                                request.schema(), rows.schema().asNullable().toDDL()),
                        output));
    }
}
