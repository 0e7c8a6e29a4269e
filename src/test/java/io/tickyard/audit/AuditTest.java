package io.tickyard.audit;

import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static io.tickyard.testing.Tampering.isAt;
import static io.tickyard.testing.Tampering.requestsFor;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.data.ReplyFile;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Recorded;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Audits and repairs, as their users ask for them. */
class AuditTest extends ServiceTest {
    private static final AtomicInteger TABLES = new AtomicInteger();
    private static final String MINUTES = bars("1Min", "AAPL,MSFT", "2024-03-04", "2024-03-15");
    private static final String DAYS = bars("1Day", "AAPL,MSFT", "2024-03-01", "2024-03-28");
    private static final List<String> PLANTED = List.of(
            "2024-03-04 BAD_BAR",
            "2024-03-05 DUPLICATE",
            "2024-03-06 MISSING_SESSION",
            "2024-03-07 OUTLIER",
            "2024-03-09 OUTSIDE_SESSION",
            "2024-03-11 SHORT_SESSION",
            "2024-03-13 STALE");

    private final TableApi table = new TableApi(API, "audited_" + TABLES.incrementAndGet());

    private static void plantInMinutes() {
        Tampering.rows(ALPACA, requestsFor("1Min"), (symbol, bar) -> {
            if (!symbol.equals("AAPL")) {
                return List.of(bar);
            } else if (isAt(bar, "2024-03-06T(09|[12])|2024-03-07T00|2024-03-11T1[67]")) {
                return List.of();
            } else if (isAt(bar, "2024-03-05T15:00")) {
                return List.of(bar, bar);
            } else if (isAt(bar, "2024-03-13T17:0")) {
                Stream.of("o", "h", "l").forEach(price -> bar.set(price, bar.get("c")));
                return List.of(bar.put("v", 0).put("n", 0));
            }
            return List.of(
                    isAt(bar, "2024-03-04T15:00")
                            ? bar.put("h", 1)
                            : isAt(bar, "2024-03-07T16:00") ? Tampering.scaled(bar, 1.5) : bar);
        });
    }

    /** The simulator trades on the Saturday, too. */
    private void syncWithFaults() {
        ALPACA.settings().neverClosesFrom(LocalDate.parse("2024-03-09"));
        table.write("sync", "bars", bars("1Min", "AAPL", "2024-03-09", "2024-03-09"));
        ALPACA.reset();
        plantInMinutes();
        table.write("sync", "bars", MINUTES);
        ALPACA.traffic().clear();
    }

    @Test
    void eachFaultIsOneFindingAndCostsOnlyDailyBars() {
        syncWithFaults();

        Job job = audit("");

        assertThat(found(job)).isEqualTo(PLANTED);
        assertThat(job.warningCodes()).containsExactly("AUDIT_FINDINGS");
        assertThat(job.get("result?format=csv").text())
                .startsWith("symbol,date,kind,from,to,detail,outcome")
                .contains("AAPL,2024-03-13,STALE,2024-03-13T17:00:00", "2024-03-13T17:09:00");
        assertThat(requests())
                .allMatch(requestsFor("1Day").or(requestsFor(Route.CALENDAR)))
                .hasSize(job.json().at("/progress/requests").asInt())
                .hasSizeLessThan(4);
        assertThat(known().at("/symbols/0/findings").findValuesAsText("kind")).hasSameSizeAs(PLANTED);
        assertThat(found(audit(", 'symbols': 'aapl', 'start': '2024-03-06', 'end': '2024/03/07'")))
                .isEqualTo(PLANTED.subList(2, 4));
        assertThat(audit(", 'symbols': ['MSFT']").rows()).isZero();
        assertThat(known().at("/symbols/0/count").asInt()).isEqualTo(PLANTED.size());
    }

    @Test
    void offlineItMakesNoRequestAndForgetsNothing() {
        syncWithFaults();
        audit("");
        ALPACA.traffic().clear();

        Job job = audit(", 'offline': true");

        assertThat(found(job))
                .containsExactlyElementsOf(PLANTED.stream()
                        .filter(finding -> !finding.contains("SHORT"))
                        .toList());
        assertThat(requests()).isEmpty();
        assertThat(known().at("/counts/SHORT_SESSION").asInt()).isOne();
    }

