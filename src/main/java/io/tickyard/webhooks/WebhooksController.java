package io.tickyard.webhooks;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.platform.web.Paging;
import io.tickyard.webhooks.WebhookDelivery.DeliveryState;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that show how deliveries stand, and send a test. */
@RestController
@RequestMapping("/webhooks")
class WebhooksController {
    private static final int LONGEST_LIST = 1000;
    private static final List<DeliveryState> ANY_STATE = List.of(DeliveryState.values());

    private final Webhooks webhooks;
    private final DeliveryStore store;
    private final Clock clock;

    record WebhookView(
            String name,
            List<NoticeType> events,
            boolean signed,
            long pending,
            @Nullable Instant lastDelivered,
            @Nullable String lastError) {}

    record DeliveryView(
            String id,
            NoticeType type,
            String text,
            DeliveryState state,
            Instant createdAt,
            int attempts,
            @Nullable Instant nextAttemptAt,
            @Nullable Instant endedAt,
            @Nullable String lastError) {
        static DeliveryView of(WebhookDelivery delivery) {
            Notice.NoticeBody body = StoredValues.read(delivery.body(), Notice.NoticeBody.class);
            return new DeliveryView(
                    delivery.id(),
                    body.type(),
                    body.text(),
                    delivery.state(),
                    delivery.createdAt(),
                    delivery.attempts(),
                    delivery.nextAttemptAt(),
                    delivery.endedAt(),
                    delivery.lastError());
        }
    }

    record WebhookList(List<WebhookView> webhooks) {}

    record DeliveryList(List<DeliveryView> deliveries) {}

    WebhooksController(Webhooks webhooks, DeliveryStore store, Clock clock) {
        this.webhooks = webhooks;
        this.store = store;
        this.clock = clock;
    }

    @GetMapping
    WebhookList listWebhooks() {
        return new WebhookList(webhooks.all().stream().map(this::view).toList());
    }

    @GetMapping("/{name}/deliveries")
    DeliveryList listDeliveries(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String state,
            @RequestParam(defaultValue = "100") int limit) {
        Paging.check(limit, LONGEST_LIST, "");
        List<DeliveryState> states =
                state.isEmpty() ? ANY_STATE : List.of(Choices.parse("state", state, ANY_STATE, DeliveryState::label));
        return new DeliveryList(store.list(declared(name), states, limit).stream()
                .map(DeliveryView::of)
                .toList());
    }

    @PostMapping("/{name}/test")
    @ResponseStatus(HttpStatus.ACCEPTED)
    DeliveryView testWebhook(@PathVariable String name) {
        String webhook = declared(name);
        Notice notice = new Notice(
                UUID.randomUUID().toString(),
                NoticeType.TEST,
                "This is a test of Tickyard's webhook " + webhook + ".",
                Map.of("webhook", webhook),
                List.of(webhook));
        WebhookDelivery delivery =
                WebhookDelivery.of(notice, webhook, clock.instant().truncatedTo(ChronoUnit.MICROS));
        store.insert(delivery);
        return DeliveryView.of(delivery);
    }

    private String declared(String typed) {
        String name = typed.toLowerCase(Locale.ROOT);
        if (!webhooks.isDeclared(name)) {
            throw new TickyardException(
                    ErrorCode.NOT_FOUND,
                    "No webhook " + TickyardException.quote(typed) + ". Webhooks are declared in the settings, as "
                            + Webhook.SETTINGS + ".NAME.url.");
        }
        return name;
    }

    private WebhookView view(Webhook webhook) {
        return new WebhookView(
                webhook.name(),
                List.copyOf(webhook.events()),
                webhook.isSigned(),
                store.backlog(webhook.name()).count(),
                newest(webhook, List.of(DeliveryState.DELIVERED))
                        .map(WebhookDelivery::endedAt)
                        .orElse(null),
                newest(webhook, ANY_STATE).map(WebhookDelivery::lastError).orElse(null));
    }

    private Optional<WebhookDelivery> newest(Webhook webhook, List<DeliveryState> states) {
        return store.list(webhook.name(), states, 1).stream().findFirst();
    }
}
