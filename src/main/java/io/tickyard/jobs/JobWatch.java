package io.tickyard.jobs;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Tells those who wait for a job that it has ended, or that the service is stopping and they should go. */
@Component
final class JobWatch {
    private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();
    private volatile boolean stopping;

    private record Watcher(String jobId, CompletableFuture<Boolean> signal) {}

    /** Completes on the job's next end. Completing or cancelling it from outside ends the watch. */
    CompletableFuture<Boolean> watch(String jobId) {
        Watcher watcher = new Watcher(jobId, new CompletableFuture<>());
        watchers.add(watcher);
        var unused = watcher.signal.whenComplete((ended, failure) -> watchers.remove(watcher));
        if (stopping) {
            watcher.signal.complete(false);
        }
        return watcher.signal;
    }

    void ended(String jobId) {
        watchers.stream()
                .filter(watcher -> watcher.jobId.equals(jobId))
                .forEach(watcher -> watcher.signal.complete(true));
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        stopping = true;
        watchers.forEach(watcher -> watcher.signal.complete(false));
    }
}
