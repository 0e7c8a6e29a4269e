package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.ScheduleApi.step;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.tickyard.simulator.Hold;
import io.tickyard.testing.Api;
import io.tickyard.testing.Postgres;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.Secrets;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulesIT extends PackagedService {
    private static final String OFTEN = "*/10 * * * * *";

    private final Receiver receiver = new Receiver();

    @AfterEach
    void stopReceiver() {
        receiver.close();
    }

    private ScheduleApi schedule(String name) {
        return new ScheduleApi(service.api(), name);
    }

    @Test
    void theRecipeKeepsTheMarketCurrentAndSaysWhenItCannot() throws IOException {
        String recipe = Files.readString(Path.of("docs/schedules.md")).split("```(yaml)?", -1)[1];
        Files.writeString(service.data().resolveSibling("application.yaml"), recipe);
        service.set("OPS_WEBHOOK_URL", receiver.url("ops")).start();
        // Its own time may come while this runs.
        service.api().post("/schedules/market/pause").expect(200);

        service.api().post("/webhooks/ops/test").expect(202);
        schedule("market").run();
        schedule("market").until("succeeded");

        assertThat(receiver.awaitPost("ops", "").type()).isEqualTo("test");
        for (Api.Job job : schedule("market").jobs()) {
            JsonNode table =
                    new TableApi(service.api(), job.json().at("/result/table").asText()).describe();
            assertThat(table.path("rows").asLong()).isPositive().isEqualTo(job.rows());
            assertThat(table.at("/upkeep/retention").asText()).isEqualTo("30d");
            assertThat(table.at("/freshness/tradingDaysBehind").asInt(-1)).isBetween(0, 1);
        }
        assertSameRows(
                new TableApi(service.api(), "daily")
                        .read("symbols=SPY&end=2024-12-31")
                        .rows(),
                TableApi.expectedBars(alpaca, "1Day", "SPY", "2016-01-01", "2024-12-31"));
        assertThat(schedule("market").put(OFTEN, step("bars", SMALL)).problem(409, "WRONG_STATE"))
                .contains("declared");

        alpaca.settings().keys("other", "keys");
        schedule("market").run();

        assertThat(receiver.awaitPost("ops", "job.failed").text()).contains("schedule market", "ALPACA_KEYS_REFUSED");
        assertThat(receiver.posts("ops", "")).hasSize(2);

        service.terminate();
        Files.writeString(service.data().resolveSibling("application.yaml"), recipe.replace("1Min", "90Min"));
        assertThat(service.refusal())
                .contains("tickyard.schedules.market: then[0].request: timeframe")
                .doesNotContain("\tat ", Receiver.TOKEN);
        Files.delete(service.data().resolveSibling("application.yaml"));
        assertThat(service.start().api().get("/schedules").json().path("schedules"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"SQLite", "PostgreSQL"})
    void killsLoseNoRunNorNoticeAndDoubleNoJob(String store) throws IOException {
        if (store.equals("PostgreSQL")) {
            service.set("spring.datasource.url", Postgres.newDatabase());
        }
        service.set("tickyard.webhooks.ops.url", receiver.url("ops"))
                .set("tickyard.webhooks.ops.secret", Receiver.SECRET)
                .start();
        receiver.answer("ops", 503);
        String append = step("bars", new TableApi(service.api(), "runs").body("append", SMALL.replaceAll("[{}]", "")));
        StringBuilder logs = new StringBuilder();

        // The first kill finds a run in its first job, and the downtime spans two due times.
        Instant killed;
        try (Hold hold = alpaca.faults().hold()) {
            schedule("often")
                    .put(OFTEN, append, "'then': [" + append + "]", "'notify': ['ops']")
                    .expect(201);
            soon().until(() -> hold.waiting() > 0);
            service.kill();
            killed = Instant.now();
        }
        soon().until(() -> Instant.now().isAfter(killed.plusSeconds(20)));
        service.start();
        Instant back = Instant.now();
        // The second finds one between its jobs, with notices that are yet to arrive.
        soon().until(() -> schedule("often").jobs().stream()
                        .filter(job -> job.state().equals("SUCCEEDED"))
                        .count()
                >= 3);
        receiver.awaitPost("ops", "");
        service.api().post("/schedules/often/pause").expect(200);
        service.kill();
        logs.append(service.log());
        receiver.answer("ops", 200);
        service.start();
        soon().until(() -> !schedule("often").runs().toString().contains("running"));

        List<JsonNode> runs = Lists.reverse(schedule("often").runs()).stream()
                .filter(run -> !run.has("skipped"))
                .toList();
        assertThat(runs).extracting(run -> run.path("state").asText()).containsOnly("succeeded");
        assertThat(runs.stream()
                        .filter(run -> Instant.parse(run.path("due").asText()).isBefore(back.minusSeconds(5))))
                .extracting(run -> run.path("trigger").asText())
                .containsExactly("due", "catch_up");
        List<String> jobs = schedule("often").jobs().stream()
                .map(job -> job.succeeded().id())
                .toList();
        assertThat(runs.stream().flatMap(run -> run.path("jobs").valueStream()).map(JsonNode::asText))
                .hasSize(2 * runs.size())
                .containsExactlyInAnyOrderElementsOf(jobs);
        assertThat(new TableApi(service.api(), "runs").describe().path("rows").asLong())
                .isEqualTo(5L * jobs.size());
        for (String job : jobs) {
            soon().until(() -> receiver.posts("ops", job).stream().anyMatch(post -> post.status() == 200));
            assertThat(receiver.posts("ops", job).stream()
                            .map(Receiver.Post::id)
                            .distinct())
                    .hasSize(1);
        }
        assertThat(logs + service.log())
                .contains("will be sent again: HTTP 503")
                .doesNotContain(Receiver.TOKEN, Receiver.SECRET);
        Secrets.assertNoneIn(service.data(), Receiver.TOKEN, Receiver.SECRET);
    }

    @Test
    void recordsOfScheduledAndReadThroughJobsExpireAndThoseOfCallersStay() {
        String declared = "{'cron': '" + ScheduleApi.RARELY + "', 'job': " + step("bars", SMALL) + "}";
        Api api = service.set("tickyard.schedules.rare", declared.replace('\'', '"'))
                .set("tickyard.jobs.result-ttl", "2s")
                .set("tickyard.jobs.sweep-interval", "200ms")
                .start()
                .api();
        Api.Job own = api.run("bars", SMALL).succeeded();
        api.get("/data/bars?symbols=F&timeframe=1Day&start=2024-03-04&end=2024-03-08")
                .expect(200);
        schedule("rare").run();
        schedule("rare").until("succeeded");

        soon().untilAsserted(() -> assertThat(api.get("/jobs").json().path("jobs"))
                .extracting(job -> job.path("id").asText())
                .containsExactly(own.id()));
        assertThat(schedule("rare").describe().has("lastSuccess")).isTrue();
    }
}
