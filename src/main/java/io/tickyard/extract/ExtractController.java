package io.tickyard.extract;

import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.StartsJob;
import io.tickyard.jobs.Submission;
import io.tickyard.market.Choices;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.Tables;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.List;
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

/** The routes that start an extraction. {@link ExtractDocument} describes them. */
@RestController
@RequestMapping("/jobs")
@Tag(name = ExtractDocument.TAG, description = "Fetch a dataset from Alpaca")
class ExtractController {
    private final Jobs jobs;
    private final JobReplies replies;
    private final Upstream upstream;
    private final Estimator estimator;
    private final Tables tables;
    private final Clock clock;

    ExtractController(
            Jobs jobs, JobReplies replies, Upstream upstream, Estimator estimator, Tables tables, Clock clock) {
        this.jobs = jobs;
        this.replies = replies;
        this.upstream = upstream;
        this.estimator = estimator;
        this.tables = tables;
        this.clock = clock;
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
    @StartsJob
    DeferredResult<ResponseEntity<Object>> extract(
            @RequestBody ExtractRequest request,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait,
            @Parameter(description = "Only estimate the work; make no job") @RequestParam(required = false) @Nullable
                    String dryRun,
            @Parameter(description = Submission.IDEMPOTENCY)
                    @RequestHeader(name = "Idempotency-Key", required = false)
                    @Nullable
                    String key,
            HttpServletRequest http)
            throws InterruptedException {
        String route = (String) http.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        RecordKind kind = RecordKind.ofLabel(route.substring(route.lastIndexOf('/') + 1));
        Extraction extraction = Extraction.parse(kind, request, clock.instant());
        estimator.refuseIfHuge(extraction.query());
        // A repeat must get its job back, even one that has made the table. The job itself checks again.
        if (key == null) {
            extraction
                    .table()
                    .ifPresent(output -> tables.check(
                            output, Extraction.columns(extraction.query()), extraction.metadata(upstream.source())));
        }
        // A bare ?dryRun means true: starting hours of work is not the safe reading.
        if (dryRun != null
                && (dryRun.isEmpty()
                        || Choices.parse("dryRun", dryRun, List.of("true", "false"))
                                .equals("true"))) {
            DeferredResult<ResponseEntity<Object>> estimate = new DeferredResult<>();
            estimate.setResult(ResponseEntity.ok(estimator.estimate(extraction)));
            return estimate;
        }
        return replies.started(
                wait,
                () -> jobs.submit(new Submission(
                        kind.label(),
                        upstream.source(),
                        request,
                        extraction.toSubmission(),
                        estimator.isSmall(extraction),
                        key)));
    }
}
