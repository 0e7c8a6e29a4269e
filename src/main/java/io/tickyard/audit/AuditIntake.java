package io.tickyard.audit;

import io.tickyard.errors.TickyardException;
import io.tickyard.extract.Refetcher;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.Submission;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.time.Clock;
import java.time.Instant;
import java.util.Set;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.util.PropertyUtil;
import org.springframework.stereotype.Component;

/** Takes audits. */
@Component
final class AuditIntake extends Intake<AuditRequest> {

    /** An audit of a table up to this size may use the lanes of short jobs. */
    private static final long MOST_BYTES_OF_A_SMALL_JOB = 16 << 20;

    private final Tables tables;
    private final Refetcher refetcher;
    private final Upstream upstream;
    private final Clock clock;

    AuditIntake(Tables tables, Refetcher refetcher, Upstream upstream, Clock clock) {
        super(AuditRequest.class, AuditJob.TYPE);
        this.tables = tables;
        this.refetcher = refetcher;
        this.upstream = upstream;
        this.clock = clock;
    }

    @Override
    protected Set<TableName> reads(String type, AuditRequest request) {
        request.check(clock.instant());
        return Set.of(request.tableName());
    }

    @Override
    protected Submission prepare(JobOrder<AuditRequest> order) {
        AuditRequest request = order.request();
        Instant now = clock.instant();
        request.check(now);
        try (OpenSnapshot open = tables.open(request.tableName())) {
            AuditedTable table = AuditedTable.of(open, request, upstream.source(), now);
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
            return order.submission(
                    source.isEmpty() ? upstream.source() : source,
                    request.resolved(table.subject().days(), now),
                    bytes <= MOST_BYTES_OF_A_SMALL_JOB && !request.repairs());
        }
    }
}
