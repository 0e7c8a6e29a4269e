package io.tickyard.upkeep;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Runs one maintenance operation on one table. Each can safely be run again after a crash. */
@Component
final class MaintenanceJob implements JobKind {
    static final String TYPE = "maintenance";

    private final Maintenance maintenance;
    private final Tables tables;
    private final ObjectMapper json;

    MaintenanceJob(Maintenance maintenance, Tables tables, ObjectMapper json) {
        this.maintenance = maintenance;
        this.tables = tables;
        this.json = json;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        MaintenanceRequest request = json.readValue(job.request(), MaintenanceRequest.class);
        TableName table = new TableName(Objects.requireNonNull(request.table()));
        Map<String, Long> counts = switch (Objects.requireNonNull(request.operation())) {
            case MaintenanceRequest.COMPACT -> maintenance.compact(table);
            case MaintenanceRequest.EXPIRE ->
                maintenance.expireSnapshots(table, request.age(), Objects.requireNonNull(request.retainLast()));
            case MaintenanceRequest.ORPHANS -> maintenance.removeOrphanFiles(table, request.age());
            case MaintenanceRequest.MANIFESTS -> maintenance.rewriteManifests(table);
            case MaintenanceRequest.ROLLBACK -> {
                maintenance.rollBack(table, request.snapshot(), job.id());
                yield Map.of();
            }
            default -> throw new IllegalStateException("No operation " + request.operation());
        };
        StoredResult.sealWithoutRows(job.result(), Map.of("source", job.source()), null);
        String snapshot = TableView.idOf(tables.load(table).currentSnapshot());
        return new Outcome(Outcome.Result.ofMaintenance(table, snapshot, counts), List.of(), null);
    }
}
