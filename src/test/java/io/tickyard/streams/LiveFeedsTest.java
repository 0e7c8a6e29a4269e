package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Plan;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What only Alpaca's own feeds have: their channels, their delays, and gaps that cannot be filled at once. */
class LiveFeedsTest extends ServiceTest {
    private static final String HALT = """
            {"T":"s","S":"BRK.B","sc":"H","sm":"Trading Halt","rc":"T12","rm":"Additional Information Requested","t":"2024-03-06T00:30:00.123456789Z","z":"A"}""";
    private static final String BAND = """
            {"T":"l","S":"BRK.B","u":420.5,"d":380,"i":"B","t":"2024-03-05T15:00:00Z","z":"A"}""";

    @BeforeEach
    void openTheMarket() {
        ALPACA.settings().neverClosesFrom(LocalDate.EPOCH).tradesPerDay("AAPL", 5_000_000);
    }

    @AfterEach
    void purge() {
        TestStream.purgeAll(API);
    }

    private static TestStream start(String source) {
        return TestStream.start(
                API,
                "{'source': {'type': 'alpaca', " + source + "}, 'outputMode': 'iceberg-only', 'trigger': '500ms'}");
    }

    private static TableApi table(TestStream stream, String kind) {
        return new TableApi(API, stream.json().at("/tables/" + kind).asText());
    }

    @Test
    void theDelayedFeedIsFilledByItsOwnClockThoughOursIsFast() {
        ALPACA.settings().plan(Plan.FREE).clock(Clock.offset(Clock.systemUTC(), Duration.ofSeconds(-5)));
        TestStream stream = start("'feed': 'delayed_sip', 'symbols': ['AAPL']");
        stream.untilRows(1);
        ALPACA.sockets().drop();

        assertThat(stream.untilGapsSettle(1).at("/gaps/0/state").asText()).isEqualTo("FILLED");
        JsonNode end = stream.stop();

        assertThat(ALPACA.traffic().countsByStatus()).containsKey(403);
        assertThat(Instant.parse(end.at("/progress/lastEventAt").asText()))
                .isBefore(Instant.now().minusSeconds(15 * 60));
        stream.assertHoldsAll("$table", ALPACA, Route.STOCK_TRADES, Map.of(), List.of("AAPL"));
    }

    @Test
    void aGapIsFilledWhenAlpacaIsBackAndTheRowsRouteServesItInOrder() {
        ALPACA.settings().tradesPerDay("AAPL", 500_000_000);
        TestStream stream = start("'feed': 'boats', 'symbols': ['AAPL']");
        TestStream derived = start("'feed': 'overnight', 'symbols': ['AAPL']");
        stream.untilRows(1);
        derived.untilRows(1);
        ALPACA.faults().always(Fault.reply(404, "{}"));
        ALPACA.sockets().drop();

        JsonNode waiting = stream.untilGapsSettle(1);
        assertThat(waiting.path("warnings").toString()).contains("GAP_UNFILLED", "404");
        assertThat(waiting.at("/gaps/0").has("retryAt")).isTrue();
        ALPACA.faults().clear();

        JsonNode filled = stream.until(its -> its.at("/gaps/0/state").asText().equals("FILLED"));
        assertThat(filled.path("warnings")).isEmpty();
        assertThat(derived.untilGapsSettle(1).at("/gaps/0").toString())
                .contains("no history of the overnight feed")
                .doesNotContain("retryAt");
        stream.stop();
        List<Map<String, Object>> held =
                stream.assertHoldsAll("$table", ALPACA, Route.STOCK_TRADES, Map.of("feed", "boats"), List.of("AAPL"));
        List<Map<String, Object>> read =
                table(stream, "trades").read("symbols=aapl&start=-1h").rows();
        read.forEach(row -> row.remove("update"));
        assertThat(read).extracting(row -> (Instant) row.get("time")).isSorted();
        Expected.assertSameRows(TestStream.sorted(read), TestStream.sorted(held));
    }

    @Test
    void haltsAndBandsGetTablesOfTheirOwnThatAreReadLikeHistory() {
        TestStream stream = start("'symbols': ['BRK.B'], 'channels': ['statuses', 'lulds']");
        stream.untilState("RUNNING");

        ALPACA.sockets().send("[" + HALT + "," + BAND + "]");
        ALPACA.sockets().send("[" + HALT + "]");

        JsonNode running = stream.until(its -> its.at("/progress/duplicates").asLong() == 1);
        assertThat(running.path("warnings")).isEmpty();
        assertThat(table(stream, "statuses").name())
                .isEqualTo(running.at("/request/table").asText() + "_statuses");
        // The halt came on the 6th in UTC.
        String day = "symbols=brk/b&start=2024-03-05&end=2024-03-05&format=csv";
        assertThat(table(stream, "statuses").read(day).expect(200).text().lines())
                .containsExactly(
                        "symbol,time,status_code,status_message,reason_code,reason_message,tape,time_ns",
                        "BRK.B,2024-03-06T00:30:00.123456Z,H,Trading Halt,T12,Additional Information Requested,A,1709685000123456789");
        assertThat(table(stream, "lulds").read(day).expect(200).text().lines())
                .containsExactly(
                        "symbol,time,limit_up,limit_down,indicator,tape,time_ns",
                        "BRK.B,2024-03-05T15:00:00.000000Z,420.5,380.0,B,A,1709650800000000000");

        ALPACA.sockets().drop();
        assertThat(stream.untilGapsSettle(1).path("warnings").toString())
                .contains("GAP_UNFILLED", "no history of statuses");
    }
}
