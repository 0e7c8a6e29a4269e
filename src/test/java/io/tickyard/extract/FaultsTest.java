package io.tickyard.extract;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.engine.SparkEngine;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each fault is shown to fire, and the rows to equal those of a run without it. */
class FaultsTest extends ServiceTest {
    private static final String TRADES = "{'symbols': 'IBM,KO', 'start': '2024-03-04', 'end': '2024-03-04'}";

    private static List<Map<String, Object>> faultFree;

    @BeforeEach
    void severalSlicesOfSeveralPages() {
        ALPACA.settings().tradesPerDay("IBM", 45_000).tradesPerDay("KO", 300);
        if (faultFree == null) {
            faultFree = Expected.days(
                    ALPACA, Route.STOCK_TRADES, Map.of(), List.of("IBM", "KO"), "2024-03-04", "2024-03-04");
        }
    }

    static Stream<Named<Fault>> passingFaults() {
        return Stream.of(
                Named.of("429 without headers", Fault.tooManyRequests()),
                Named.of("429 with headers", Fault.tooManyRequests(Duration.ofSeconds(1))),
                Named.of("502 with HTML", Fault.serverError(502)),
                Named.of("a reset", Fault.connectionReset()),
                Named.of("a body cut short", Fault.truncatedBody()),
                Named.of("a body that stalls", Fault.stalledBody()),
                Named.of("bad gzip", Fault.badGzip()),
                Named.of("a 200 that is not JSON", Fault.notJson()),
                Named.of("a 200 without the data key", Fault.missingDataKey()));
    }

    @ParameterizedTest
    @MethodSource("passingFaults")
    void aPageIsAskedForAgain(Fault fault) {
        Injection first =
                ALPACA.faults().next(1, fault, request -> request.path().endsWith("trades"));
        Injection later = ALPACA.faults().next(1, fault, ReceivedRequest::hasPageToken);

        Api.Job job = API.run("trades", TRADES).succeeded();

        assertThat(first.fired() + later.fired()).isEqualTo(2);
        assertThat(job.json().at("/progress/retries").asInt()).isEqualTo(2);
        assertThat(job.warningCodes()).isEmpty();
        assertSameRows(job.table(), faultFree);
    }

    @Test
    void emptyPagesWithATokenAreFollowed() {
        Injection empty = ALPACA.faults().every(2, Fault.emptyPage());

        assertSameRows(API.run("trades", TRADES).succeeded().table(), faultFree);
        assertThat(empty.fired()).isGreaterThan(3);
    }

    @Test
    void hintsThatAreRefusedOrWrongCostNoRows() {
        for (Fault fault : List.of(
                Fault.reply(400, "{\"message\":\"no bars today\"}"),
                Fault.reply(200, "{\"bars\":{},\"next_page_token\":null}"))) {
            Injection hints =
                    ALPACA.faults().always(fault, request -> request.path().endsWith("bars"));

            assertSameRows(API.run("trades", TRADES).succeeded().table(), faultFree);
            assertThat(hints.fired()).isPositive();
            hints.clear();
        }
    }

    @Test
    void anOutagePausesTheJobWhichSaysWhyAndCarriesOn() {
        Injection outage = ALPACA.faults()
                .always(Fault.serverError(503), request -> request.path().endsWith("trades"));
        Api.Job job = API.submit("trades", TRADES);

        await().until(() ->
                job.poll().json().at("/progress/waiting").asText().contains("Alpaca is not answering (HTTP 503"));
        await().during(Duration.ofSeconds(3)).until(() -> job.poll().state().equals("RUNNING"));
        assertThat(outage.fired()).isBetween(5, 15);
        outage.clear();

        assertSameRows(job.awaitEnd().succeeded().table(), faultFree);
        assertThat(job.poll().json().path("progress").has("waiting")).isFalse();
    }

    @Test
    void aTokenThatRepeatsFailsTheJobAndARetryCompletesIt() {
        Injection loop = ALPACA.faults().always(Fault.repeatingToken(), ReceivedRequest::hasPageToken);

        Api.Job job = API.run("trades", TRADES);

        assertThat(job.failedWith("ALPACA_BAD_REPLY")).contains("same page token");
        assertThat(loop.fired()).isPositive();
        job.get("result").problem(409, "WRONG_STATE");
        loop.clear();
        API.post(job.path() + "/retry").expect(202);
        assertSameRows(job.awaitEnd().succeeded().table(), faultFree);
    }

    @Test
    void aRedirectIsNotFollowed() {
        try (AlpacaSimulator elsewhere = AlpacaSimulator.start()) {
            Injection redirect =
                    ALPACA.faults().always(Fault.redirect(elsewhere.url().resolve("/v2/stocks/trades")));

            assertThat(API.run("trades", TRADES).failedWith("ALPACA_BAD_REPLY")).contains("redirects are not followed");
            assertThat(redirect.fired()).isPositive();
            assertThat(elsewhere.traffic().requests()).isZero();
        }
    }

    @Test
    void anErrorThatEchoesTheSecretIsShownWithoutIt() {
        ALPACA.faults().always(Fault.reply(403, "{\"message\":\"no entry for " + AlpacaSimulator.SECRET_KEY + "\"}"));

        assertThat(API.run("trades", TRADES).failedWith("ALPACA_FORBIDDEN")).contains("no entry for [hidden]");
    }

    @Test
    void aTaskThatFailsAfterWritingRunsAgain() {
        AtomicInteger failedTasks = new AtomicInteger();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                if (end.reason() instanceof ExceptionFailure) {
                    failedTasks.incrementAndGet();
                }
            }
        };
        SparkContext spark = SERVICE.getBean(SparkEngine.class).session().sparkContext();
        spark.addSparkListener(listener);
        Hold laterPages = ALPACA.faults().hold(ReceivedRequest::hasPageToken);
        Api.Job job = API.submit("trades", TRADES);
        File staging = DATA.resolve("warehouse/staging/" + job.id()).toFile();

        // A slice's first page is in its draft file; without that file, the task fails as it commits.
        await().pollInterval(Duration.ofMillis(10)).until(() -> {
            File[] drafts = staging.listFiles(file -> file.getName().endsWith(".draft")
                    && new File(staging, "plan.json").exists()
                    && System.currentTimeMillis() - file.lastModified() > 100);
            return drafts != null && drafts.length > 0 && drafts[0].delete();
        });
        laterPages.close();

        assertSameRows(job.awaitEnd().succeeded().table(), faultFree);
        await().until(() -> failedTasks.get() == 1);
        spark.removeSparkListener(listener);
    }
}
