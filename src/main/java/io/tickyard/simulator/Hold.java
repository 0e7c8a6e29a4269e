package io.tickyard.simulator;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Keeps replies back until it is closed, so that a test can act while a request is certain to be in flight. */
public final class Hold implements AutoCloseable {
    private final Predicate<ReceivedRequest> filter;
    private final Sinks.Empty<Void> end = Sinks.empty();
    private final AtomicInteger waiting = new AtomicInteger();

    Hold(Predicate<ReceivedRequest> filter) {
        this.filter = filter;
    }

    /** Returns how many replies it is keeping back. */
    public int waiting() {
        return waiting.get();
    }

    /** Sends those replies, and keeps no more back. */
    @Override
    public synchronized void close() {
        end.emitEmpty(Sinks.EmitFailureHandler.FAIL_FAST);
    }

    Mono<Void> release(ReceivedRequest request) {
        return filter.test(request)
                ? end.asMono().doFirst(waiting::incrementAndGet).doFinally(signal -> waiting.decrementAndGet())
                : Mono.empty();
    }
}
