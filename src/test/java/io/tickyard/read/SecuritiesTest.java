package io.tickyard.read;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tickyard.securities.Securities;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OLD becomes NEW, unlisted. GONE is delisted. Another company then takes each of the two tickers. */
class SecuritiesTest extends ServiceTest {
    private static final String QUARTER = "&start=2024-01-01&end=2024-03-28";
    private static final String UNIVERSE =
            "'universe': {'status': 'all'}, 'timeframe': '1Day', 'start': '2024-01-01', 'end': '2024-03-28'";
    private static final AtomicInteger TABLES = new AtomicInteger();

    private final TableApi table = new TableApi(API, "securities_" + TABLES.incrementAndGet());

    @BeforeEach
    void changeTickers() {
        ALPACA.settings().listedStocks(0);
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
        ALPACA.listings()
                .split("OLD", 1, 2, day("01-16"))
                .delist("GONE", day("02-01"))
                .announced(false)
                .rename("OLD", "NEW", day("02-12"))
                .announced(true)
                .rename("TAKER", "GONE", day("03-04"))
                .list("OLD", day("03-11"))
                .split("NEW", 1, 3, day("03-18"));
    }

    @BeforeAll
    static void dropOthersTables() {
        TableApi.dropThoseOfData(API);
    }

    @AfterEach
    void dropTables() {
        TableApi.dropThoseOfData(API);
    }

    private static LocalDate day(String ofThatYear) {
        return LocalDate.parse("2024-" + ofThatYear);
    }

    private static List<Map<String, Object>> alpacas(String symbols, String timeframe, String adjustment, String asof) {
        return Expected.days(
                ALPACA,
                Route.STOCK_BARS,
                Map.of("timeframe", timeframe, "adjustment", adjustment, "asof", asof),
                List.of(symbols.split(",")),
                "2024-01-01",
                "2024-03-28");
    }

    @ParameterizedTest
    @CsvSource({"1Day,raw", "1Day,split", "1Hour,raw", "1Month,raw", "1Week,all"})
    void dataIsAlpacasAnswerForEachAsofFromOneTable(String timeframe, String adjustment) {
        Set<String> tables = new HashSet<>();
        for (int round = 0; round < 2; round++) {
            ALPACA.traffic().clear();
            for (String asof : List.of(
                    "2024-01-22",
                    LocalDate.now(ZoneId.of("America/New_York")).toString(),
                    "2024-02-17",
                    "-",
                    "2024-03-04")) {
                Api.Reply reply = API.get("/data/bars?symbols=GONE,NEW,OLD&timeframe=" + timeframe + "&adjustment="
                        + adjustment + "&asof=" + asof + QUARTER);
                assertSameRows(reply.rows(), alpacas("GONE,NEW,OLD", timeframe, adjustment, asof));
                assertThat(reply.warningCodes()).as(asof).isSubsetOf("SYMBOL_REUSED", "SESSIONS_MISSING");
                tables.add(reply.header("Tickyard-Table"));
            }
        }
        assertThat(ALPACA.traffic().log()).as("the requests of a repeat").isEmpty();
        assertThat(tables).hasSize(1);
    }

    @Test
    void aUniverseHasEachDayOfEachSecurityOnceAndDataFindsThemThere() {
        TableApi kept = new TableApi(API, "stocks_bars_1day_sip_raw");
        kept.write("sync", "bars", UNIVERSE);
        List<Map<String, Object>> rows =
                kept.read("columns=symbol,security_id,time").rows();

        assertThat(rows)
                .extracting(row -> List.of(row.get("security_id"), row.get("time")))
                .doesNotHaveDuplicates();
        assertThat(rows.stream().collect(Collectors.groupingBy(row -> row.get("symbol"), Collectors.counting())))
                .isEqualTo(Map.of("GONE", 61L, "GONE-202401", 21L, "NEW", 61L, "OLD", 14L));
        assertThat(API.run("bars", "{" + UNIVERSE + "}").succeeded().table())
                .isEqualTo(kept.read("").rows());
        assertSameRows(
                API.get("/data/bars?symbols=GONE,OLD&timeframe=1Day&asof=2024-01-22" + QUARTER)
                        .rows(),
                alpacas("GONE,OLD", "1Day", "raw", "2024-01-22"));
        assertThat(kept.read("").rows()).hasSameSizeAs(rows);
    }

