package io.tickyard.audit;

import io.tickyard.errors.TickyardException;
import io.tickyard.extract.Refetcher;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Submission;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.webhooks.Webhooks;
import java.time.Clock;
import java.time.Instant;
import java.util.Set;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.util.PropertyUtil;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts an audit. */
@RestController
class AuditController implements Intake<AuditRequest> {

    /** An audit of a table up to this size may use the lanes of short jobs. */
    private static final long MOST_BYTES_OF_A_SMALL_JOB = 16 << 20;

    private final Jobs jobs;
    private final JobReplies replies;
    private final Tables tables;
    private final Refetcher refetcher;
    private final Upstream upstream;
    private final Webhooks webhooks;
    private final Clock clock;

    AuditController(
            Jobs jobs,
            JobReplies replies,
            Tables tables,
            Refetcher refetcher,
            Upstream upstream,
            Webhooks webhooks,
            Clock clock) {
        this.jobs = jobs;
        this.replies = replies;
        this.tables = tables;
        this.refetcher = refetcher;
        this.upstream = upstream;
        this.webhooks = webhooks;
        this.clock = clock;
    }

    @PostMapping("/jobs/audit")
    DeferredResult<ResponseEntity<Object>> audit(
            @RequestBody AuditRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key) {
        return replies.started(wait, () -> jobs.submit(prepare(AuditJob.TYPE, request, key)));
    }

    @Override
    public Set<String> types() {
        return Set.of(AuditJob.TYPE);
    }

    @Override
    public Class<AuditRequest> body() {
        return AuditRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, AuditRequest request) {
        request.check(clock.instant());
        return Set.of(request.tableName());
    }

    @Override
    public Submission prepare(String type, AuditRequest request, @Nullable String key) {
        Instant now = clock.instant();
        request.check(now);
        try (OpenSnapshot open = tables.open(request.tableName())) {
            Audited table = Audited.of(open, request, upstream.source(), now);
            table.symbols(request);
            if (request.repairs()) {
                refetcher.check(open.name(), table.requireOrigin());
            }
            if (request.isOfLatest() && !open.keepsCoverage()) {
                throw TickyardException.invalid(
                        "latest: no extraction has written table " + open.name() + ". Give a start, such as -2d.");
            }
            long bytes = open.snapshot()
                    .map(snapshot ->
                            PropertyUtil.propertyAsLong(snapshot.summary(), SnapshotSummary.TOTAL_FILE_SIZE_PROP, 0))
                    .orElse(0L);
            String source = RowKind.of(open.table()).source();
            return new Submission(
                            type,
                            source.isEmpty() ? upstream.source() : source,
                            request,
                            request.resolved(table.subject().days(), now),
                            bytes <= MOST_BYTES_OF_A_SMALL_JOB && !request.repairs(),
                            key)
                    .notifying(webhooks.named(request.webhooks()));
        }
    }
}
