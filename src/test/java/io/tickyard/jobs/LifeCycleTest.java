package io.tickyard.jobs;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.DataAccessResourceFailureException;

class LifeCycleTest extends ServiceTest {
    private static final String SMALL =
            "{'symbols': 'F', 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-08'}";
    private static final String LARGE = "{'symbols': 'IBM,KO,XOM', 'start': '2024-03-04', 'end': '2024-03-04'}";

    /** XOM's pages never arrive, until the injection is cleared. */
    private static Injection holdUpTheLastSymbol() {
        ALPACA.settings().tradesPerDay("IBM", 18_000).tradesPerDay("KO", 18_000).tradesPerDay("XOM", 18_000);
        return ALPACA.faults()
                .always(
                        Fault.stalledBody(),
                        request -> request.path().endsWith("trades")
                                && request.symbols().contains("XOM"));
    }

    @Test
    void cancelStopsTheWorkAndRetryFetchesOnlyWhatIsMissing() {
        Injection stall = holdUpTheLastSymbol();
        Api.Job job = API.submit("trades", LARGE);
        await().until(() -> Stream.of(0, 1)
                .allMatch(slice -> DATA.resolve("warehouse/staging/%s/slice-%08d.parquet".formatted(job.id(), slice))
                        .toFile()
                        .exists()));
        await().until(() -> job.poll().json().at("/progress/rows").asLong() == 36_000);
        assertThat(job.poll().json().at("/progress/fraction").asDouble()).isBetween(0.5, 0.8);
        assertThat(job.poll().json().at("/progress/etaSeconds").isNumber()).isTrue();

        assertThat(API.post(job.path() + "/cancel")
                        .expect(200)
                        .json()
                        .path("state")
                        .asText())
                .isEqualTo("CANCELLED");

        awaitIdle();
        assertThat(stall.fired()).isPositive();
        job.get("result").problem(409, "WRONG_STATE");
        stall.clear();
        ALPACA.traffic().clear();
        API.post(job.path() + "/retry?wait=60s").expect(200);
        assertThat(ALPACA.traffic().log())
                .allMatch(entry -> entry.request().symbols().equals(List.of("XOM")));
        assertSameRows(
                job.poll().succeeded().table(),
                Expected.days(
                        ALPACA, Route.STOCK_TRADES, Map.of(), List.of("IBM", "KO", "XOM"), "2024-03-04", "2024-03-04"));
        await().until(() ->
                !DATA.resolve("warehouse/staging/" + job.id()).toFile().exists());
    }

    @Test
    void aSmallJobPassesLargeOnesThatFillEveryLane() {
        holdUpTheLastSymbol();
        List<Api.Job> large =
                Stream.generate(() -> API.submit("trades", LARGE)).limit(5).toList();

        API.run("bars", SMALL).succeeded();

        assertThat(large)
                .extracting(job -> job.poll().state())
                .containsExactly("RUNNING", "RUNNING", "RUNNING", "RUNNING", "QUEUED");
        for (Api.Job job : large) {
            API.delete(job.path()).expect(204);
            API.get(job.path()).problem(404, "NOT_FOUND");
        }
    }

    @Test
    void aWaitThatRunsOutAnswersAsUsual() {
        Hold hold = ALPACA.faults().hold();

        Api.Job job = new Api.Job(
                API, API.post("/jobs/bars?wait=50ms", SMALL).expect(202).json());

        assertThat(API.get(job.path() + "?wait=0.05")
                        .expect(200)
                        .json()
                        .path("finishedAt")
                        .isNull())
                .isTrue();
        hold.close();
        job.awaitEnd().succeeded();
        assertThat(API.get(job.path() + "?wait=soon").problem(400, "INVALID_REQUEST"))
                .startsWith("wait \"soon\"");
    }

    @Test
    void eventsFollowTheJobToItsEnd() {
        Hold hold = ALPACA.faults().hold();

        HttpResponse<Stream<String>> events =
                API.follow(API.submit("bars", SMALL).path() + "/events");
        hold.close();

        List<String> lines = events.body().filter(line -> !line.isEmpty()).toList();
        assertThat(events.statusCode()).isEqualTo(200);
        assertThat(events.headers().firstValue("Content-Type")).get().asString().startsWith("text/event-stream");
        assertThat(lines.stream().filter(line -> line.startsWith("event:")))
                .startsWith("event:progress")
                .endsWith("event:end");
        assertThat(lines).last().asString().contains("\"state\":\"SUCCEEDED\"");
        API.with("Accept", "text/event-stream").get("/jobs/none/events").problem(404, "NOT_FOUND");
    }

