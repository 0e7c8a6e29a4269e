package io.tickyard.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import io.tickyard.simulator.Hold;
import io.tickyard.testing.Api;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NoticesTest extends ServiceTest {
    private static final String DAYS = TableApi.bars("1Day", "F", "2024-03-04", "2024-03-08");

    @AfterEach
    void mendTheReceiver() {
        RECEIVER.answer("flaky", 200);
    }

    private static JsonNode delivery(String webhook, String id) {
        return API.get("/webhooks/" + webhook + "/deliveries")
                .expect(200)
                .json()
                .path("deliveries")
                .valueStream()
                .filter(delivery -> delivery.path("id").asText().equals(id))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theSpecificationsLibraryVerifiesANotice() throws Exception {
        Api.Job job = API.run("bars", "{" + DAYS + ", 'notify': ['named']}").succeeded();

        Receiver.Post post = RECEIVER.awaitPost("named", job.id());

        var verifier = new com.standardwebhooks.Webhook(Receiver.SECRET);
        verifier.verify(post.body(), post.headers());
        assertThatThrownBy(() -> verifier.verify(post.body().replace("bars", "cars"), post.headers()))
                .isInstanceOf(WebhookVerificationException.class);
        assertThat(post.type()).isEqualTo("job.succeeded");
        assertThat(post.text()).isEqualTo("Tickyard: the bars job " + job.id() + " succeeded with 5 rows.");
        assertThat(post.json().at("/data/result")).isEqualTo(job.json().path("result"));
        assertThat(job.json().path("notify")).extracting(JsonNode::asText).containsExactly("named");
        assertThat(API.get("/webhooks/alerts/deliveries").text()).doesNotContain(job.id());
    }

    @Test
    void everyKindOfJobTakesNotify() {
        TableApi table = new TableApi(API, "noticed");
        table.write("overwrite", "trades", "'symbols': 'IBM', 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:01'");
        String notify = "'notify': 'named'";

        for (Api.Job job : List.of(
                API.run("candles", "{'source': {'table': 'noticed'}, " + notify + "}"),
                API.run("import", "{'source': {'table': 'noticed'}, " + notify + "}"),
                API.run("query", "{'sql': 'SELECT 1', " + notify + "}"),
                table.maintain("'operation': 'compact', " + notify))) {
            assertThat(RECEIVER.awaitPost("named", job.id()).json().at("/data/type"))
                    .isEqualTo(job.succeeded().json().path("type"));
        }
        API.delete(table.path()).expect(204);
    }

    @Test
    void notifyReportsAnyEndAndEventsChooseTheirs() {
        Api.Job cancelled;
        try (Hold hold = ALPACA.faults().hold()) {
            cancelled = API.submit("bars", "{" + DAYS + ", 'notify': ['named']}");
            API.post(cancelled.path() + "/cancel").expect(200);
        }
        Api.Job warned = API.run("bars", "{" + TableApi.bars("1Day", "F", "2024-03-09", "2024-03-09") + "}");
        ALPACA.settings().keys("other", "keys");
        Api.Job failed = API.run("bars", "{" + DAYS + ", 'notify': ['named', 'alerts']}");

        assertThat(RECEIVER.awaitPost("named", cancelled.id()).type()).isEqualTo("job.cancelled");
        assertThat(RECEIVER.awaitPost("alerts", warned.id()).type()).isEqualTo("job.succeeded_with_warnings");
        assertThat(RECEIVER.awaitPost("named", failed.id()).text()).contains("failed with ALPACA_KEYS_REFUSED");
        assertThat(RECEIVER.awaitPost("alerts", failed.id()).json().at("/data/error"))
                .isEqualTo(failed.json().path("error"));
        assertThat(API.get("/webhooks/alerts/deliveries").text())
                .containsOnlyOnce(failed.id())
                .doesNotContain(cancelled.id());
    }

    @Test
    void aRedirectIsNotFollowedAndTheNoticeIsSentAgainUnderItsId() {
        RECEIVER.answer("flaky", 307);

        String id =
                API.post("/webhooks/flaky/test").expect(202).json().path("id").asText();

        JsonNode pending = await().until(() -> delivery("flaky", id), delivery -> delivery.hasNonNull("lastError"));
        assertThat(pending.path("lastError").asText()).isEqualTo("HTTP 307, and no redirect is followed");
        assertThat(API.get("/webhooks").text())
                .contains("HTTP 307")
                .doesNotContain(Receiver.TOKEN, "127.0.0.1", Receiver.SECRET);
        RECEIVER.answer("flaky", 204);
        await().until(() -> delivery("flaky", id).path("state").asText().equals("delivered"));
        List<Receiver.Post> posts = RECEIVER.posts("flaky", "This is a test");
        assertThat(posts)
                .hasSizeGreaterThan(1)
                .extracting(Receiver.Post::id, Receiver.Post::body)
                .containsOnly(tuple(id, posts.get(0).body()));
        assertThat(RECEIVER.posts("elsewhere", "")).isEmpty();
    }

    @Test
    void aSilentReceiverHoldsUpNoOther() {
        RECEIVER.answer("flaky", Receiver.SILENCE);
        Api.Job job = API.run("query", "{'sql': 'SELECT 1', 'notify': ['flaky', 'named']}")
                .succeeded();

        String id = RECEIVER.awaitPost("flaky", job.id()).id();

        await().until(() -> delivery("named", id).path("state").asText().equals("delivered"));
        assertThat(await().until(() -> delivery("flaky", id).path("lastError"), JsonNode::isTextual)
                        .asText())
                .isEqualTo("no answer within 5 s");
    }

    @Test
    void aRequestNamesDeclaredWebhooksOnly() {
        assertThat(API.post("/jobs/bars", "{" + DAYS + ", 'notify': ['alert']}").problem(400, "INVALID_REQUEST"))
                .isEqualTo("notify \"alert\": did you mean \"alerts\"? Use one of alerts, flaky, named");
        assertThat(API.post("/jobs/bars?dryRun", "{" + DAYS + ", 'notify': ['" + RECEIVER.url("named") + "']}")
                        .problem(400, "INVALID_REQUEST"))
                .contains("names, not addresses")
                .doesNotContain(Receiver.TOKEN);
        assertThat(API.post("/webhooks/nobody/test").problem(404, "NOT_FOUND")).contains("tickyard.webhooks.NAME.url");
    }
}
