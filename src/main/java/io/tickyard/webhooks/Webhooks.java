package io.tickyard.webhooks;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.TextLists;
import io.tickyard.platform.NamedSettings;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionTemplate;

/** The declared webhooks. Other features announce their notices here. */
@Component
public final class Webhooks {

    private final Map<String, Webhook> declared = new TreeMap<>();
    private final DeliveryStore store;
    private final TransactionTemplate transaction;
    private final Clock clock;

    public Webhooks(Environment settings, JdbcClient sql, TransactionTemplate transaction, Clock clock) {
        NamedSettings.read(settings, Webhook.SETTINGS)
                .forEach((name, values) -> declared.put(name, new Webhook(name, values)));
        this.store = new DeliveryStore(sql);
        this.transaction = transaction;
        this.clock = clock;
    }

    /** Checks the names in a {@code notify}, and returns them as they are declared. */
    public List<String> named(@Nullable List<String> typed) {
        return TextLists.splitAll(typed).stream()
                .map(this::declaredName)
                .distinct()
                .toList();
    }

    private String declaredName(String text) {
        // No name has these, and an address that was given by mistake is not to be echoed.
        if (text.contains("/") || text.contains(":")) {
            throw TickyardException.invalid("notify takes names, not addresses. Declare the address as "
                    + Webhook.SETTINGS + ".NAME.url in the settings, and give that NAME.");
        } else if (declared.isEmpty()) {
            throw TickyardException.invalid(
                    "notify", text, "no webhook is declared; set " + Webhook.SETTINGS + ".NAME.url and restart");
        }
        return isDeclared(text) ? text : Choices.parse("notify", text, List.copyOf(declared.keySet()));
    }

    public boolean isDeclared(String name) {
        return declared.containsKey(name);
    }

    /** Makes a change to the store, and stores the notices that report it: both, or neither. */
    public void announce(List<Notice> notices, Runnable change) {
        Instant now = clock.instant().truncatedTo(ChronoUnit.MICROS);
        List<WebhookDelivery> deliveries = notices.stream()
                .flatMap(notice -> all().stream()
                        .filter(webhook -> webhook.wants(notice))
                        .map(webhook -> WebhookDelivery.of(notice, webhook.name(), now)))
                .toList();
        if (deliveries.isEmpty()) {
            change.run();
            return;
        }
        try {
            transaction.executeWithoutResult(status -> {
                deliveries.forEach(store::insert);
                change.run();
            });
        } catch (TransactionException e) {
            // Callers wait out a store that is away, which they know by this kind of exception.
            throw new DataAccessResourceFailureException("The store took no transaction", e);
        }
    }

    Collection<Webhook> all() {
        return declared.values();
    }
}
