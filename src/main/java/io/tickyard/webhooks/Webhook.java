package io.tickyard.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.TextLists;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A receiver of notices, as {@code tickyard.webhooks.NAME} declares it. Nothing here shows its address or its secret. */
final class Webhook {
    static final String SETTINGS = "tickyard.webhooks";

    private final String name;
    private final Set<NoticeType> events = EnumSet.noneOf(NoticeType.class);
    private final URI url;
    private final com.standardwebhooks.@Nullable Webhook signer;

    Webhook(String name, Map<String, String> settings) {
        String prefix = SETTINGS + "." + name;
        this.name = name;
        this.url = url(prefix + ".url", settings.getOrDefault("url", "").strip());
        this.signer =
                signer(prefix + ".secret", settings.getOrDefault("secret", "").strip());
        settings.forEach((key, value) -> {
            if (key.matches("events(\\.\\d+)?")) {
                TextLists.split(value).forEach(text -> events.add(NoticeType.parse(prefix + ".events", text)));
            } else if (!key.equals("url") && !key.equals("secret")) {
                throw Choices.unknown("setting in " + prefix, key, List.of("url", "secret", "events"));
            }
        });
    }

    private static URI url(String setting, String text) {
        try {
            URI url = new URI(text);
            HttpRequest.newBuilder(url);
            return url;
        } catch (URISyntaxException | IllegalArgumentException e) {
            // The cause would show the address.
            throw TickyardException.invalid(
                    setting + " is missing, or is no address: use one such as https://host/path");
        }
    }

    private static com.standardwebhooks.@Nullable Webhook signer(String setting, String secret) {
        try {
            return secret.isEmpty() ? null : new com.standardwebhooks.Webhook(secret);
        } catch (IllegalArgumentException | EmptyWebhookSecretException e) {
            throw TickyardException.invalid(setting + " is not base64. Make one with: openssl rand -base64 32");
        }
    }

    String name() {
        return name;
    }

    Set<NoticeType> events() {
        return events;
    }

    boolean isSigned() {
        return signer != null;
    }

    boolean wants(Notice notice) {
        return notice.event().isAmong(events) || notice.notified().contains(name);
    }

    /** One attempt, with the headers of the Standard Webhooks specification. */
    HttpRequest request(WebhookDelivery delivery, Instant now) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(delivery.patience())
                .header("Content-Type", "application/json")
                .header("User-Agent", "Tickyard")
                .header("webhook-id", delivery.id())
                .header("webhook-timestamp", String.valueOf(now.getEpochSecond()))
                .POST(HttpRequest.BodyPublishers.ofString(delivery.body()));
        if (url.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        }
        try {
            if (signer != null) {
                request.header("webhook-signature", signer.sign(delivery.id(), now.getEpochSecond(), delivery.body()));
            }
        } catch (WebhookSigningException e) {
            throw new IllegalStateException("Every JDK has HMAC-SHA256", e);
        }
        return request.build();
    }
}
