package io.tickyard.webhooks;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.tickyard.platform.Probe;
import io.tickyard.webhooks.WebhookDelivery.DeliveryState;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Publishes how each webhook keeps up. */
@Component
final class WebhookMetrics {
    private final MeterRegistry registry;

    WebhookMetrics(Webhooks webhooks, DeliveryStore store, Clock clock, MeterRegistry registry) {
        this.registry = registry;
        Probe<Map<String, DeliveryStore.Backlog>> backlogs = new Probe<>(
                "the deliveries",
                () -> webhooks.all().stream()
                        .map(Webhook::name)
                        .collect(Collectors.toMap(name -> name, store::backlog)));
        for (Webhook webhook : webhooks.all()) {
            String name = webhook.name();
            Supplier<Optional<DeliveryStore.Backlog>> backlog =
                    () -> backlogs.get().map(all -> all.get(name));
            Gauge.builder(
                            "tickyard.webhook.pending",
                            () -> backlog.get().map(its -> (double) its.count()).orElse(Double.NaN))
                    .description("Notices that the webhook has yet to take")
                    .tag("webhook", name)
                    .register(registry);
            Gauge.builder(
                            "tickyard.webhook.oldest.pending",
                            () -> backlog.get()
                                    .map(its -> age(its.oldest(), clock))
                                    .orElse(Double.NaN))
                    .description("The age of the oldest of them")
                    .baseUnit("seconds")
                    .tag("webhook", name)
                    .register(registry);
            Stream.of(DeliveryState.values()).forEach(state -> attempts(name, state));
        }
    }

    void attempted(WebhookDelivery after) {
        attempts(after.webhook(), after.state()).increment();
    }

    private static double age(@Nullable Instant time, Clock clock) {
        return time == null
                ? 0
                : (double) Duration.between(time, clock.instant()).toSeconds();
    }

    private Counter attempts(String webhook, DeliveryState after) {
        return Counter.builder("tickyard.webhook.attempts")
                .description("Attempts to deliver a notice. One that failed will be repeated, unless it was abandoned")
                .tags("webhook", webhook, "outcome", after == DeliveryState.PENDING ? "failed" : after.label())
                .register(registry);
    }
}
