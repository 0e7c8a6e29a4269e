package io.tickyard.read.rows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outcome;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.iceberg.Snapshot;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The rows of a job that wrote to a table, at the job's snapshot. Those of a sync are all that it asked for, fetched by it
 * or not; those of any other job are the ones that it added.
 */
@Component
public final class WrittenRows {
    private final Jobs jobs;
    private final Tables tables;
    private final SymbolLookup names;
    private final ObjectMapper json;

    WrittenRows(Jobs jobs, Tables tables, SymbolLookup names, ObjectMapper json) {
        this.jobs = jobs;
        this.tables = tables;
        this.names = names;
        this.json = json;
    }

    /** Empty for a job that wrote to no table. */
    public Optional<OpenSnapshot> open(JobView job) throws IOException {
        Outcome.Result result = job.result();
        if (result == null || !result.wroteToTable()) {
            return Optional.empty();
        }
        StoredResult unused = jobs.result(job.id());
        TableName table = new TableName(Objects.requireNonNull(result.table()));
        return Optional.of(tables.open(table, result.snapshotId() == null ? null : Long.valueOf(result.snapshotId()))
                .orElseThrow(() -> new TickyardException(
                        ErrorCode.RESULT_EXPIRED,
                        "The snapshot of job " + job.id()
                                + " has expired, or its table was dropped. Today's rows are at "
                                + TableView.path(table.text()) + "/rows.")));
    }

    /** The rows of one symbol, or with null of all that the job has. */
    public TableRead read(JobView job, OpenSnapshot table, @Nullable String symbol, long limit) throws IOException {
        Outcome.Result result = Objects.requireNonNull(job.result());
        JsonNode request = json.readTree(job.request());
        boolean sync = request.at("/output/mode").asText().equals(WriteMode.SYNC.label());
        List<String> asked = new ArrayList<>();
        if (sync && request.has("universe")) {
            asked.addAll(jobs.result(job.id()).symbols());
            List.copyOf(asked).forEach(ticker -> asked.addAll(table.coverage().aliasesOf(ticker)));
        } else if (sync) {
            request.path("symbols").forEach(name -> asked.add(name.asText()));
        }
        boolean none = result.snapshotId() == null
                || Boolean.TRUE.equals(result.ignored())
                || (symbol != null && !asked.isEmpty() && !asked.contains(symbol));

        long commit = table.snapshot().map(Snapshot::sequenceNumber).orElse(0L);
        Read read = Read.of(
                        table,
                        null,
                        sync ? request.path("start").asText() : null,
                        sync ? request.path("end").asText() : null,
                        Folds.NONE,
                        job.createdAt())
                .giving(null, none ? 0 : limit, false)
                .of(symbol == null ? asked : List.of(symbol))
                .asOf(sync && !request.has("universe") ? request.path("asof").asText() : "");
        return new TableRead(
                table, read, names.ofSync(table, read), file -> sync || file.dataSequenceNumber() == commit, Map.of());
    }
}
