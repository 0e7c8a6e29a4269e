package io.tickyard.read;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Plan;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataTest extends ServiceTest {
    private static final String WEEK = "&start=2024-03-04&end=2024-03-08";
    private static final String DAYS = "/data/bars?timeframe=1Day" + WEEK + "&symbols=";

    @BeforeAll
    @AfterAll
    static void dropTables() {
        TableApi.dropThoseOfData(API);
    }

    private static String latestJob() {
        return API.get("/jobs?limit=1").json().at("/jobs/0/id").asText();
    }

    @Test
    void fetchesOnlyWhatIsMissingAndThenNeedsNoJob() {
        assertSameRows(API.get(DAYS + "aapl").rows(), expectedBars(ALPACA, "1Day", "AAPL", "2024-03-04", "2024-03-08"));
        ALPACA.traffic().clear();
        Api.Reply more = API.post(
                "/data/bars",
                "{'symbols': ['MSFT', 'AAPL'], 'timeframe': '1d', 'start': '2024-03-04', 'end': '2024-03-08', 'wait': '100s'}");
        assertSameRows(more.rows(), expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-03-04", "2024-03-08"));
        assertThat(ALPACA.traffic().log())
                .filteredOn(logged ->
                        logged.request().parameter("start").orElseThrow().startsWith("2024-03"))
                .singleElement()
                .satisfies(logged -> assertThat(logged.rows()).isEqualTo(5));
        assertThat(ALPACA.traffic().requests())
                .as("with those that confirm the name")
                .isLessThanOrEqualTo(5);
        assertThat(more.warningCodes()).isEmpty();

        String job = latestJob();
        ALPACA.traffic().clear();
        assertSameRows(
                API.get("/data/bars?symbols=MSFT&timeframe=1Day&start=2024-03-05&end=2024-03-06")
                        .rows(),
                expectedBars(ALPACA, "1Day", "MSFT", "2024-03-05", "2024-03-06"));
        assertThat(ALPACA.traffic().requests()).isZero();
        assertThat(latestJob()).isEqualTo(job);
    }

    @Test
    void theRowsRoutesTakeRelativeTimes() {
        List<Map<String, Object>> week = API.get(
                        "/data/bars?assetClass=crypto&location=eu-1&symbols=LTC/USD&timeframe=6Hour&start=-8d&end=-2d")
                .rows();
        assertThat(week).hasSize(7 * 4);

        TableApi table = new TableApi(API, "crypto_bars_6hour_eu_1");
        assertSameRows(table.read("start=-1mo&end=+1d").rows(), week);
        assertThat(table.read("end=-2w").rows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
   bars?symbols=F&timeframe=1m | stocks_bars_1min_sip_raw
   bars?symbols=F&timeframe=1Min&feed=iex&adjustment=spin-off,split&currency=eur | stocks_bars_1min_iex_split_spin_off_eur
   trades?symbols=F&asof=2024-01-02 | stocks_trades_sip
   quotes?symbols=btc-usd&assetClass=crypto | crypto_quotes_us
   """)
    void eachKindOfRowHasItsTable(String asked, String table) {
        Api.Reply reply = API.get("/data/" + asked + "&start=2024-03-05T15:00:00Z&end=2024-03-05T15:20:00Z");

        assertThat(reply.header("Tickyard-Table")).as(reply::text).isEqualTo(table);
        assertSameRows(reply.rows(), new TableApi(API, table).read("").rows());
    }

    @Test
    void equalRequestsShareAJobWhichASlowOneIsToldOf() throws Exception {
        String earlier = latestJob();
        ExecutorService clients = Executors.newCachedThreadPool();
        List<Future<Api.Reply>> waiting = new ArrayList<>();
        String job;
        try (Hold hold = ALPACA.faults().hold()) {
            IntStream.range(0, 8).forEach(client -> waiting.add(clients.submit(() -> API.get(DAYS + "KO"))));
            await().until(() -> hold.waiting() > 0);
            Api.Reply early = API.get(DAYS + "ko&wait=10ms");
            early.problem(503, "STILL_FETCHING");
            job = early.json().at("/job/id").asText();
            assertThat(early.header("Location")).isEqualTo("/jobs/" + job);
            assertThat(early.header("Retry-After")).isEqualTo("2");
        } finally {
            clients.shutdown();
        }
        for (Future<Api.Reply> reply : waiting) {
            assertSameRows(reply.get().rows(), expectedBars(ALPACA, "1Day", "KO", "2024-03-04", "2024-03-08"));
        }
        assertThat(API.get("/jobs?limit=2").json().path("jobs").findValuesAsText("id"))
                .startsWith(job)
                .allMatch(id -> id.equals(job) || id.equals(earlier));
    }

    @Test
    void aFailureReachesAClientThatCameBackAndTheNextRequestTriesAgain() {
        Injection refusal = ALPACA.faults().always(Fault.reply(403, "{\"message\": \"not today\"}"));
        String job;
        try (Hold ignored = ALPACA.faults().hold()) {
            job = API.get(DAYS + "GE&wait=0").expect(503).json().at("/job/id").asText();
        }
        API.get("/jobs/" + job + "?wait=100s");
        refusal.clear();

        assertThat(API.get(DAYS + "GE&wait=0").problem(422, "ALPACA_FORBIDDEN")).contains("not today");
        assertThat(API.get(DAYS + "GE").rows()).hasSize(5);
        assertThat(latestJob()).isEqualTo(job);
    }

    @Test
    void aRangeUpToNowIsFetchedOnceInAWhileEvenOnTheFreePlan() {
        ALPACA.settings().plan(Plan.FREE).neverClosesFrom(LocalDate.of(2024, 1, 1));
        Instant start = Instant.now().minus(Duration.ofHours(3));
        String latest = "/data/bars?symbols=IBM&timeframe=5Min&start=";
        Api.Reply first = API.get(latest + start);
        String job = latestJob();
        ALPACA.traffic().clear();

        assertThat(first.rows()).hasSizeBetween(32, 34);
        assertThat(first.warningCodes()).isEmpty();
        assertThat(API.get(latest + start).header("ETag")).isEqualTo(first.header("ETag"));
        assertThat(API.get(latest + start.plusSeconds(1) + "&end=" + Instant.now())
                        .warningCodes())
                .containsExactly("OUTSIDE_COVERAGE", "END_MOVED");
        assertThat(ALPACA.traffic().requests()).isZero();
        assertThat(latestJob()).isEqualTo(job);

        API.delete("/tables/stocks_bars_5min_sip_raw").expect(204);
        assertThat(API.get(latest + start).rows()).hasSizeBetween(32, 34);
    }

    @Test
    void aSymbolWithoutRowsIsNamedEveryTime() {
        for (int turn = 0; turn < 2; turn++) {
            assertThat(API.get(DAYS + "T,ZZNONE").warningCodes()).containsExactly("SYMBOLS_EMPTY");
        }
    }

    @Test
    void aRecentFetchLendsNoWarningAboutOtherSymbols() {
        String latest = "/data/bars?timeframe=1Day&start="
                + LocalDate.now(ZoneOffset.UTC).minusDays(10) + "&symbols=";

        assertThat(API.get(latest + "VZ,ZZGONE,A$B").warningCodes()).contains("SYMBOLS_REJECTED", "SYMBOLS_EMPTY");
        assertThat(API.get(latest + "VZ").expect(200).warningCodes()).isEmpty();
    }

    @Test
    void adjustedBarsAreCheckedAgainstTheActionsBeforeTheyAreServed() {
        ALPACA.listings().dividend("STALE", 1, LocalDate.of(2020, 1, 2)).dividend("SOUND", 1, LocalDate.of(2020, 1, 2));
        new TableApi(API, "stocks_bars_1day_sip_split")
                .write(
                        "sync",
                        "bars",
                        bars("1Day", "SOUND,STALE", "2024-03-04", "2024-03-08") + ", 'adjustment': 'split'");
        ALPACA.listings().split("STALE", 1, 10, LocalDate.of(2024, 6, 3));
        String job = latestJob();

        assertThat(API.get(DAYS + "SOUND&adjustment=split").rows()).hasSize(5);
        assertThat(latestJob()).isEqualTo(job);
        assertSameRows(
                API.get(DAYS + "STALE&adjustment=split").rows(),
                Expected.days(
                        ALPACA,
                        Route.STOCK_BARS,
                        Map.of("timeframe", "1Day", "adjustment", "split"),
                        List.of("STALE"),
                        "2024-03-04",
                        "2024-03-08"));
        ALPACA.traffic().clear();
        assertThat(API.get(DAYS + "SOUND,STALE&adjustment=split").rows()).hasSize(10);
        assertThat(ALPACA.traffic().requests()).isZero();
    }

    @Test
    void aTableOfThatNameWithOtherRowsIsNotServed() {
        new TableApi(API, "stocks_bars_1week_sip_raw")
                .write("sync", "bars", bars("1Day", "F", "2024-03-04", "2024-03-08"));

        API.get("/data/bars?symbols=F&timeframe=1Week" + WEEK).problem(409, "TABLE_MISMATCH");
    }

    @Test
    void aMistakeOrAnotherSitesPageCostsNoFetch() {
        String job = latestJob();
        for (String mistake : List.of(
                "columns=price", "limit=-1", "format=xls", "wait=2h", "table=x", "patience=1", "readMode=PERMISSIVE")) {
            API.get(DAYS + "PG&" + mistake).problem(400, "INVALID_REQUEST");
        }
        Api browser = API.with("User-Agent", "Mozilla/5.0").with("Accept-Language", "en");
        for (Api page : List.of(
                browser.with("Sec-Fetch-Site", "cross-site"),
                browser.with("Sec-Fetch-Site", "same-site"),
                browser.with("Referer", "http://localhost.example/"),
                browser)) {
            page.get(DAYS + "PG").problem(403, "FORBIDDEN");
            page.get(DAYS.replace("data", "d%61ta") + "PG").problem(403, "FORBIDDEN");
        }
        assertThat(latestJob()).isEqualTo(job);
        assertThat(browser.with("Sec-Fetch-Site", "none").get(DAYS + "PG").rows())
                .hasSize(5);
    }
}