    @Test
    void aRepairFetchesOnlyTheAffectedDaysInOneCommit() {
        syncWithFaults();
        ALPACA.faults().clear();
        int snapshots = table.snapshots().size();

        Job job = audit(", 'repair': true");

        assertThat(found(job))
                .isEqualTo(
                        PLANTED.stream().map(finding -> finding + " REPAIRED").toList());
        assertThat(job.warningCodes()).isEmpty();
        assertThat(table.rows()).isEqualTo(expectedBars(ALPACA, "1Min", "AAPL,MSFT", "2024-03-04", "2024-03-15"));
        assertThat(table.snapshots()).hasSize(snapshots + 1);
        assertThat(requests()
                        .filter(requestsFor("1Min"))
                        .map(request -> request.symbols()
                                + request.parameters().get("start").substring(5, 10)
                                + request.parameters().get("end").substring(4, 10)))
                .containsOnly("[AAPL]03-04-03-08", "[AAPL]03-09-03-10", "[AAPL]03-11-03-12", "[AAPL]03-13-03-14");
        assertThat(known().path("symbols")).isEmpty();
    }

    @Test
    void whatAlpacaStillSendsIsConfirmedAndNotFetchedAgain() {
        plantInMinutes();
        table.write("sync", "bars", MINUTES);
        List<Map<String, Object>> before = table.rows();
        List<String> confirmed = PLANTED.stream()
                .filter(finding -> !finding.contains("OUTSIDE"))
                .map(finding -> finding + " CONFIRMED")
                .toList();

        Job first = audit(", 'repair': true");
        int snapshots = table.snapshots().size();
        ALPACA.traffic().clear();
        Job second = audit(", 'repair': true");

        assertThat(found(first)).isEqualTo(confirmed).isEqualTo(found(second));
        assertThat(first.warningCodes()).containsExactly("AUDIT_FINDINGS");
        assertThat(second.warningCodes()).isEmpty();
        assertThat(requests()).noneMatch(requestsFor("1Min"));
        assertThat(table.snapshots()).hasSize(snapshots);
        assertThat(table.rows()).isEqualTo(before);
    }

    @Test
    void goodRowsAreNotTradedForFewer() {
        Tampering.rows(
                ALPACA,
                requestsFor("1Min"),
                (symbol, bar) -> List.of(isAt(bar, "2024-03-0[45]T15:00") ? bar.put("l", 0) : bar));
        table.write("sync", "bars", bars("1Min", "AAPL", "2024-03-04", "2024-03-05"));
        int rows = table.rows().size();
        ALPACA.faults().clear();
        Tampering.drop(ALPACA, requestsFor("1Min"), "2024-03-05T18:0");

        Job job = audit(", 'repair': true");

        assertThat(found(job)).containsExactly("2024-03-04 BAD_BAR REPAIRED", "2024-03-05 BAD_BAR KEPT");
        assertThat(table.rows())
                .hasSize(rows)
                .filteredOn(bar -> bar.get("low").equals(0.0))
                .hasSize(1);
    }

    @Test
    void aRepairThatWasCutOffStillKnowsWhatItMended() {
        Tampering.drop(ALPACA, requestsFor("1Min"), "2024-03-11T1[67]");
        table.write("sync", "bars", bars("1Min", "AAPL", "2024-03-04", "2024-03-15"));
        ALPACA.faults().clear();
        int snapshots = table.snapshots().size();
        // The second reading fails, after the commit.
        ALPACA.faults()
                .always(
                        Fault.reply(400, "{}"),
                        requestsFor("1Day").and(request -> requests().anyMatch(requestsFor("1Min"))));
        ALPACA.traffic().clear();
        Job failed = API.run("audit", "{'table': '" + table.name() + "', 'repair': true}");
        failed.failedWith("ALPACA_BAD_REQUEST");
        assertThat(table.snapshots()).hasSize(snapshots + 1);
        ALPACA.faults().clear();

        API.post(failed.path() + "/retry").expect(202);

        assertThat(found(failed.awaitEnd().succeeded())).containsExactly("2024-03-11 SHORT_SESSION REPAIRED");
        assertThat(table.snapshots()).hasSize(snapshots + 1);
    }