    @ParameterizedTest
    @CsvSource({"1Week,-,2024-01-22", "1Week,2024-01-22,-", "1Month,-,2024-01-22", "1Month,2024-03-28,-"})
    void aWideBarIsStoredOnceWhetherItIsReadByTheTickerOrAsOfADay(String timeframe, String first, String second) {
        String table = "";
        for (String asof : List.of(first, second)) {
            Api.Reply reply =
                    API.get("/data/bars?symbols=AAPL,GONE,OLD&timeframe=" + timeframe + "&asof=" + asof + QUARTER);
            assertSameRows(reply.rows(), alpacas("AAPL,GONE,OLD", timeframe, "raw", asof));
            table = reply.header("Tickyard-Table");
        }
        assertThat(new TableApi(API, table)
                        .read("columns=time,open,close,volume,trade_count")
                        .rows())
                .doesNotHaveDuplicates();
    }

    @Test
    void aSyncWithAnEarlierAsofAddsTheFormerHolder() {
        table.write("sync", "bars", bars("1Day", "GONE", "2024-01-01", "2024-03-28"));

        Api.Job job = table.write(
                "sync", "bars", bars("1Day", "GONE", "2024-01-01", "2024-03-28") + ", 'asof': '2024-01-22'");

        assertThat(job.rows()).isEqualTo(21);
        assertThat(job.warningCodes()).containsExactly("SYMBOL_REUSED");
        assertSameRows(job.table(), alpacas("GONE", "1Day", "raw", "2024-01-22"));
        assertSameRows(table.read("symbols=gone&asof=2024-01-22" + QUARTER).rows(), job.table());
        assertThat(table.read("symbols=GONE-202401").rows()).hasSize(21);
        assertThat(API.run("audit", "{'table': '" + table.name() + "', 'repair': true}")
                        .succeeded()
                        .table())
                .isEmpty();
        assertThat(API.post("/jobs/bars", "{" + bars("1Day", "GONE-202401", "2024-01-01", "2024-03-28") + "}")
                        .problem(400, "INVALID_REQUEST"))
                .contains("ask for GONE");
    }

    @Test
    void factorsAndLongerBarsFollowASecurityAcrossItsTickers() {
        table.write("sync", "bars", UNIVERSE + ", 'asof': '-'");

        Api.Reply reply = table.read(
                "symbols=NEW&asof=2024-03-28&adjustment=split&timeframe=1Month&columns=security_id,close" + QUARTER);

        assertThat(reply.warningCodes()).isSubsetOf("PERIODS_PARTIAL");
        assertThat(reply.rows())
                .zipSatisfy(
                        alpacas("NEW", "1Month", "split", "2024-03-28"),
                        (own, alpacas) -> assertThat((Double) own.get("close"))
                                .isCloseTo((Double) alpacas.get("close"), within(0.006)));
        assertThat(reply.rows())
                .extracting(row -> row.get("security_id"))
                .containsOnly(securities("symbols=NEW").get(0).get("security_id"));
    }

    @Test
    void aReadInWhichOneTickerIsTwoSecuritiesSaysSo() {
        table.write("sync", "bars", bars("1Day", "OLD", "2024-01-01", "2024-03-28") + ", 'asof': '-'");

        assertThat(table.read("").warningCodes()).contains("SYMBOL_REUSED");
        assertThat(table.read("start=2024-03-01").warningCodes()).doesNotContain("SYMBOL_REUSED");
        assertThat(table.read("columns=security_id").rows().stream().distinct().map(row -> row.get("security_id")))
                .containsExactlyElementsOf(securities("symbols=OLD").stream()
                        .map(row -> row.get("security_id"))
                        .toList());
        assertThat(table.read("").rows().get(0)).doesNotContainKey("security_id");
    }

    private static List<Map<String, Object>> securities(String asked) {
        return API.get("/securities?" + asked).expect(200).rows();
    }

