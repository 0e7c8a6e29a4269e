package io.tickyard.webhooks;

import com.google.common.base.Suppliers;
import io.tickyard.platform.Threads;
import io.tickyard.webhooks.WebhookDelivery.DeliveryState;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;

/**
 * Posts the deliveries that are due. One thread reads and writes the store, and never waits for a receiver. An attempt is
 * recorded after its answer, so a kill in between sends the notice again.
 */
@Component
final class WebhookSender implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
    private static final int MOST_AT_ONCE = 8;
    private static final long TICK_MILLIS = 250;
    private static final Duration KEPT = Duration.ofDays(7);

    private final Webhooks webhooks;
    private final DeliveryStore store;
    private final WebhookMetrics metrics;
    private final Clock clock;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(work -> Threads.daemon("webhooks", work));
    private final Supplier<HttpClient> http = Suppliers.memoize(() -> HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build());

    /** For each webhook, the ids that have been sent and are yet to be recorded. */
    private final Map<String, Set<String>> underWay = new HashMap<>();

    private volatile boolean running;

    WebhookSender(Webhooks webhooks, DeliveryStore store, WebhookMetrics metrics, Clock clock) {
        this.webhooks = webhooks;
        this.store = store;
        this.metrics = metrics;
        this.clock = clock;
        webhooks.all().forEach(webhook -> underWay.put(webhook.name(), new HashSet<>()));
    }

    private void sendDue(Webhook webhook) {
        Set<String> ids = Objects.requireNonNull(underWay.get(webhook.name()));
        try {
            for (WebhookDelivery delivery : store.due(webhook.name(), clock.instant(), MOST_AT_ONCE)) {
                if (ids.size() < MOST_AT_ONCE && ids.add(delivery.id())) {
                    var unused = attempt(webhook, delivery).thenAcceptAsync(after -> record(webhook, after), thread);
                }
            }
        } catch (DataAccessException e) {
            LOG.debug("The store gave no deliveries", e);
        }
    }

    /** Only the status counts: the reply's body is not read. */
    private CompletableFuture<WebhookDelivery> attempt(Webhook webhook, WebhookDelivery delivery) {
        return http.get()
                .sendAsync(webhook.request(delivery, clock.instant()), HttpResponse.BodyHandlers.ofInputStream())
                .handle((reply, failure) -> {
                    if (reply == null) {
                        return delivery.failed(describe(failure, delivery), clock.instant());
                    }
                    IOUtils.closeQuietly(reply.body());
                    return switch (reply.statusCode() / 100) {
                        case 2 -> delivery.delivered(clock.instant());
                        case 3 ->
                            delivery.failed(
                                    "HTTP " + reply.statusCode() + ", and no redirect is followed", clock.instant());
                        default -> delivery.failed("HTTP " + reply.statusCode(), clock.instant());
                    };
                });
    }

    /** In words of our own, since an exception's message may hold the address. */
    private static String describe(Throwable failure, WebhookDelivery delivery) {
        if (ExceptionUtils.indexOfType(failure, HttpTimeoutException.class) >= 0) {
            return "no answer within " + delivery.patience().toSeconds() + " s";
        } else if (ExceptionUtils.indexOfType(failure, UnresolvedAddressException.class) >= 0) {
            return "the host's name is unknown";
        } else if (ExceptionUtils.indexOfType(failure, SSLException.class) >= 0) {
            return "TLS failed: the certificate is not trusted, or the port does not speak TLS";
        }
        return ExceptionUtils.indexOfType(failure, ConnectException.class) >= 0
                ? "no connection could be made"
                : "the connection broke before an answer";
    }

    private void record(Webhook webhook, WebhookDelivery delivery) {
        try {
            store.update(delivery);
        } catch (DataAccessException e) {
            // Until the store takes it, the delivery stays under way, or it would be sent at every tick.
            var unused = thread.schedule(() -> record(webhook, delivery), 1, TimeUnit.SECONDS);
            return;
        }
        Objects.requireNonNull(underWay.get(webhook.name())).remove(delivery.id());
        metrics.attempted(delivery);
        if (delivery.state() == DeliveryState.ABANDONED) {
            LOG.warn("Gave up notice {} to webhook {}: {}", delivery.id(), webhook.name(), delivery.lastError());
        } else if (delivery.state() == DeliveryState.PENDING && delivery.attempts() == 1) {
            LOG.warn(
                    "Notice {} to webhook {} will be sent again: {}",
                    delivery.id(),
                    webhook.name(),
                    delivery.lastError());
        }
        sendDue(webhook);
    }

    private void removeOld() {
        try {
            store.deleteOlder(clock.instant().minus(KEPT), underWay.keySet());
        } catch (DataAccessException e) {
            LOG.warn(
                    "Old deliveries are left for the next sweep: {}",
                    e.getMostSpecificCause().getMessage());
        }
    }

    @Override
    public void start() {
        running = true;
        for (Webhook webhook : webhooks.all()) {
            var unused = thread.scheduleWithFixedDelay(() -> sendDue(webhook), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
        var unused = thread.scheduleWithFixedDelay(this::removeOld, 1, 60, TimeUnit.MINUTES);
    }

    @Override
    public void stop() {
        running = false;
        thread.shutdown();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
