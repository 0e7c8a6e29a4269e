package io.tickyard.upkeep;

import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Takes maintenance. Its route names the table in the path, and a schedule's step in the body. */
@Component
final class MaintenanceIntake extends Intake<MaintenanceRequest> {
    private final Tables tables;
    private final Maintenance maintenance;

    MaintenanceIntake(Tables tables, Maintenance maintenance) {
        super(MaintenanceRequest.class, MaintenanceJob.TYPE);
        this.tables = tables;
        this.maintenance = maintenance;
    }

    @Override
    public String path(String type) {
        return "/tables/{name}/maintenance";
    }

    @Override
    protected Set<TableName> reads(String type, MaintenanceRequest request) {
        request.resolve(request.ownTable());
        return Set.of(request.ownTable());
    }

    @Override
    protected Submission prepare(JobOrder<MaintenanceRequest> order) {
        MaintenanceRequest request = order.request();
        String name = order.path().get("name");
        TableName table = name == null ? request.ownTable() : TableName.parse("table", name);
        String source = RowKind.of(tables.load(table)).source();
        MaintenanceRequest resolved = request.resolve(table);
        if (resolved.snapshotId() != null) {
            maintenance.requireSnapshot(table, resolved.snapshot());
        }
        boolean small = !MaintenanceRequest.COMPACT.equals(resolved.operation());
        // The resolved request stands for the body too, since only it names the table.
        return new Submission(order.type(), source, resolved, resolved, small, order.idempotencyKey());
    }
}
