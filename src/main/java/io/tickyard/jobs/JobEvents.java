package io.tickyard.jobs;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** Streams a job as server-sent events. Each stream has a thread, so a slow reader holds up no other. */
@Component
final class JobEvents {
    private static final int MOST_STREAMS = 500;
    private static final long LOOK_MILLIS = 250;
    private static final int LOOKS_BETWEEN_KEEP_ALIVES = 20;

    private final Jobs jobs;
    private final JobWatch watch;
    private final Semaphore streams = new Semaphore(MOST_STREAMS);

    JobEvents(Jobs jobs, JobWatch watch) {
        this.jobs = jobs;
        this.watch = watch;
    }

    SseEmitter open(String id, boolean summary) {
        JobView first = jobs.get(id);
        if (!streams.tryAcquire()) {
            throw new TickyardException(
                    ErrorCode.QUEUE_FULL, MOST_STREAMS + " event streams are open. Poll the job, or try again later.");
        }
        SseEmitter events = new SseEmitter(0L);
        Threads.daemon("job-events", () -> follow(first.id(), summary, events)).start();
        return events;
    }

    private void follow(String id, boolean summary, SseEmitter events) {
        CompletableFuture<Boolean> end = watch.watch(id);
        try {
            JobView sent = null;
            for (int looks = 1; ; looks++) {
                boolean last = end.isDone();
                JobView job = jobs.get(id);
                if (!job.equals(sent)) {
                    String name = job.state().hasEnded() ? "end" : "progress";
                    events.send(SseEmitter.event().name(name).data(job.shown(summary), MediaType.APPLICATION_JSON));
                    sent = job;
                } else if (looks % LOOKS_BETWEEN_KEEP_ALIVES == 0) {
                    events.send(SseEmitter.event().comment(""));
                }
                if (last || job.state().hasEnded()) {
                    break;
                }
                Thread.sleep(LOOK_MILLIS);
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            // The reader has gone, or the job has been deleted. Either way there is nobody or nothing to tell.
        } finally {
            end.cancel(false);
            streams.release();
            events.complete();
        }
    }
}
