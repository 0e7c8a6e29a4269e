package io.tickyard.storage.tables;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.Tampering.requestsFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Expected;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sync of adjusted bars loses no day, and leaves no symbol on two price bases. */
class PriceBasisTest extends NightlySyncs {
    private static final LocalDate LONG_AGO = LocalDate.parse("2020-01-06");
    private static final LocalDate MARCH_11 = LocalDate.parse("2024-03-11");
    private static final String ASOF = "2024-06-03";

    @BeforeEach
    void plainStocks() {
        ALPACA.listings().dividend("ONE", 0.1, LONG_AGO).dividend("TWO", 0.1, LONG_AGO);
    }

    /** Alpaca begins to divide the prices before a day, and lists nothing. */
    private static Injection applyLate(String before, double ratio, String lostDays) {
        return Tampering.rows(
                ALPACA,
                requestsFor(Route.STOCK_BARS),
                (symbol, bar) -> Tampering.isAt(bar, lostDays)
                        ? List.of()
                        : List.of(
                                symbol.equals("ONE") && bar.path("t").asText().compareTo(before) < 0
                                        ? Tampering.scaled(bar, 1 / ratio)
                                                .put("vw", bar.path("vw").asDouble() / ratio)
                                        : bar));
    }

    /** Within Alpaca's rounding. */
    private static void assertClose(List<Map<String, Object>> actual, List<Map<String, Object>> expected) {
        assertThat(actual).isNotEmpty().zipSatisfy(expected, (one, other) -> {
            assertThat(one.get("time")).isEqualTo(other.get("time"));
            for (String column : List.of("open", "high", "low", "close", "vwap", "volume")) {
                assertThat(((Number) one.get(column)).doubleValue())
                        .as("%s of %s", column, one)
                        .isCloseTo(((Number) other.get(column)).doubleValue(), withinPercentage(0.2));
            }
        });
    }

    @Test
    void aSplitThatIsNotListedIsSeenInThePrices() {
        sync("ONE,TWO", ASOF, "2024-02-29");
        ALPACA.listings().announced(false).applied(true).split("ONE", 1, 4, MARCH_11);

        Job job = sync("ONE,TWO", ASOF, "2024-03-28");

        assertThat(job.warningCodes()).isEmpty();
        assertThat(job.json().at("/result/replacedRows").asInt()).isEqualTo(41);
        assertSameRows(table.rows(), rows("ONE,TWO", ASOF, "2024-01-01", "2024-03-28"));
    }

    @Test
    void oneThatIsAppliedLateIsSeenInTheFirstBar() {
        sync("ONE", ASOF, "2024-02-29");
        List<Map<String, Object>> held = table.rows();
        applyLate("2024-02-01", 2, "never");

        sync("ONE", ASOF, "2024-03-28");

        assertThat(table.rows().get(0).get("close"))
                .isEqualTo((Double) held.get(0).get("close") / 2);
        assertThat(table.rows().get(40)).isEqualTo(held.get(40));
    }

    @Test
    void dataSeesItToo() {
        TableApi kept = new TableApi(API, "stocks_bars_1week_sip_split");
        kept.write("sync", "bars", bars("1Week", "ONE", "2024-01-01", "2024-02-25") + ", 'adjustment': 'split'");
        double before = (Double) kept.rows().get(0).get("close");
        ALPACA.listings().announced(false).applied(true).split("ONE", 1, 4, MARCH_11);

        Api.Reply reply =
                API.get("/data/bars?symbols=ONE&timeframe=1Week&adjustment=split&start=2024-01-01&end=2024-02-25");

        assertThat((Double) reply.rows().get(0).get("close")).isCloseTo(before / 4, withinPercentage(0.2));
        API.delete(kept.path()).expect(204);
    }

