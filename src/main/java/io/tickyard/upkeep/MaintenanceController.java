package io.tickyard.upkeep;

import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.webhooks.Webhooks;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts maintenance. */
@RestController
class MaintenanceController implements Intake<MaintenanceRequest> {
    private final Jobs jobs;
    private final JobReplies replies;
    private final Tables tables;
    private final Maintenance maintenance;
    private final Webhooks webhooks;

    MaintenanceController(Jobs jobs, JobReplies replies, Tables tables, Maintenance maintenance, Webhooks webhooks) {
        this.jobs = jobs;
        this.replies = replies;
        this.tables = tables;
        this.maintenance = maintenance;
        this.webhooks = webhooks;
    }

    @PostMapping("/tables/{name}/maintenance")
    DeferredResult<ResponseEntity<Object>> maintainTable(
            @PathVariable String name,
            @RequestBody MaintenanceRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key) {
        Submission submission = prepare(TableName.parse("table", name), request, key);
        return replies.started(wait, () -> jobs.submit(submission));
    }

    @Override
    public Set<String> types() {
        return Set.of(MaintenanceJob.TYPE);
    }

    @Override
    public Class<MaintenanceRequest> body() {
        return MaintenanceRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, MaintenanceRequest request) {
        request.resolve(request.ownTable());
        return Set.of(request.ownTable());
    }

    @Override
    public Submission prepare(String type, MaintenanceRequest request, @Nullable String key) {
        return prepare(request.ownTable(), request, key);
    }

    private Submission prepare(TableName table, MaintenanceRequest request, @Nullable String key) {
        String source = RowKind.of(tables.load(table)).source();
        MaintenanceRequest resolved = request.resolve(table);
        if (resolved.snapshotId() != null) {
            maintenance.requireSnapshot(table, resolved.snapshot());
        }
        boolean small = !MaintenanceRequest.COMPACT.equals(resolved.operation());
        // The resolved request stands for the body too, since only it names the table.
        return new Submission(MaintenanceJob.TYPE, source, resolved, resolved, small, key)
                .notifying(webhooks.named(request.webhooks()));
    }
}
