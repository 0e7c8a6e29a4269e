package io.tickyard.jobs;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Durations;
import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.async.DeferredResult;

/** Answers with a job, at once or after {@code ?wait=}. A caller that waits holds no thread. */
@Component
public final class JobReplies {

    private static final Duration LONGEST_WAIT = Duration.ofHours(1);

    private final Jobs jobs;

    private final Executor executor;

    JobReplies(Jobs jobs, @Qualifier("applicationTaskExecutor") Executor executor) {
        this.jobs = jobs;

        this.executor = executor;
    }

    /** Checks {@code wait}, then starts a job: 202, or 200 if the caller waited and the job has ended. */
    public DeferredResult<ResponseEntity<Object>> started(@Nullable String wait, Supplier<JobView> start) {
        return answer(
                wait,
                start,
                job -> ResponseEntity.status(
                                wait != null && job.state().hasEnded() ? HttpStatus.OK : HttpStatus.ACCEPTED)
                        .location(URI.create(JobView.path(job.id())))
                        .contentType(MediaType.APPLICATION_JSON)
                        .body(job));
    }

    DeferredResult<ResponseEntity<Object>> polled(@Nullable String wait, String id, boolean summary) {
        return answer(wait, () -> jobs.get(id), job -> ResponseEntity.ok(job.shown(summary)));
    }

    /** Reads a {@code wait}. */
    public static Duration patience(String wait) {
        Duration patience = Durations.parse("wait", wait, ChronoUnit.SECONDS);
        if (patience.compareTo(LONGEST_WAIT) > 0) {
            throw TickyardException.invalid("wait", wait, "use at most 1h, and ask again");
        }
        return patience;
    }

    private DeferredResult<ResponseEntity<Object>> answer(
            @Nullable String wait, Supplier<JobView> find, Function<JobView, ResponseEntity<Object>> reply) {
        Duration patience = wait == null ? Duration.ZERO : patience(wait);
        JobView job = find.get();
        DeferredResult<ResponseEntity<Object>> answer = new DeferredResult<>(0L);
        if (patience.isZero() || job.state().hasEnded()) {
            answer.setResult(reply.apply(job));
            return answer;
        }
        CompletableFuture<Boolean> signal = jobs.ending(job.id(), patience);
        answer.onCompletion(() -> signal.cancel(false));
        var unused = signal.thenApplyAsync(ended -> answer.setResult(reply.apply(jobs.get(job.id()))), executor)
                .exceptionally(failure -> answer.setErrorResult(TickyardException.from(failure)));

        return answer;
    }
}
