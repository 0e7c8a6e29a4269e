package io.tickyard.extract;

import io.tickyard.engine.write.TableWriter;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.Submission;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.TableName;
import java.time.Clock;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Takes extractions, with a type for each kind of record. */
@Component
final class ExtractIntake extends Intake<ExtractRequest> implements Intake.WithDryRun<ExtractRequest> {
    private final Upstream upstream;
    private final Estimator estimator;
    private final TableWriter tables;
    private final Clock clock;

    ExtractIntake(Upstream upstream, Estimator estimator, TableWriter tables, Clock clock) {
        super(
                ExtractRequest.class,
                Stream.of(RecordKind.values()).map(RecordKind::label).toArray(String[]::new));
        this.upstream = upstream;
        this.estimator = estimator;
        this.tables = tables;
        this.clock = clock;
    }

    @Override
    protected Set<TableName> reads(String type, ExtractRequest request) {
        parse(type, request);
        return Set.of();
    }

    @Override
    protected Submission prepare(JobOrder<ExtractRequest> order) {
        Extraction extraction = check(order);
        return order.submission(upstream.source(), extraction.toSubmission(), estimator.isSmall(extraction));
    }

    @Override
    public Object dryRun(JobOrder<ExtractRequest> order) throws InterruptedException {
        return estimator.estimate(check(order));
    }

    private Extraction parse(String type, ExtractRequest request) {
        Extraction extraction = Extraction.parse(RecordKind.ofLabel(type), request, clock.instant());
        estimator.refuseIfHuge(extraction.query());
        return extraction;
    }

    private Extraction check(JobOrder<ExtractRequest> order) {
        Extraction extraction = parse(order.type(), order.request());
        // A repeat must get its job back, even one that has made the table. The job itself checks again.
        if (order.idempotencyKey() == null) {
            extraction
                    .table()
                    .ifPresent(output -> tables.check(
                            output, Extraction.columns(extraction.query()), extraction.metadata(upstream.source())));
        }
        return extraction;
    }
}
