package io.tickyard.simulator;

import java.util.Optional;
import java.util.function.Predicate;

/** A handle on an injected fault. */
public final class Injection {
    private final Fault fault;
    private final Predicate<ReceivedRequest> filter;
    private final int period;
    private long remaining;
    private long matched;
    private int fired;

    Injection(Fault fault, Predicate<ReceivedRequest> filter, int period, long times) {
        this.fault = fault;
        this.filter = filter;
        this.period = period;
        this.remaining = times;
    }

    /** Returns how many requests the fault has struck. */
    public synchronized int fired() {
        return fired;
    }

    /** Stops the fault from striking again. */
    public synchronized void clear() {
        remaining = 0;
    }

    synchronized Optional<Fault> offer(ReceivedRequest request) {
        if (remaining == 0 || !filter.test(request) || ++matched % period != 0) {
            return Optional.empty();
        }
        remaining--;
        fired++;
        return Optional.of(fault);
    }
}
