package io.tickyard.extract;

import io.tickyard.engine.write.TableWriter;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Submission;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.TableName;
import io.tickyard.webhooks.Webhooks;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.HandlerMapping;

/** The routes that start an extraction.  */
@RestController
@RequestMapping("/jobs")
class ExtractController implements Intake<ExtractRequest> {
    private final Jobs jobs;
    private final JobReplies replies;
    private final Upstream upstream;
    private final Estimator estimator;
    private final TableWriter tables;
    private final Clock clock;
    private final Webhooks webhooks;

    ExtractController(
            Jobs jobs,
            JobReplies replies,
            Upstream upstream,
            Estimator estimator,
            TableWriter tables,
            Clock clock,
            Webhooks webhooks) {
        this.jobs = jobs;
        this.replies = replies;
        this.upstream = upstream;
        this.estimator = estimator;
        this.tables = tables;
        this.clock = clock;
        this.webhooks = webhooks;
    }

    @PostMapping({
        "/bars",
        "/trades",
        "/quotes",
        "/auctions",
        "/corporate-actions",
        "/news",
        "/option-contracts",
        "/assets",
        "/calendar"
    })
    DeferredResult<ResponseEntity<Object>> extract(
            @RequestBody ExtractRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(required = false) @Nullable String dryRun,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key,
            HttpServletRequest http)
            throws InterruptedException {
        String route = (String) http.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        String type = route.substring(route.lastIndexOf('/') + 1);
        Extraction extraction = parse(type, request);
        Submission submission = prepare(extraction, request, key);
        if (JobReplies.isDry(dryRun)) {
            return JobReplies.atOnce(estimator.estimate(extraction));
        }

        return replies.started(wait, () -> jobs.submit(submission));
    }

    @Override
    public Set<String> types() {
        return Stream.of(RecordKind.values()).map(RecordKind::label).collect(Collectors.toSet());
    }

    @Override
    public Class<ExtractRequest> body() {
        return ExtractRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, ExtractRequest request) {
        parse(type, request);
        return Set.of();
    }

    @Override
    public Submission prepare(String type, ExtractRequest request, @Nullable String key) {
        return prepare(parse(type, request), request, key);
    }

    private Extraction parse(String type, ExtractRequest request) {
        Extraction extraction = Extraction.parse(RecordKind.ofLabel(type), request, clock.instant());
        estimator.refuseIfHuge(extraction.query());
        return extraction;
    }

    private Submission prepare(Extraction extraction, ExtractRequest request, @Nullable String key) {
        // A repeat must get its job back, even one that has made the table. The job itself checks again.
        if (key == null) {
            extraction
                    .table()
                    .ifPresent(output -> tables.check(
                            output, Extraction.columns(extraction.query()), extraction.metadata(upstream.source())));
        }
        return new Submission(
                        extraction.query().dataset().kind().label(),
                        upstream.source(),
                        request,
                        extraction.toSubmission(),
                        estimator.isSmall(extraction),
                        key)
                .notifying(webhooks.named(request.webhooks()));
    }
}