    @ParameterizedTest
    @EnumSource(names = {"RUNNING", "SUCCEEDED"})
    void aChangeThatTheStoreTookWithoutAnsweringHoldsNoJobUp(JobState change) {
        AtomicBoolean lost = new AtomicBoolean();
        SERVICE.getBean(JobStore.class).onUpdate(job -> {
            if (job.state() == change && !lost.getAndSet(true)) {
                throw new DataAccessResourceFailureException("the connection broke after the commit");
            }
        });
        Hold hold = ALPACA.faults().hold();
        Api.Job job = API.submit("bars", SMALL);
        CompletableFuture<Boolean> told = SERVICE.getBean(JobWatch.class).watch(job.id());

        hold.close();

        await().until(told::isDone);
        assertThat(lost).isTrue();
        assertThat(job.poll().succeeded().table()).hasSize(5);
    }

    @Test
    void aRelativeTimeIsFixedOnceAndItsRepeatIsTheSameRequest() {
        Api keyed = API.with("Idempotency-Key", UUID.randomUUID().toString());
        String relative = "{'symbols': 'F', 'timeframe': '1Hour', 'start': '-72h', 'end': '-24h'}";
        Instant before = Instant.now();

        Api.Job first = keyed.submit("bars", relative).awaitEnd().succeeded();

        Instant start = Instant.parse(first.json().at("/request/start").asText());
        assertThat(start.plus(Duration.ofDays(3))).isBetween(before, Instant.now());
        assertThat(Instant.parse(first.json().at("/request/end").asText())).isEqualTo(start.plus(Duration.ofDays(2)));
        Api.Job repeat = keyed.submit("bars", relative);
        assertThat(repeat.id()).isEqualTo(first.id());
        assertThat(repeat.json().get("request")).isEqualTo(first.json().get("request"));
    }

    @Test
    void oneKeyMakesOneJobHoweverManySendItAtOnce() {
        Api keyed = API.with("Idempotency-Key", UUID.randomUUID().toString());
        String openEnded = "{'symbols': 'F', 'timeframe': '1Month', 'feed': 'iex', 'start': '2024-03-01'}";

        List<CompletableFuture<Api.Job>> submits = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> keyed.submit("bars", openEnded), work -> new Thread(work).start()))
                .limit(12)
                .toList();

        Api.Job first = submits.get(0).join().awaitEnd().succeeded();
        assertThat(submits).extracting(submit -> submit.join().id()).containsOnly(first.id());
        assertThat(keyed.submit("bars", "{'start':'2024-03-01','feed':'iex','timeframe':'1Month','symbols':['F']}")
                        .id())
                .isEqualTo(first.id());
        assertThat(keyed.post("/jobs/bars", SMALL).problem(409, "IDEMPOTENCY_CONFLICT"))
                .contains(first.id());
        assertThat(ALPACA.traffic().requests()).isOne();
    }

    @Test
    void theListPagesFromTheNewestAndFilters() {
        List<String> ids =
                Stream.generate(() -> API.run("bars", SMALL).id()).limit(3).toList();
        Api.Job failed = API.run("quotes", "{'symbols': '$', 'start': '2024-03-04', 'end': '2024-03-04'}");

        List<String> listed = new ArrayList<>();
        String token = "";
        while (listed.size() < 3) {
            JsonNode page = API.get("/jobs?type=bars&state=succeeded&limit=2&pageToken=" + token)
                    .expect(200)
                    .json();
            page.path("jobs").forEach(job -> listed.add(job.path("id").asText()));
            token = page.path("nextPageToken").asText();
        }

        assertThat(listed).startsWith(ids.get(2), ids.get(1), ids.get(0));
        assertThat(API.get("/jobs?state=FAILED,cancelled")
                        .json()
                        .at("/jobs/0/id")
                        .asText())
                .isEqualTo(failed.id());
        assertThat(API.get("/jobs?state=done").problem(400, "INVALID_REQUEST")).contains("SUCCEEDED");
    }

    @Test
    void aFinishedJobCanOnlyBeDeleted() {
        Api.Job job = API.run("bars", SMALL).succeeded();

        assertThat(API.post(job.path() + "/cancel").problem(409, "WRONG_STATE")).contains("SUCCEEDED");
        API.post(job.path() + "/retry").problem(409, "WRONG_STATE");
        assertThat(DATA.resolve("warehouse/results/" + job.id())).exists();
        API.delete(job.path()).expect(204);
        assertThat(DATA.resolve("warehouse/results/" + job.id())).doesNotExist();
        API.delete(job.path()).problem(404, "NOT_FOUND");
    }
}