    @Test
    void aNightCostsOneRequestForItsPricesWhateverTheSymbols() {
        LocalDate today = LocalDate.now(NEW_YORK);
        ALPACA.settings().neverClosesFrom(today.minusDays(40));
        String nightly = "'symbols': 'ONE,TWO,AAPL,MSFT', 'timeframe': '1Day', 'adjustment': 'split', 'start': '"
                + today.minusDays(30) + "'";
        table.write("sync", "bars", nightly + ", 'end': '%1$s', 'asof': '%1$s'".formatted(today.minusDays(1)));
        ALPACA.traffic().clear();

        table.write("sync", "bars", nightly);

        assertThat(ALPACA.traffic().log().stream()
                        .map(LoggedRequest::request)
                        .filter(request -> request.parameter("adjustment").equals(Optional.of("split"))
                                && !request.parameter("limit").equals(Optional.of("1"))))
                .as("the unsettled days with the new one, and the first bars")
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "1Day,2024-01-17,true",
        "1Day,2024-01-0,true",
        "1Day,2024-02,false",
        "1Day,2024-0[12],true",
        "1Hour,2024-01-17T|2024-01-18T0[01],false",
        "1Hour,2024-01-17T1,true"
    })
    void daysThatARefetchLacksStayAndAreBroughtToTheNewPrices(String timeframe, String lost, boolean listed) {
        String fields = ", 'adjustment': 'split'";
        table.write("sync", "bars", bars(timeframe, "ONE", "2024-01-01", "2024-02-29") + fields);
        ALPACA.listings().announced(listed).applied(true).split("ONE", 1, 10, MARCH_11);
        List<Map<String, Object>> right = Expected.days(
                ALPACA,
                Route.STOCK_BARS,
                Map.of("timeframe", timeframe, "adjustment", "split"),
                List.of("ONE"),
                "2024-01-01",
                "2024-03-28");
        Injection fault = Tampering.drop(ALPACA, requestsFor(timeframe), lost);
        String all = bars(timeframe, "ONE", "2024-01-01", "2024-03-28") + fields;

        for (int sync = 0; sync < 2; sync++) {
            assertThat(table.write("sync", "bars", all).warningCodes()).containsExactly("HISTORY_KEPT");
            assertClose(table.rows(), right);
        }
        assertThat(table.read("").warningCodes()).containsExactly("HISTORY_KEPT");
        assertThat(table.read("start=2024-03-02").warningCodes()).isEmpty();

        fault.clear();
        assertThat(table.write("sync", "bars", all).warningCodes()).isEmpty();
        assertSameRows(table.rows(), right);
    }

    @Test
    void keptDaysOnBothSidesOfASplitEachGetTheirOwnRatio() {
        Injection unapplied = applyLate("2024-01-24", 0.2, "never");
        sync("ONE", ASOF, "2024-02-29");
        unapplied.clear();
        Tampering.drop(ALPACA, requestsFor("1Day"), "2024-01-2[2-5]");

        assertThat(sync("ONE", ASOF, "2024-02-29").warningCodes()).containsExactly("HISTORY_KEPT");
        assertClose(table.rows(), rows("ONE", ASOF, "2024-01-01", "2024-02-29"));
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void aJobThatSpansASplitOrIsRetriedAfterOneGivesOneBasis(boolean toTable, boolean retried) {
        ALPACA.settings().tradesPerDay("ONE", 20_000);
        String fields = bars("1Min", "ONE", "2024-01-01", "2024-01-31") + ", 'adjustment': 'split'";
        String body = toTable ? table.body("sync", fields) : "{" + fields + "}";
        Job job;
        if (retried) {
            // The slice is staged, and the job fails after it.
            Injection down = ALPACA.faults()
                    .always(
                            Fault.reply(403, "{\"message\": \"not today\"}"),
                            request -> requestsFor("1Min").test(request)
                                    && request.parameter("start").equals(request.parameter("end")));

            job = API.run("bars", body);
            job.failedWith("ALPACA_FORBIDDEN");
            down.clear();
            ALPACA.listings().announced(false).applied(true).split("ONE", 1, 4, MARCH_11);
            API.post(job.path() + "/retry");
        } else {

            try (Hold hold = ALPACA.faults().hold(ReceivedRequest::hasPageToken)) {
                job = API.submit("bars", body);
                await().until(() -> hold.waiting() > 0);
                ALPACA.listings().announced(false).applied(true).split("ONE", 1, 4, MARCH_11);
            }
        }

        assertSameRows(
                job.awaitEnd().succeeded().table(),
                Expected.days(
                        ALPACA,
                        Route.STOCK_BARS,
                        Map.of("timeframe", "1Min", "adjustment", "split"),
                        List.of("ONE"),
                        "2024-01-01",
                        "2024-01-31"));
    }

    @Test
    void anAppendAfterASplitTellsOfTheEarlierRowsUntilASync() {
        sync("ONE", ASOF, "2024-02-29");
        ALPACA.listings().announced(false).applied(true).split("ONE", 1, 4, MARCH_11);

        Job append = table.write(
                "append", "bars", bars("1Day", "ONE", "2024-03-01", "2024-03-28") + ", 'adjustment': 'split'");

        assertThat(append.warningCodes()).containsExactly("ADJUSTMENT_DOUBTFUL");
        assertThat(table.read("").warningCodes()).containsExactly("ADJUSTMENT_DOUBTFUL");
        assertThat(sync("ONE", ASOF, "2024-03-28").warningCodes()).isEmpty();
        assertSameRows(table.rows(), rows("ONE", ASOF, "2024-01-01", "2024-03-28"));
    }
}
