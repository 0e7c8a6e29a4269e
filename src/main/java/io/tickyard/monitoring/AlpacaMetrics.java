package io.tickyard.monitoring;

import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.alpaca.rate.RateGate;
import io.tickyard.platform.Upstream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** Publishes the traffic to Alpaca. The budget sees every request, those of a cluster's executors too. */
@Component
final class AlpacaMetrics {
    private static final int NO_REPLY = 0;

    /** These start at zero. A counter that is born at 1 hides its first event from {@code increase()}. */
    private static final List<Integer> KNOWN_STATUSES = List.of(NO_REPLY, 200, 400, 401, 403, 429, 500, 502, 503, 504);

    private final MeterRegistry registry;
    private final Timer latency;

    AlpacaMetrics(Upstream upstream, MeterRegistry registry) {
        this.registry = registry;
        this.latency = Timer.builder("tickyard.alpaca.latency")
                .description("From sending a request to the end of Alpaca's reply")
                .serviceLevelObjectives(LongStream.of(10, 25, 50, 100, 250, 500, 1000, 2000, 4000, 8000, 15_000, 30_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        KNOWN_STATUSES.forEach(this::requests);

        AlpacaClient client = AlpacaClient.of(upstream.settings());
        RateBudget budget = client.budget();
        budget.onReply(this::count);
        client.trading().budget().onReply(this::count);
        gauge("budget.limit", "Requests allowed a minute", () -> budget.status().requestsPerMinute());
        gauge(
                "budget.spare",
                "Requests that could go at once",
                () -> budget.status().spare());
        gauge(
                "in.flight",
                "Requests that await their reply",
                () -> budget.status().inFlight());
        for (CircuitBreaker.State state :
                List.of(CircuitBreaker.State.CLOSED, CircuitBreaker.State.OPEN, CircuitBreaker.State.HALF_OPEN)) {
            Gauge.builder(
                            "tickyard.alpaca.breaker.state",
                            () -> client.breaker().getState() == state ? 1 : 0)
                    .description("1 for the state that this process's circuit breaker is in")
                    .tag("state", state.name().toLowerCase(Locale.ROOT))
                    .register(registry);
        }
    }

    private void count(RateGate.Ending ending) {
        requests(ending.status()).increment();
        if (ending.status() != NO_REPLY) {
            latency.record(ending.nanos(), TimeUnit.NANOSECONDS);
        }
    }

    private Counter requests(int status) {
        return Counter.builder("tickyard.alpaca.requests")
                .description("Requests to Alpaca, by the HTTP status of the reply")
                .tag("status", status == NO_REPLY ? "none" : String.valueOf(status))
                .register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder("tickyard.alpaca." + name, value).description(description).register(registry);
    }
}
