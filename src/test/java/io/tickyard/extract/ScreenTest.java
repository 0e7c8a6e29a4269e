package io.tickyard.extract;

import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static io.tickyard.testing.Tampering.isAt;
import static io.tickyard.testing.Tampering.requestsFor;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an extraction says looks wrong, and what a refetch does about it. */
class ScreenTest extends ServiceTest {
    private static final AtomicInteger TABLES = new AtomicInteger();
    private static final String WEEK = bars("1Day", "AAPL", "2024-03-04", "2024-03-08");

    private final TableApi table = new TableApi(API, "screened_" + TABLES.incrementAndGet());

    @Test
    void daysMissingBetweenBusyOnesAreNamedAndFetchedOnceMore() {
        Tampering.drop(ALPACA, requestsFor("1Day"), "2024-03-0[67]");

        Job first = table.write("sync", "bars", WEEK);

        assertThat(first.warningCodes()).containsExactly("SESSIONS_MISSING");
        assertThat(first.json().at("/warnings/0/message").asText()).contains("AAPL (2024-03-06, 2024-03-07)");
        assertThat(first.get("symbols").json().at("/symbols/0/reason").asText()).contains("2024-03-06");
        assertThat(table.covered("AAPL", "unsettled"))
                .containsExactly("2024-03-06T05:00:00Z/2024-03-08T04:59:59.999999999Z");

        ALPACA.faults().clear();
        assertThat(table.write("sync", "bars", WEEK).rows()).isEqualTo(2);
        assertThat(table.rows()).isEqualTo(expectedBars(ALPACA, "1Day", "AAPL", "2024-03-04", "2024-03-08"));
    }

    @Test
    void aGapThatIsStillThereSettles() {
        Tampering.drop(ALPACA, requestsFor("1Day"), "2024-03-06");
        table.write("sync", "bars", WEEK);
        table.write("sync", "bars", WEEK);
        ALPACA.traffic().clear();

        table.write("sync", "bars", WEEK);

        assertThat(table.covered("AAPL", "unsettled")).isEmpty();
        assertThat(ALPACA.traffic().log()).isEmpty();
    }

    /** Each night's range has only its latest days, so the day that is left out is first its last, and then its first. */
    @ParameterizedTest
    @ValueSource(strings = {"1Day", "1Min"})
    void aRecentDayThatComesLateIsNamedAndAskedForUntilItIsThere(String timeframe) {
        List<String> days = Expected.lastTradingDays(3);
        Injection leftOut = Tampering.dropDay(ALPACA, requestsFor(timeframe), days.get(1));
        ALPACA.settings().tradesPerDay("AAPL", 1000);

        for (String night : days.subList(1, 3)) {
            Job job = table.write("sync", "bars", bars(timeframe, "AAPL", days.get(0), night));
            assertThat(job.warningCodes()).containsExactly("SESSIONS_MISSING");
            assertThat(job.json().at("/warnings/0/message").asText()).contains("AAPL (" + days.get(1) + ")");
        }
        leftOut.clear();

        assertThat(table.write("sync", "bars", bars(timeframe, "AAPL", days.get(0), days.get(2)))
                        .warningCodes())
                .isEmpty();
        assertThat(table.rows()).isEqualTo(expectedBars(ALPACA, timeframe, "AAPL", days.get(0), days.get(2)));
    }

    @Test
    void aGapIsFoundAcrossSlices() {
        ALPACA.settings().tradesPerDay("AAPL", 30_000);
        Tampering.drop(ALPACA, requestsFor(Route.STOCK_TRADES), "2024-03-05T(09|[12])|2024-03-06T00");

        Job job = API.run("trades", "{'symbols': 'AAPL', 'start': '2024-03-04', 'end': '2024-03-06'}")
                .succeeded();

        assertThat(ALPACA.traffic().log().stream()
                        .map(LoggedRequest::request)
                        .filter(requestsFor(Route.STOCK_TRADES))
                        .filter(request -> !request.hasPageToken()))
                .hasSizeGreaterThan(2);
        assertThat(job.json().at("/warnings/0/message").asText()).contains("AAPL (2024-03-05)");
    }

    @Test
    void cryptoIsJudgedByTheHour() {
        Tampering.drop(ALPACA, requestsFor("1Min"), "2024-03-09T13");

        Job job = API.run(
                        "bars", "{'assetClass': 'crypto', " + bars("1Min", "BTC/USD", "2024-03-09", "2024-03-09") + "}")
                .succeeded();

        assertThat(job.json().at("/warnings/0/message").asText()).contains("BTC/USD (2024-03-09T13:00:00Z)");
    }