    @Test
    void aJumpNeedsItsSplit() {
        LocalDate day = LocalDate.parse("2024-03-12");
        ALPACA.listings()
                .split("TOLD", 1, 4, day)
                .rename("TOLD", "ANEW", day.plusDays(7))
                .announced(false)
                .split("MUM", 10, 1, day);
        table.write("sync", "bars", bars("1Day", "ANEW,MUM", "2024-03-01", "2024-03-28"));

        assertThat(audit("").table())
                .singleElement()
                .satisfies(finding ->
                        assertThat(finding).containsEntry("symbol", "MUM").containsEntry("kind", "UNEXPLAINED_JUMP"));
        assertThat(audit(", 'offline': true").rows()).isZero();
    }

    @Test
    void aSplitLeftInAnAdjustedTableIsMendedAllTheWayBack() {
        ALPACA.listings().split("HALF", 1, 2, LocalDate.parse("2024-03-12"));
        String adjusted = bars("1Day", "HALF", "2023-10-02", "2024-03-28") + ", 'adjustment': 'split'";
        ALPACA.faults()
                .always(Fault.rewritingRequest(parameters -> parameters.put("adjustment", "raw")), requestsFor("1Day"));
        table.write("sync", "bars", adjusted);
        ALPACA.faults().clear();

        Job job = audit(", 'repair': true, 'start': '2024-03-11'");

        assertThat(found(job)).containsExactly("2024-03-12 UNEXPLAINED_JUMP REPAIRED");
        assertThat(job.table().get(0).get("detail")).asString().contains("still in this adjusted table");
        assertThat(table.rows()).isEqualTo(API.run("bars", "{" + adjusted + "}").table());
    }

    @Test
    void aDayOnWhichNoOneKnowsOfTradesIsMissingOnlyAmongDailyBars() {
        Tampering.drop(ALPACA, requestsFor(Route.STOCK_BARS), "2024-03-06T(0[59]|[12])|2024-03-07T00");
        table.write("sync", "bars", bars("1Day", "AAPL", "2024-03-04", "2024-03-08"));
        TableApi minutes = new TableApi(API, table.name() + "_minutes");
        minutes.write("sync", "bars", bars("1Min", "AAPL", "2024-03-04", "2024-03-08"));

        assertThat(found(audit(", 'repair': true"))).containsExactly("2024-03-06 MISSING_SESSION CONFIRMED");
        assertThat(API.run("audit", "{'table': '" + minutes.name() + "'}")
                        .succeeded()
                        .rows())
                .isZero();
    }