    @Test
    void theListHasARowForEachTenure() {
        List<Map<String, Object>> gone = securities("symbols=gone");

        assertThat(gone)
                .extracting("symbol", "from", "to", "evidence", "ended_by", "end_value", "name")
                .containsExactly(
                        tuple(
                                "GONE",
                                null,
                                day("01-31"),
                                "bars,action,assets",
                                "worthless_removal",
                                0.0,
                                "Simulated GONE"),
                        tuple("GONE", day("03-04"), null, "bars,action,assets", null, null, "Simulated GONE"));
        assertThat(gone).extracting("asset_id").doesNotHaveDuplicates().doesNotContainNull();
        assertThat(securities("symbols=GONE&asof=2024-03-05"))
                .extracting("symbol", "to", "ended_by")
                .containsExactly(tuple("GONE", null, null), tuple("TAKER", day("03-01"), "name_change"));
        assertThat(securities("ids=" + gone.get(0).get("security_id"))).containsExactly(gone.get(0));
        assertThat(securities("asof=2024-02-15")).extracting("symbol").containsExactly("TAKER");
        assertThat(API.get("/securities?ids=nobody").problem(404, "NOT_FOUND")).contains("nobody");
    }

    @Test
    void twoIdsThatProveToBeOneSecurityBothResolveAfterARestart() {
        Clock later = ALPACA.settings().clock();
        ALPACA.settings()
                .tradesPerDay("OLD", 5)
                .clock(Clock.fixed(Instant.parse("2024-02-12T23:00:00Z"), ZoneOffset.UTC));
        table.write("sync", "bars", bars("1Day", "NEW,OLD", "2024-01-01", "2024-02-12") + ", 'asof': '2024-02-12'");
        List<Object> ids = table.read("columns=security_id").rows().stream()
                .map(row -> row.get("security_id"))
                .distinct()
                .toList();
        ALPACA.settings().clock(later);

        table.write("sync", "bars", bars("1Day", "NEW", "2024-02-12", "2024-02-13") + ", 'asof': '2024-02-13'");
        SERVICE.getBean(Securities.class).reload();

        assertThat(ids).hasSize(2);
        assertThat(securities("ids=" + ids.get(0)))
                .isEqualTo(securities("ids=" + ids.get(1)))
                .extracting("symbol")
                .containsExactly("NEW", "OLD");
    }

    @Test
    void sqlAndTheCatalogHaveTheListUnderANameThatNoTableCanTake() {
        String sql = "SELECT * FROM _securities ORDER BY symbol, `from`";
        assertThat(TableApi.query(API, sql).succeeded().rows()).isZero();
        securities("symbols=GONE");

        assertThat(TableApi.query(API, sql).succeeded().table()).isEqualTo(securities(""));
        assertThat(API.get("/iceberg/v1/namespaces/market/tables").text()).contains("_securities");
        assertThat(API.get("/iceberg/v1/namespaces/market/tables/_securities")
                        .expect(200)
                        .text())
                .contains("security_id");
        assertThat(API.get("/tables").text()).doesNotContain("\"_securities");
        API.post("/jobs/bars", new TableApi(API, "_securities").body("sync", UNIVERSE))
                .problem(400, "INVALID_REQUEST");
    }

    @Test
    void heldRowsAreServedWithAWarningIfAlpacaCannotConfirmTheNames() {
        String asked = "/data/bars?symbols=NEW&timeframe=1Day" + QUARTER + "&asof=";
        List<Map<String, Object>> rows = API.get(asked + "2024-03-28").rows();
        ALPACA.faults().always(Fault.reply(503, "{}"));

        Api.Reply reply = API.get(asked + "2024-06-03");

        assertSameRows(reply.rows(), rows);
        assertThat(reply.warningCodes()).containsExactly("NAMES_UNCONFIRMED");
    }

    @Test
    void asofNeedsSymbolsAndStocks() {
        table.write("sync", "bars", bars("1Day", "NEW", "2024-03-01", "2024-03-28"));
        TableApi crypto = new TableApi(API, table.name() + "_crypto");
        crypto.write("sync", "bars", bars("1Day", "BTC/USD", "2024-03-01", "2024-03-02") + ", 'assetClass': 'crypto'");

        assertThat(API.get(table.path() + "/rows?asof=2024-03-04").problem(400, "INVALID_REQUEST"))
                .contains("name at least one");
        assertThat(API.get(table.path() + "/rows?symbols=NEW&asof=soon").problem(400, "INVALID_REQUEST"))
                .contains("asof");
        assertThat(API.get(crypto.path() + "/rows?symbols=BTC/USD&asof=2024-03-04")
                        .problem(400, "INVALID_REQUEST"))
                .contains("no stocks");
        assertThat(API.get(crypto.path() + "/rows?columns=security_id").problem(400, "INVALID_REQUEST"))
                .contains("security_id");
    }
}
