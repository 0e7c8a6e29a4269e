package io.tickyard.simulator;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Injects faults into requests that are past the keys and the rate limit.
 *
 * <p>A request is offered to the injections in the order they were made, and those after the one that fires do not
 * count it. A filter runs on a network thread and must not block.
 */
public final class Faults {
    private final List<Injection> injections = new CopyOnWriteArrayList<>();
    private final List<Hold> holds = new CopyOnWriteArrayList<>();

    Faults() {}

    /** Strikes the next {@code requests} requests. */
    public Injection next(int requests, Fault fault) {
        return next(requests, fault, request -> true);
    }

    public Injection next(int requests, Fault fault, Predicate<ReceivedRequest> filter) {
        return add(new Injection(fault, filter, 1, positive("requests", requests)));
    }

    /** Strikes requests number {@code period}, twice {@code period} and so on, until cleared. */
    public Injection every(int period, Fault fault) {
        return every(period, fault, request -> true);
    }

    public Injection every(int period, Fault fault, Predicate<ReceivedRequest> filter) {
        return add(new Injection(fault, filter, positive("period", period), Long.MAX_VALUE));
    }

    /** Strikes every request until cleared. */
    public Injection always(Fault fault) {
        return every(1, fault);
    }

    public Injection always(Fault fault, Predicate<ReceivedRequest> filter) {
        return every(1, fault, filter);
    }

    /** Keeps every reply back until the hold is closed. */
    public Hold hold() {
        return hold(request -> true);
    }

    public Hold hold(Predicate<ReceivedRequest> filter) {
        Hold hold = new Hold(filter);
        holds.add(hold);
        return hold;
    }

    /** Clears every injection, and closes every hold. */
    public void clear() {
        injections.clear();
        holds.forEach(Hold::close);
        holds.clear();
    }

    /** Completes once nothing holds the reply to this request. */
    public Mono<Void> release(ReceivedRequest request) {
        return Flux.fromIterable(holds).concatMap(hold -> hold.release(request)).then();
    }

    public Optional<Fault> strike(ReceivedRequest request) {
        for (Injection injection : injections) {
            Optional<Fault> fault = injection.offer(request);
            if (fault.isPresent()) {
                return fault;
            }
        }
        return Optional.empty();
    }

    private Injection add(Injection injection) {
        injections.add(injection);
        return injection;
    }

    private static int positive(String name, int value) {
        if (value < 1) {
            throw new IllegalArgumentException(name + " must be at least 1: " + value);
        }
        return value;
    }
}
