package io.tickyard.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.platform.NamedSettings;
import io.tickyard.webhooks.WebhookDelivery.DeliveryState;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

class WebhookTest {
    private static final Instant NOW = Instant.parse("2025-01-15T02:00:00Z");
    private static final String URL = "http://127.0.0.1:9/hidden";

    private static Notice notice(NoticeType event, String text) {
        return new Notice("key", event, text, Map.of(), List.of());
    }

    private static Map<String, Map<String, String>> named(PropertySource<?> source) {
        StandardEnvironment settings = new StandardEnvironment();
        settings.getPropertySources().addFirst(source);
        return NamedSettings.read(settings, Webhook.SETTINGS);
    }

    @Test
    void isDeclaredInYamlOrInTheEnvironment() throws IOException {
        PropertySource<?> yaml = new YamlPropertySourceLoader()
                .load("file", new ByteArrayResource("""
                tickyard.webhooks.Night_ops-2: {url: "%s", events: [Job.Succeeded, stream.gap]}""".formatted(URL).getBytes(UTF_8)))
                .get(0);
        PropertySource<?> variables = new SystemEnvironmentPropertySource(
                StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME,
                Map.of("TICKYARD_WEBHOOKS_OPS_URL", URL, "TICKYARD_WEBHOOKS_OPS_EVENTS", "job.succeeded,stream.gap"));

        for (Webhook webhook : List.of(
                new Webhook("a", named(yaml).get("night_ops-2")),
                new Webhook("b", named(variables).get("ops")))) {
            assertThat(Stream.of(NoticeType.values()).filter(event -> webhook.wants(notice(event, ""))))
                    .containsExactly(
                            NoticeType.JOB_SUCCEEDED, NoticeType.JOB_SUCCEEDED_WITH_WARNINGS, NoticeType.STREAM_GAP);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "url,ftp://127.0.0.1/hidden,ops.url is missing",
        "url,hidden place,ops.url is missing",
        "secret,hidden!,ops.secret is not base64",
        "secret,whsec_,ops.secret is not base64",
        "events,job.faild,did you mean \"job.failed\"",
        "address,hidden,unknown setting in tickyard.webhooks.ops"
    })
    void aMistakeIsNamedWithoutTheAddressOrTheSecret(String key, String value, String message) {
        Map<String, String> settings = new HashMap<>(Map.of("url", URL));
        settings.put(key, value);

        assertThatThrownBy(() -> new Webhook("ops", settings))
                .hasMessageContaining(message)
                .hasMessageNotContaining("hidden")
                .hasNoCause();
    }

    @Test
    void aUserInTheAddressIsSentAsBasicAuthentication() {
        HttpRequest request = new Webhook("ops", Map.of("url", "http://me:p%40ss@127.0.0.1:9/"))
                .request(WebhookDelivery.of(notice(NoticeType.TEST, ""), "ops", NOW), NOW);

        assertThat(request.headers().firstValue("Authorization")).contains("Basic bWU6cEBzcw==");
    }

    @Test
    void usersTextBecomesNoLinkMentionOrSecondLine() {
        assertThat(notice(NoticeType.TEST, "<!channel> & <http://a|b>\r\n@here" + (char) 0x202e)
                        .body(NOW)
                        .text())
                .isEqualTo("&lt;!channel&gt; &amp; &lt;http://a|b&gt; @" + (char) 0x200b + "here ");
    }

    @Test
    void retriesBeginWithinTenSecondsAndGoOnForADay() {
        WebhookDelivery first = WebhookDelivery.of(notice(NoticeType.TEST, ""), "ops", NOW);
        assertThat(first.failed("silence", NOW.plus(first.patience())).nextAttemptAt())
                .isBefore(NOW.plusSeconds(10));

        WebhookDelivery last = Stream.iterate(first, delivery -> delivery.failed("HTTP 500", delivery.nextAttemptAt()))
                .filter(delivery -> delivery.state() != DeliveryState.PENDING)
                .findFirst()
                .orElseThrow();

        assertThat(last.state()).isEqualTo(DeliveryState.ABANDONED);
        assertThat(Duration.between(NOW, last.endedAt())).isBetween(Duration.ofHours(24), Duration.ofHours(25));
    }
}
