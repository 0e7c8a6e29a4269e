package io.tickyard.alpaca.rate;

import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import io.tickyard.alpaca.AlpacaSettings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Keeps one account within its rate limit, an optional ceiling under that, and a bound on requests in flight. */
final class AccountGate implements RateGate {
    private static final double LATENCY_SMOOTHING = 0.2;
    private static final long FULL_PIPE_WAIT = Duration.ofMillis(20).toNanos();

    private final int ceiling;
    private final int maxInFlight;
    private final long lease;
    private final Allowance allowance = new Allowance(System.nanoTime());
    private final Map<Long, Long> inFlightSince = new LinkedHashMap<>();
    private final List<Consumer<Ending>> listeners = new CopyOnWriteArrayList<>();
    private AtomicRateLimiter steadyPace;
    private double latencyNanos = -1;

    AccountGate(AlpacaSettings settings) {
        this.ceiling = settings.requestsPerMinute();
        this.maxInFlight = settings.maxInFlight();
        this.lease = settings.timeout().toNanos();
        this.steadyPace = pace(ceiling > 0 ? ceiling : allowance.limit());
    }

    void listen(Consumer<Ending> listener) {
        listeners.add(listener);
    }

    @Override
    public synchronized Pass tryPass(boolean hurried) {
        long now = System.nanoTime();
        if (inFlight(now) >= maxInFlight) {
            return Pass.after(FULL_PIPE_WAIT);
        }
        long delay = allowance.delay(now, hurried);
        if (delay > 0) {
            return Pass.after(delay);
        }
        if ((isCapped() || !allowance.mayBurst(hurried)) && !steadyPace.acquirePermission()) {
            return Pass.after(steadyPace.getDetailedMetrics().getNanosToWait());
        }
        long request = allowance.send(now);
        inFlightSince.put(request, now);
        return new Pass(request, 0);
    }

    @Override
    public void finish(Ending ending) {
        learn(ending);
        listeners.forEach(listener -> listener.accept(ending));
    }

    synchronized RateBudget.BudgetStatus status() {
        return new RateBudget.BudgetStatus(
                requestsPerMinute(),
                isCapped() ? 0 : allowance.spare(),
                inFlight(System.nanoTime()),
                Duration.ofNanos((long) Math.max(0, latencyNanos)));
    }

    private synchronized void learn(Ending ending) {
        long now = System.nanoTime();
        long limit = allowance.limit();
        inFlightSince.remove(ending.request());
        if (ending.status() == 429) {
            allowance.refused(ending.request(), ending.headers(), now);
        } else if (ending.status() != 0) {
            allowance.answered(ending.request(), ending.headers(), now);
            latencyNanos = latencyNanos < 0
                    ? ending.nanos()
                    : latencyNanos + LATENCY_SMOOTHING * (ending.nanos() - latencyNanos);
        }
        if (allowance.limit() != limit) {
            steadyPace = pace(requestsPerMinute());
        }
    }

    /** A request that outlives the timeout belongs to a process that has died, and gives up its place. */
    private int inFlight(long now) {
        inFlightSince.values().removeIf(since -> now - since > lease);
        return inFlightSince.size();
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
