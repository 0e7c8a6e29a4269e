package io.tickyard.query;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that made it, unless that thread closes it in time. No interrupt of its own outlasts it. */
final class Deadline implements AutoCloseable {
    private final Thread worker = Thread.currentThread();
    private final CompletableFuture<Boolean> alarm = new CompletableFuture<>();
    private boolean closed;
    private boolean passed;

    Deadline(Duration limit, Runnable alsoStop) {
        var unused = alarm.completeOnTimeout(true, limit.toMillis(), TimeUnit.MILLISECONDS)
                .thenRun(() -> pass(alsoStop));
    }

    private synchronized void pass(Runnable alsoStop) {
        if (!closed) {
            passed = true;
            worker.interrupt();
            alsoStop.run();
        }
    }

    synchronized boolean hasPassed() {
        return passed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        alarm.cancel(false);
        if (passed) {
            boolean unused = Thread.interrupted();
        }
    }
}