    @Test
    void aSymbolThatCameWithoutAnyRowIsFoundAndMended() {
        Tampering.rows(ALPACA, requestsFor("1Day"), (symbol, bar) -> symbol.equals("MSFT") ? List.of() : List.of(bar));
        table.write("sync", "bars", DAYS);
        ALPACA.faults().clear();

        assertThat(found(audit(", 'repair': true")))
                .hasSize(20)
                .allMatch(finding -> finding.endsWith("MISSING_SESSION REPAIRED"));
        assertThat(table.rows()).isEqualTo(expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-03-01", "2024-03-28"));
    }

    @Test
    void tradesAreCountedAndOnlyThoseThatSetPricesCanBeOutliers() {
        ALPACA.settings().tradesPerDay("AAPL", 3000);
        String trades = "'symbols': 'AAPL', 'start': '2024-03-04', 'end': '2024-03-06'";
        AtomicInteger seen = new AtomicInteger();
        Tampering.rows(ALPACA, requestsFor(Route.STOCK_TRADES), (symbol, trade) -> {
            boolean oddLot = trade.path("c").toString().contains("I");
            boolean spike = oddLot
                    ? isAt(trade, "2024-03-04T16:0")
                    : isAt(trade, "2024-03-06T16") && !trade.has("u") && seen.getAndIncrement() == 0;
            return isAt(trade, "2024-03-05T16") ? List.of() : List.of(spike ? trade.put("p", 900) : trade);
        });
        table.write("sync", "trades", trades);
        assertThat(found(audit(""))).containsExactly("2024-03-05 SHORT_SESSION", "2024-03-06 OUTLIER");

        ALPACA.faults().clear();
        assertThat(found(audit(", 'repair': true"))).hasSize(2).allMatch(finding -> finding.endsWith("REPAIRED"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'symbols': 'AAPL,F,NEW,OLD', 'timeframe': '1Min'",
                        "'symbols': 'AAPL,F,NEW,OLD', 'timeframe': '4Hour', 'feed': 'iex'",
                "'symbols': 'AAPL,F,NEW,OLD', 'timeframe': '1Day'",
                        "'symbols': 'BTC/USD', 'assetClass': 'crypto', 'timeframe': '1Hour'",
                "'symbols': 'AAPL250117C00200000', 'assetClass': 'options', 'timeframe': '5Min'"
            })
    void halfDaysListingsHolesAndPartsOfDaysAreNoFindings(String fields) {
        ALPACA.listings().list("NEW", LocalDate.parse("2024-11-27")).delist("OLD", LocalDate.parse("2024-12-03"));
        table.write("sync", "bars", fields + ", 'start': '2024-11-25 12:00', 'end': '2024-12-03 12:00'");
        table.write("sync", "bars", fields + ", 'start': '2024-12-23', 'end': '2025-01-10'");

        Job job = audit("");

        assertThat(job.table()).isEmpty();
        assertThat(job.warningCodes()).isEmpty();
    }

    @Test
    void aScheduleAuditsWhatItsSyncHasJustBrought() {
        Tampering.rows(
                ALPACA,
                requestsFor("1Day"),
                (symbol, bar) ->
                        List.of(symbol.equals("AAPL") && isAt(bar, "2024-03-05|2024-03-26") ? bar.put("c", -1) : bar));
        table.write("sync", "bars", bars("1Day", "AAPL,MSFT", "2024-03-01", "2024-03-22"));
        ScheduleApi schedule = new ScheduleApi(API, table.name());
        schedule.put(
                        ScheduleApi.RARELY,
                        ScheduleApi.step("bars", table.body("sync", DAYS)),
                        "'then': [" + ScheduleApi.step("audit", "{'table': '" + table.name() + "', 'latest': true}")
                                + "]")
                .expect(201);

        schedule.run();
        schedule.until("succeeded");

        assertThat(found(schedule.jobs().get(0))).containsExactly("2024-03-26 BAD_BAR");
        API.delete(schedule.path());
    }

    @Test
    void aTableFromElsewhereIsJudgedByItsOwnRows() {
        String sql =
                "SELECT 'x' AS symbol, to_timestamp(concat('2024-03-', d)) AS time, 10.5 AS open, h AS high, 10 AS low, 11 AS close, 90000 AS volume"
                        + " FROM VALUES ('04', 11), ('05', 9), ('07', 11), ('08', 11), ('09', 11) AS t(d, h)";
        ObjectNode query = Api.JSON.createObjectNode().put("sql", sql);
        query.putObject("output").put("table", table.name());
        new Job(API, API.postExactly("/jobs/query?wait=170s", query.toString()).json()).succeeded();

        Job job = audit("");

        assertThat(found(job))
                .containsExactly("2024-03-05 BAD_BAR", "2024-03-06 MISSING_SESSION", "2024-03-09 OUTSIDE_SESSION");
        assertThat(job.warningCodes()).contains("AUDIT_PARTIAL");
        assertThat(found(audit(", 'assetClass': 'crypto'")))
                .containsExactly("2024-03-05 BAD_BAR", "2024-03-06 MISSING_SESSION");
        assertThat(refusal("'repair': true")).contains("cannot be fetched again");
        assertThat(refusal("'latest': true")).contains("Give a start");
    }

    @Test
    void mistakesAreNamed() {
        assertThat(API.post("/jobs/audit", "{}").problem(400, "INVALID_REQUEST"))
                .contains("table is missing");
        API.post("/jobs/audit", "{'table': 'nowhere'}").problem(404, "NOT_FOUND");
        API.get("/tables/nowhere/findings").problem(404, "NOT_FOUND");
        table.write("sync", "bars", DAYS);
        assertThat(refusal("'repair': true, 'offline': true")).contains("remove one of the two");
        assertThat(refusal("'start': '2024-03-05', 'end': '2024-03-04'")).contains("before start");
        assertThat(refusal("'symbols': []")).contains("symbols is empty");
        assertThat(refusal("'assetClass': 'crypto'")).contains("holds stocks_bars");
        assertThat(audit(", 'symbols': 'AAPL,TYPO'")
                        .json()
                        .at("/warnings/0/message")
                        .asText())
                .contains("nothing to audit of TYPO");

        TableApi quotes = new TableApi(API, table.name() + "_quotes");
        quotes.write("sync", "quotes", "'symbols': 'F', 'start': '2024-03-04 10:00', 'end': '2024-03-04 10:01'");
        assertThat(API.post("/jobs/audit", "{'table': '" + quotes.name() + "'}").problem(400, "INVALID_REQUEST"))
                .contains("bars or trades", "stocks_quotes");
    }

    @Test
    @Tag("recorded")
    void realMinutesGiveNoFinding() {
        Stream.of(1, 2)
                .forEach(page -> ALPACA.recordings()
                        .addBarsFile(
                                Route.STOCK_BARS,
                                "1Min",
                                Recorded.file("alpacaforr/bynd_bars_1Min_2020-11-02_page" + page + ".json")));

        Job sync = table.write("sync", "bars", bars("1Min", "BYND", "2020-11-02", "2020-12-24"));

        assertThat(sync.rows()).isGreaterThan(10_000);
        assertThat(sync.warningCodes()).isEmpty();
        assertThat(audit("").table()).isEmpty();
        assertThat(audit(", 'offline': true").table()).isEmpty();
    }

    @ParameterizedTest
    @Tag("recorded")
    @CsvSource({
        "alpacaforr/amzn_bars_1Day_2020-03-30_eb, 1Day",
        "alpacaforr/amzn_bars_1Hour_2020-04-03_eb, 1Hour",
        "alpacaforr/amzn_bars_1Min_2020-04-03_eb, 1Min",
        "printed/aapl_bars_1Hour_2021-06-08, 1Hour",
        "printed/aapl_bars_45Min_2021-06-08, 45Min",
        "go-sdk/GetBars, 15Min",
        "go-sdk/GetMultiBars, 1Day",
        "go-sdk/GetBars_Adjustment, 1Day"
    })
    void otherRealBarsGiveNoFinding(String file, String timeframe) {
        ALPACA.recordings().addBarsFile(Route.STOCK_BARS, timeframe, Recorded.file(file + ".json"));
        String symbols = ReplyFile.read(Recorded.file(file + ".json"), Route.STOCK_BARS).keySet().stream()
                .collect(Collectors.joining(","));

        Job sync = table.write("sync", "bars", bars(timeframe, symbols, "2020-01-01", "2024-12-31"));

        assertThat(sync.rows()).isPositive();
        assertThat(sync.warningCodes()).isEmpty();
        assertThat(audit("").table()).isEmpty();
    }

    private Job audit(String fields) {
        return API.run("audit", "{'table': '" + table.name() + "'" + fields + "}")
                .succeeded();
    }

    private String refusal(String fields) {
        return API.post("/jobs/audit", "{'table': '" + table.name() + "', " + fields + "}")
                .problem(400, "INVALID_REQUEST");
    }

    private JsonNode known() {
        return API.get(table.path() + "/findings").expect(200).json();
    }

    private static List<String> found(Job job) {
        return job.get("rows?limit=1000")
                .expect(200)
                .json()
                .path("rows")
                .valueStream()
                .map(row -> (row.path("date").asText() + " " + row.path("kind").asText() + " "
                                + row.path("outcome").asText(""))
                        .strip())
                .toList();
    }

    private static Stream<ReceivedRequest> requests() {
        return ALPACA.traffic().log().stream().map(LoggedRequest::request);
    }
}
