package io.tickyard.alpaca;

import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Hands out turns to call Alpaca, within its rate limit and a bound on requests in flight. One budget serves every
 * reader of an account in the process. Readers take turns; within a reader the lowest rank goes first, so that when
 * turns are scarce few partitions are open at a time.
 */
public final class RateBudget {
    private static final int HURRIED_REQUESTS = 5;
    private static final double LATENCY_SMOOTHING = 0.2;
    private static final Comparator<Waiter> NEXT_IN_LINE =
            Comparator.<Waiter>comparingLong(waiter -> waiter.share.lastTurn).thenComparingInt(waiter -> waiter.rank);

    private final int ceiling;
    private final int maxInFlight;
    private final ReentrantLock lock = new ReentrantLock();
    private final Allowance allowance = new Allowance(System.nanoTime());
    private final List<Waiter> waiters = new ArrayList<>();
    private AtomicRateLimiter steadyPace;
    private int inFlight;
    private double latencyNanos = -1;

    /** One reader's place among those who take turns. */
    static final class Share {
        private long turns;
        private long lastTurn;
    }

    /** Leave to make one request. */
    record Turn(long request, long startedAt) {}

    /**
     * The budget as it stands.
     *
     * @param spare requests that could go at once
     * @param latency of recent replies; zero before the first
     */
    public record Status(long requestsPerMinute, long spare, int inFlight, Duration latency) {}

    private record Waiter(Share share, int rank, Condition wake) {}

    RateBudget(int ceiling, int maxInFlight) {
        this.ceiling = ceiling;
        this.maxInFlight = maxInFlight;
        this.steadyPace = pace(ceiling > 0 ? ceiling : allowance.limit());
    }

    /** Waits for a turn, which must be handed back to {@link #finish}. */
    Turn take(Share share, int rank) throws InterruptedException {
        Waiter waiter = new Waiter(share, rank, lock.newCondition());
        lock.lockInterruptibly();
        try {
            waiters.add(waiter);
            for (long wait = waitFor(waiter); wait > 0; wait = waitFor(waiter)) {
                long unused = waiter.wake.awaitNanos(wait);
            }
            long now = System.nanoTime();
            inFlight++;
            share.turns++;
            share.lastTurn = allowance.send(now);
            return new Turn(share.lastTurn, now);
        } finally {
            waiters.remove(waiter);
            wakeNext();
            lock.unlock();
        }
    }

    /**
     * Ends a turn.
     *
     * @param status of the reply; 0 where there was none
     */
    void finish(Turn turn, int status, RateHeaders headers) {
        lock.lock();
        try {
            long now = System.nanoTime();
            long limit = allowance.limit();
            inFlight--;
            if (status == 429) {
                allowance.refused(turn.request, headers, now);
            } else if (status != 0) {
                allowance.answered(turn.request, headers, now);
                long took = now - turn.startedAt;
                latencyNanos = latencyNanos < 0 ? took : latencyNanos + LATENCY_SMOOTHING * (took - latencyNanos);
            }
            if (allowance.limit() != limit) {
                steadyPace = pace(requestsPerMinute());
            }
            wakeNext();
        } finally {
            lock.unlock();
        }
    }

    public Status status() {
        lock.lock();
        try {
            return new Status(requestsPerMinute(), isCapped() ? 0 : allowance.spare(), inFlight, Duration.ofNanos((long)
                    Math.max(0, latencyNanos)));
        } finally {
            lock.unlock();
        }
    }

    /** Nanoseconds until it is worth looking again, or 0 if the turn is the waiter's. */
    private long waitFor(Waiter waiter) {
        if (inFlight >= maxInFlight || !Collections.min(waiters, NEXT_IN_LINE).equals(waiter)) {
            return Long.MAX_VALUE;
        }
        boolean hurried = waiter.share.turns < HURRIED_REQUESTS;
        long delay = allowance.delay(System.nanoTime(), hurried);
        if (delay > 0) {
            return delay;
        }
        if ((allowance.mayBurst(hurried) && !isCapped()) || steadyPace.acquirePermission()) {
            return 0;
        }
        return Math.max(1, steadyPace.getDetailedMetrics().getNanosToWait());
    }

    private void wakeNext() {
        if (!waiters.isEmpty()) {
            Collections.min(waiters, NEXT_IN_LINE).wake.signal();
        }
    }

    private boolean isCapped() {
        return ceiling > 0 && ceiling < allowance.limit();
    }

    private long requestsPerMinute() {
        return isCapped() ? ceiling : allowance.limit();
    }

    private static AtomicRateLimiter pace(long requestsPerMinute) {
        return new AtomicRateLimiter(
                "alpaca",
                RateLimiterConfig.custom()
                        .limitForPeriod(1)
                        .limitRefreshPeriod(Duration.ofMinutes(1)
                                .dividedBy(requestsPerMinute)
                                .plusNanos(1))
                        .timeoutDuration(Duration.ZERO)
                        .build());
    }
}