    @Test
    void aThinStocksQuietDayAndAHolidayAreNoGaps() {
        ALPACA.settings().tradesPerDay("THIN", 12);
        Tampering.rows(
                ALPACA,
                requestsFor("1Day"),
                (symbol, bar) -> symbol.equals("THIN") && isAt(bar, "2025-01-07") ? List.of() : List.of(bar));

        Job job = API.run("bars", "{" + bars("1Day", "AAPL,THIN", "2024-12-20", "2025-01-24") + "}")
                .succeeded();

        assertThat(job.warningCodes()).isEmpty();
        assertThat(ALPACA.traffic().log())
                .noneMatch(logged -> requestsFor(Route.CALENDAR).test(logged.request()));
    }

    @Test
    void alpacasCalendarOverridesTheRules() {
        Tampering.drop(ALPACA, requestsFor("1Day"), "2024-03-06");
        ALPACA.recordings()
                .replaceList(
                        Route.CALENDAR,
                        Stream.of(4, 5, 7, 8)
                                .map(day ->
                                        "{\"date\":\"2024-03-0" + day + "\",\"open\":\"09:30\",\"close\":\"16:00\"}")
                                .toList());
        assertThat(API.run("bars", "{" + WEEK + "}").succeeded().warningCodes()).isEmpty();

        ALPACA.faults().always(Fault.reply(403, "{}"), requestsFor(Route.CALENDAR));
        assertThat(API.run("bars", "{" + WEEK + "}").succeeded().warningCodes()).containsExactly("SESSIONS_MISSING");
    }

    @Test
    void anImpossibleBarIsKeptAndNamed() {
        Tampering.rows(
                ALPACA,
                requestsFor("1Day"),
                (symbol, bar) -> List.of(isAt(bar, "2024-03-06") ? bar.put("o", 999) : bar));

        Job job = API.run("bars", "{" + WEEK + "}").succeeded();

        assertThat(job.warningCodes()).containsExactly("BARS_INCONSISTENT");
        assertThat(job.json().at("/warnings/0/message").asText())
                .contains("AAPL at 2024-03-06T05:00:00Z", "the open is outside");
        assertThat(job.table()).hasSize(5).element(2).extracting("open").isEqualTo(999.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"raw", "split"})
    void aRefetchTakesCorrectionsButNotFewerRows(String adjustment) {
        String minutes = bars("1Min", "F", "2024-03-04", "2024-03-06") + ", 'adjustment': '" + adjustment + "'";
        table.write("sync", "bars", minutes);
        List<Map<String, Object>> truth = table.rows();
        Tampering.rows(
                ALPACA,
                requestsFor("1Min"),
                (symbol, bar) -> List.of(isAt(bar, "2024-03-04") ? Tampering.scaled(bar, 1.01) : bar));
        assertThat(refetch(minutes).warningCodes()).isEmpty();
        assertThat(table.rows()).hasSameSizeAs(truth).isNotEqualTo(truth);

        ALPACA.faults().clear();
        Tampering.drop(ALPACA, requestsFor("1Min"), "2024-03-05T15:0");

        assertThat(refetch(minutes).warningCodes()).containsExactly("HISTORY_KEPT");
        assertThat(table.rows()).isEqualTo(truth);
        assertThat(table.write("sync", "bars", minutes).rows()).isZero();
        assertThat(table.rows()).isEqualTo(truth);
    }

    @Test
    void aRefetchMissesATradeThatSharesItsInstant() {
        String trades = "'symbols': 'AAPL', 'start': '2024-03-04 10:00', 'end': '2024-03-04 10:01'";
        long rows = table.write("sync", "trades", trades).rows();
        Set<JsonNode> instants = ConcurrentHashMap.newKeySet();
        Tampering.rows(
                ALPACA,
                requestsFor(Route.STOCK_TRADES),
                (symbol, trade) -> instants.add(trade.get("t")) ? List.of(trade) : List.of());

        Job job = API.run("trades", table.body("sync", trades).replace("'mode'", "'refetch': true, 'mode'"))
                .succeeded();

        assertThat(job.warningCodes()).containsExactly("HISTORY_KEPT");
        assertThat(table.rows()).hasSize((int) rows);
    }

    @Test
    void aRefetchLeavesTwiceStoredRowsOnce() {
        table.write("append", "bars", WEEK);
        table.write("append", "bars", WEEK);

        assertThat(refetch(WEEK).warningCodes()).isEmpty();

        assertThat(table.rows()).isEqualTo(expectedBars(ALPACA, "1Day", "AAPL", "2024-03-04", "2024-03-08"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"'format': 'csv'", "'table': 'some', 'mode': 'append'"})
    void onlyASyncRefetches(String output) {
        assertThat(API.post("/jobs/bars", "{" + WEEK + ", 'output': {'refetch': true, " + output + "}}")
                        .problem(400, "INVALID_REQUEST"))
                .contains("output.refetch is only for a sync");
    }

    private Job refetch(String fields) {
        return API.run("bars", table.body("sync", fields).replace("'mode'", "'refetch': true, 'mode'"))
                .succeeded();
    }
}
