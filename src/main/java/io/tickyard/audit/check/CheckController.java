package io.tickyard.audit.check;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Submission;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.TableName;
import io.tickyard.webhooks.Webhooks;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The route that starts a check. */
@RestController
class CheckController implements Intake<CheckController.CheckRequest> {
    private final Jobs jobs;
    private final JobReplies replies;
    private final Upstream upstream;
    private final Webhooks webhooks;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record CheckRequest(@JsonProperty("notify") @Nullable List<String> webhooks) {
        static final CheckRequest PLAIN = new CheckRequest(null);
    }

    CheckController(Jobs jobs, JobReplies replies, Upstream upstream, Webhooks webhooks) {
        this.jobs = jobs;
        this.replies = replies;
        this.upstream = upstream;
        this.webhooks = webhooks;
    }

    @PostMapping("/jobs/check")
    DeferredResult<ResponseEntity<Object>> check(
            @RequestBody(required = false) @Nullable CheckRequest request,
            @RequestParam(required = false) @Nullable String wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key) {
        return replies.started(
                wait,
                () -> jobs.submit(
                        prepare(CheckJob.TYPE, Objects.requireNonNullElse(request, CheckRequest.PLAIN), key)));
    }

    @Override
    public Set<String> types() {
        return Set.of(CheckJob.TYPE);
    }

    @Override
    public Class<CheckRequest> body() {
        return CheckRequest.class;
    }

    @Override
    public Set<TableName> reads(String type, CheckRequest request) {
        return Set.of();
    }

    @Override
    public Submission prepare(String type, CheckRequest request, @Nullable String key) {
        return new Submission(type, upstream.source(), request, CheckRequest.PLAIN, true, key)
                .notifying(webhooks.named(request.webhooks()));
    }
}
