package io.tickyard.alpaca;

import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.core.IntervalFunction;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What all readers of one Alpaca account share within a process: connections, the rate budget, the retry policy and
 * the circuit breaker. The Trading API has a client of its own. Read rows through a {@link SliceReader}.
 */
public final class AlpacaClient {
    private static final Map<AlpacaSettings, AlpacaClient> CLIENTS = new ConcurrentHashMap<>();
    private static final Map<AccountKey, RateBudget> BUDGETS = new ConcurrentHashMap<>();
    private static final int FAILURES_THAT_MEAN_AN_OUTAGE = 5;

    private final AlpacaSettings settings;
    private final @Nullable AlpacaClient trading;
    private final Transport transport;
    private final RateBudget budget;
    private final Retry retry;
    private final CircuitBreaker breaker;
    private final AtomicInteger openReaders = new AtomicInteger();
    private final AtomicReference<String> lastTrouble = new AtomicReference<>("");

    private record AccountKey(boolean trading, String endpoint, String keyId, int requestsPerMinute, int maxInFlight) {}

    private AlpacaClient(AlpacaSettings settings, Transport transport, @Nullable AlpacaClient trading) {
        this.settings = settings;
        this.transport = transport;
        this.trading = trading;
        this.budget = BUDGETS.computeIfAbsent(
                new AccountKey(
                        trading == null,
                        trading == null ? settings.tradingEndpoint() : settings.endpoint(),
                        settings.credentials().keyId(),
                        settings.requestsPerMinute(),
                        settings.maxInFlight()),
                account -> new RateBudget(settings));
        this.retry = Retry.of(
                "alpaca",
                RetryConfig.custom()
                        .maxAttempts(settings.retries() + 1)
                        .intervalFunction(backoff(Duration.ofMillis(100), Duration.ofSeconds(10)))
                        .retryExceptions(PassingFailure.class)
                        .build());
        this.breaker = CircuitBreaker.of(
                "alpaca",
                CircuitBreakerConfig.custom()
                        .slidingWindowSize(FAILURES_THAT_MEAN_AN_OUTAGE)
                        .failureRateThreshold(100)
                        .permittedNumberOfCallsInHalfOpenState(1)
                        .waitIntervalFunctionInOpenState(backoff(Duration.ofMillis(500), Duration.ofSeconds(10)))
                        .build());
        if (settings.outageTimeout().isZero()) {
            breaker.transitionToDisabledState();
        }
    }

    /** The process's one client for these settings. */
    public static AlpacaClient of(AlpacaSettings settings) {
        return CLIENTS.computeIfAbsent(settings, first -> {
            Transport transport = new Transport(settings);
            return new AlpacaClient(settings, transport, new AlpacaClient(settings, transport, null));
        });
    }

    /** The same account at the Trading API. */
    public AlpacaClient trading() {
        return trading == null ? this : trading;
    }

    public AlpacaClient serving(Dataset dataset) {
        return dataset.isOfTradingApi() ? trading() : this;
    }

    boolean isTrading() {
        return trading == null;
    }

    String endpoint() {
        return isTrading() ? settings.tradingEndpoint() : settings.endpoint();
    }

    private static IntervalFunction backoff(Duration first, Duration longest) {
        return IntervalFunction.ofExponentialRandomBackoff(first, 2, 0.5, longest);
    }

    /** Fails, without a request, if the dataset needs keys and there are none. */
    public void requireKeysFor(Dataset dataset) {
        if (dataset.needsKeys() && !settings.credentials().isComplete()) {
            throw new TickyardException(
                    ErrorCode.ALPACA_KEYS_MISSING,
                    "Alpaca's keys are missing. Set " + settings.credentials().settings() + ".");
        }
    }

    /** Does the slow parts of a first request ahead of time, without making one. */
    public void warmUp() {
        transport.warmUp();
    }

    public AlpacaSettings settings() {
        return settings;
    }

    public RateBudget budget() {
        return budget;
    }

    public CircuitBreaker breaker() {
        return breaker;
    }

    Transport transport() {
        return transport;
    }

    Retry retry() {
        return retry;
    }

    /** What the latest failed request met, for those that the breaker holds back to report. */
    AtomicReference<String> lastTrouble() {
        return lastTrouble;
    }

    AtomicInteger openReaders() {
        return openReaders;
    }
}
