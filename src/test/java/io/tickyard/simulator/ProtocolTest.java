package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.replies.Json;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest extends SimulatorFixture {
    @ParameterizedTest
    @CsvSource({
        "STOCK_BARS, 1Min, IBM MSFT, 97",
        "STOCK_BARS, 7Min, IBM MSFT, 31",
        "STOCK_BARS, 1Day, IBM MSFT, 1",
        "STOCK_TRADES, , IBM MSFT, 53",
        "STOCK_QUOTES, , IBM MSFT, 301",
        "OPTION_BARS, 1Hour, A240308C00172500 B240308P00172500, 5",
        "OPTION_TRADES, , A240308C00172500 B240308P00172500, 99",
        "CRYPTO_BARS, 5Hour, BTC/USD ETH/USD, 3",
        "CRYPTO_TRADES, , BTC/USD ETH/USD, 99",
        "CRYPTO_QUOTES, , BTC/USD ETH/USD, 500"
    })
    void pagesAddUpToTheExpectedRecordsInBothDirections(Route route, String timeframe, String names, int limit)
            throws Exception {
        List<String> symbols = List.of(names.split(" ", -1));
        symbols.forEach(symbol -> simulator.settings().tradesPerDay(symbol, 300));
        Map<String, String> parameters = timeframe == null ? Map.of() : Map.of("timeframe", timeframe);
        String query = "symbols=" + String.join(",", symbols) + "&limit=" + limit + DAY
                + (timeframe == null ? "" : "&timeframe=" + timeframe);
        Map<String, List<JsonNode>> expected = byKey(simulator.expected(route, parameters, symbols, START, END));

        assertThat(readAll(route, query)).hasSize(2).isEqualTo(expected);
        expected.values().forEach(Collections::reverse);
        assertThat(readAll(route, query + "&sort=desc")).isEqualTo(expected);
    }

    @Test
    void bothEndsAreInclusiveAndTiesSurviveAPageBreak() throws Exception {
        Instant open = Instant.parse("2024-03-05T14:30:00Z");
        List<ExpectedRecord> trades =
                simulator.expected(Route.STOCK_TRADES, Map.of(), List.of("AAPL"), open, open.plusSeconds(2));
        Instant tie = IntStream.range(1, trades.size())
                .filter(i -> trades.get(i).time().equals(trades.get(i - 1).time()))
                .mapToObj(i -> trades.get(i).time())
                .findFirst()
                .orElseThrow();

        assertThat(readAll(Route.STOCK_TRADES, "symbols=AAPL&limit=1&start=" + tie + "&end=" + tie)
                        .get("AAPL"))
                .hasSize(2);
        assertThat(readAll(Route.STOCK_TRADES, "symbols=AAPL&start=" + tie.plusNanos(1) + "&end=" + tie.plusNanos(1)))
                .isEmpty();
    }

    @Test
    void aPageOfHourlyBarsCoversAboutTenThousandMinutes() throws Exception {
        JsonNode page =
                json("/v2/stocks/bars?symbols=AAPL&timeframe=1Hour&limit=10000&start=2024-01-01&end=2024-12-31");

        assertThat(page.at("/bars/AAPL").size()).isBetween(160, 180);
        assertThat(page.get("next_page_token").asText()).contains("+", "/", "=");
    }

    @Test
    void keysAreUnsortedAndUnknownSymbolsAbsent() throws Exception {
        JsonNode page = json("/v2/stocks/bars?symbols=A,B,ZZZ&timeframe=1Day" + DAY);

        assertThat(page.get("bars").fieldNames()).toIterable().containsExactly("B", "A");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /v2/stocks/trades?symbols=A,BF/B,a                         | invalid symbol: BF/B
            /v2/stocks/trades?symbols=A&timeframe=1Min                 | unexpected query parameter(s): timeframe
            /v2/stocks/bars?symbols=A&timeframe=90Min                  | invalid timeframe: 90Min
            /v2/stocks/trades?symbols=A&start=2024-02-30               | invalid start: 2024-02-30
            /v2/stocks/trades?symbols=A&start=2024-02-02&end=2024-02-01 | end should not be before start
            /v2/stocks/trades?symbols=A&feed=nyse                      | invalid feed: nyse
            /v2/stocks/trades?symbols=A&currency=ZZZ                   | invalid currency: ZZZ
            /v2/stocks/trades?symbols=A&asof=today                     | invalid asof: today
            /v2/stocks/trades?symbols=A&page_token=++//                | invalid page_token:   //
            /v1/corporate-actions?limit=1001                           | invalid limit: 1001 is not from 1 to 1000
            """)
    void refusesABadRequest(String target, String message) throws Exception {
        HttpResponse<String> response = get(target);

        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(Json.MAPPER.readTree(response.body()).get("message").asText())
                .isEqualTo(message);
    }

    @Test
    void limitsOptionSymbolsAndTheRequestLine() throws Exception {
        assertThat(get("/v1beta1/options/trades?symbols=" + "A240308C00172500,".repeat(100) + "B240308C00172500")
                        .body())
                .contains("symbol limit is 100");
        String target = "/v2/stocks/trades?symbols=" + "ZZZ,".repeat(17_000) + "ZZZ";
        assertThat(get(target).statusCode()).isEqualTo(414);
        simulator.settings().maxRequestLine(100_000);
        assertThat(get(target).statusCode()).isEqualTo(200);
    }

    @Test
    void onlyCryptoNeedsNoKeys() throws Exception {
        assertThat(send(anonymous(TRADES)).body()).startsWith("<html>");
        assertThat(send(anonymous("/v1beta3/crypto/eu-1/trades?symbols=BTC/USD&limit=1" + DAY))
                        .statusCode())
                .isEqualTo(200);
        simulator.settings().keys("other", "keys");
        get(TRADES);

        assertThat(simulator.traffic().log()).extracting(LoggedRequest::status).containsExactly(401, 200, 401);
        assertThat(simulator.traffic().log())
                .extracting(logged -> logged.request().keysSent())
                .containsExactly(false, false, true);
    }

    @Test
    void theFreePlanIsRefusedRecentSipData() throws Exception {
        simulator.settings().plan(Plan.FREE).clock(Clock.fixed(END.plusSeconds(899), ZoneOffset.UTC));
        assertThat(get(TRADES).statusCode()).isEqualTo(403);
        assertThat(get(TRADES + "&feed=iex").statusCode()).isEqualTo(200);

        simulator.settings().clock(Clock.fixed(END.plusSeconds(900), ZoneOffset.UTC));
        assertThat(get(TRADES).statusCode()).isEqualTo(200);
    }

    @Test
    void corporateActionsHaveEveryTypeAndMatchAnySymbolField() throws Exception {
        String quarter = "start=2024-01-01&end=2024-03-31&limit=70";
        Map<String, List<JsonNode>> all = readAll(Route.CORPORATE_ACTIONS, quarter);
        assertThat(all)
                .hasSize(16)
                .isEqualTo(byKey(simulator.expected(
                        Route.CORPORATE_ACTIONS,
                        Map.of(),
                        List.of(),
                        Instant.parse("2024-01-01T00:00:00Z"),
                        Instant.parse("2024-03-31T00:00:00Z"))));

        JsonNode merger = all.get("stock_mergers").get(0);
        assertThat(readAll(
                        Route.CORPORATE_ACTIONS,
                        quarter + "&types=stock_merger&symbols="
                                + merger.get("acquirer_symbol").asText()))
                .containsOnlyKeys("stock_mergers")
                .hasEntrySatisfying("stock_mergers", found -> assertThat(found).contains(merger));
    }
}
