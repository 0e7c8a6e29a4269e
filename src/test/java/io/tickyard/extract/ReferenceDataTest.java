package io.tickyard.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tickyard.simulator.Fault;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Recorded;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is special to assets, the calendar, contracts, news and auctions. */
class ReferenceDataTest extends ServiceTest {
    @Test
    void aSyncOfAssetsKeepsTheDroppedOnesAndSaysWhenEachWasSeen() {
        TableApi table = new TableApi(API, "seen_assets");
        serve(Route.ASSETS, asset("1", "GONE", "active"), asset("2", "STAY", "active"));
        table.write("sync", "assets", "'status': 'all'");
        Object first = table.read("").rows().get(0).get("first_seen");

        serve(Route.ASSETS, asset("2", "STAY", "inactive"), asset("3", "GONE", "active"));
        table.write("sync", "assets", "'status': 'all'");

        List<Map<String, Object>> rows = table.read("").rows();
        Instant second = (Instant) rows.get(1).get("last_seen");
        assertThat(second).isAfter((Instant) first);
        assertThat(rows)
                .extracting("id", "symbol", "status", "first_seen", "last_seen", "other_fields")
                .containsExactly(
                        tuple("1", "GONE", "active", first, first, "{\"novel\":[1.5]}"),
                        tuple("3", "GONE", "active", second, second, "{\"novel\":[1.5]}"),
                        tuple("2", "STAY", "inactive", first, second, "{\"novel\":[1.5]}"));
    }

    @Test
    void anEditedArticleReplacesItsOlderVersionWhereverThatLies() {
        TableApi table = new TableApi(API, "edited_news");
        serve(Route.NEWS, article(1, "2024-01-05", "first", "IBM"), article(2, "2024-01-06", "other", "IBM"));
        table.write("sync", "news", "'start': '2024-01-01', 'end': '2024-01-31'");

        serve(Route.NEWS, article(2, "2024-01-06", "other", "IBM"), article(1, "2024-03-05", "edited", "KO"));
        Api.Job later = table.write("sync", "news", "'start': '2024-01-01', 'end': '2024-03-31'");

        assertThat(later.json().at("/result/replacedRows").asInt()).isOne();
        assertThat(table.read("").rows())
                .extracting("id", "headline")
                .containsExactly(tuple(2L, "other"), tuple(1L, "edited"));
        assertThat(table.read("symbols=ko&start=2024-03-05").rows())
                .extracting("id")
                .containsExactly(1L);
    }

    @Test
    void newsIsReadInSlicesAndAnArticleThatComesInTwoIsOneRow() {
        Api.Job all = API.run("news", "{'start': '2024-03-04', 'end': '2024-03-10', 'includeContent': false}")
                .succeeded();

        assertThat(all.rows()).isEqualTo(7 * 144 - 6);
        assertThat(requests()
                        .filter(request -> !request.request().hasPageToken())
                        .count())
                .isGreaterThan(4);
        assertThat(ALPACA.traffic().requests()).isLessThan(2 * all.rows() / 50);

        serve(Route.NEWS, article(1, "2024-03-04", "first", "BTCUSD"), article(1, "2024-03-09", "edited", "BTCUSD"));
        assertThat(API.run("news", "{'symbols': 'btc/usd', 'start': '2024-03-04', 'end': '2024-03-10'}")
                        .table())
                .extracting("headline")
                .containsExactly("edited");
    }

    @Test
    void aContractThatComesUnderBothStatusesIsOneRowAndABadNumberIsMalformed() {
        String contract = "{'id': '%s', 'symbol': '%1$s', 'underlying_symbol': 'SPY', 'status': '%s',"
                + " 'expiration_date': '2024-03-08', 'strike_price': '%s', 'open_interest': ''}";
        serve(
                Route.OPTION_CONTRACTS,
                contract.formatted("A", "active", "172.5"),
                contract.formatted("A", "inactive", "172.5"),
                contract.formatted("B", "inactive", "170"),
                contract.formatted("C", "inactive", "n/a"));

        Api.Job job = API.run("option-contracts", "{'underlyings': 'spy'}").succeeded();

        assertThat(job.table())
                .extracting("id", "status", "strike_price", "open_interest")
                .containsExactly(tuple("A", "active", 172.5, null), tuple("B", "inactive", 170.0, null));
        assertThat(job.warningCodes()).containsExactly("MALFORMED_RECORDS");
        assertThat(requests())
                .allMatch(request -> request.request()
                        .parameters()
                        .keySet()
                        .containsAll(List.of("expiration_date_gte", "expiration_date_lte", "status")));
    }

    @Test
    void aDayThatIsDeclaredClosedLeavesTheCalendarAndAnEarlyCloseIsKept() {
        TableApi table = new TableApi(API, "closing_calendar");
        String day = "{'date': '%s', 'open': '09:30', 'close': '%s', 'session_open': '0400', 'session_close': '1700'}";
        String fields = "'start': '2099-11-25', 'end': '2099-11-30'";
        serve(Route.CALENDAR, day.formatted("2099-11-25", "16:00"), day.formatted("2099-11-27", "16:00"));
        table.write("sync", "calendar", fields);

        serve(Route.CALENDAR, day.formatted("2099-11-27", "13:00"));
        table.write("sync", "calendar", fields);

        assertThat(table.read("").rows())
                .extracting("date", "close", "session_close")
                .containsExactly(tuple(
                        LocalDate.parse("2099-11-27"),
                        Instant.parse("2099-11-27T18:00:00Z"),
                        Instant.parse("2099-11-27T22:00:00Z")));
    }

    @Test
    void aPartOfADayHasItsOwnAuctionThoughAlpacaChoosesByTheDay() {
        Api.Job job = API.run("auctions", "{'symbols': 'IBM', 'start': '2024-03-04 12:00', 'end': '2024-03-05 12:00'}");

        assertThat(job.succeeded().warningCodes()).isEmpty();
        assertThat(job.table())
                .extracting("auction", "condition")
                .containsExactly(tuple("close", "6"), tuple("close", "M"), tuple("open", "O"), tuple("open", "Q"));
    }

    @Test
    void corporateActionsAreChosenByCusipRegionAndQuality() {
        String range = "'start': '2024-01-01', 'end': '2024-12-31'";
        Map<String, Object> dividend = API.run(
                        "corporate-actions", "{'symbols': 'AAPL', 'types': 'cash_dividend', " + range + "}")
                .table()
                .get(0);
        String cusip = Api.parse((String) dividend.get("details")).get("cusip").asText();
        ALPACA.traffic().clear();

        Api.Job job = API.run(
                "corporate-actions",
                "{'cusips': ['" + cusip + "'], 'region': 'All', 'dataQuality': 'all', " + range + "}");

        assertThat(job.table())
                .contains(dividend)
                .allMatch(row -> row.get("details").toString().contains(cusip));
        assertThat(requests())
                .allSatisfy(request -> assertThat(request.request().parameters())
                        .containsAllEntriesOf(Map.of("region", "all", "data_quality", "all", "cusips", cusip)));
    }

    @Test
    @Tag("recorded")
    void alpacasOwnRepliesAreReadWhole() {
        Map.of(
                        Route.STOCK_AUCTIONS,
                        "auctions_multi",
                        Route.CALENDAR,
                        "calendar_v2_2020-03-04",
                        Route.ASSETS,
                        "assets_sdk_test",
                        Route.OPTION_CONTRACTS,
                        "option_contracts_sdk_test")
                .forEach((route, name) ->
                        ALPACA.recordings().addFile(route, Recorded.file("../reference/" + name + ".json")));

        assertThat(API.run(
                                "auctions",
                                "{'symbols': 'AAPL', 'start': '2022-10-17', 'end': '2022-10-17', 'readMode': 'FAILFAST'}")
                        .table())
                .hasSize(6)
                .map(row -> tuple(Stream.of("auction", "condition", "exchange", "price", "size", "time_ns")
                        .map(row::get)
                        .toArray()))
                .startsWith(tuple("open", "Q", "P", 141.13, 10L, 1666013400189598208L))
                .endsWith(tuple("close", "M", "Q", 142.41, 7927137L, 1666036801742162179L));
        assertThat(API.run("calendar", "{'readMode': 'FAILFAST'}").table())
                .extracting("open", "session_open", "settlement_date")
                .startsWith(tuple(Instant.parse("2020-03-04T14:30:00Z"), Instant.parse("2020-03-04T12:00:00Z"), null));
        assertThat(API.run("assets", "{}").table())
                .extracting("symbol", "easy_to_borrow", "attributes")
                .containsExactly(tuple("AAPL", true, "attribute1,attribute2"));
        assertThat(API.run("option-contracts", "{}").table())
                .extracting("strike_price", "open_interest", "close_price", "other_fields")
                .containsExactly(tuple(170.0, 0L, null, null));
    }

    @Test
    void aKeyForTheOtherTradingHostGetsTheRemedy() {
        ALPACA.faults().always(Fault.reply(401, "{\"message\":\"unauthorized.\"}"), request -> true);

        assertThat(API.run("calendar", "{}").failedWith("ALPACA_KEYS_REFUSED")).contains("trading-endpoint", "paper");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            assets            | 'start': '2024-03-04'                                  | assets have no start
            assets            | 'exchanges': 'NASDQ'                                   | did you mean
            calendar          | 'symbols': 'AAPL'                                      | have no symbols
            option-contracts  | 'strikeFrom': 200, 'strikeTo': 100                     | swap the two
            option-contracts  | 'expirationFrom': '03/04/2024'                         | expirationFrom
            auctions          | 'symbols': 'IBM', 'start': '2024-03-04', 'feed': 'iex' | only in sip
            corporate-actions | 'cusips': '37833100', 'start': '2024-03-04'            | leading zeros
            trades            | 'symbols': 'BTC/USD', 'start': '2024-03-04'            | set assetClass to crypto
            trades            | 'symbols': 'AAPL  240308C00172500', 'start': '2024-03-04' | set assetClass to options
            trades            | 'symbols': 'IBM', 'universe': {}, 'start': '2024-03-04' | only one
            trades            | 'universe': {'status': 'dead'}, 'start': '2024-03-04'  | universe.status
            trades            | 'universe': {'type': 'call'}, 'start': '2024-03-04'    | universe.type
            trades            | 'assetClass': 'options', 'universe': {}, 'start': '2024-03-04' | universe.underlyings
            """)
    void aMistakeNamesItsFieldAndTheRemedy(String type, String fields, String message) {
        assertThat(API.post("/jobs/" + type, "{" + fields + "}").problem(400, "INVALID_REQUEST"))
                .contains(message);
    }

    private static Stream<LoggedRequest> requests() {
        return ALPACA.traffic().log().stream();
    }

    private static void serve(Route route, String... records) {
        ALPACA.recordings()
                .replaceList(
                        route,
                        Stream.of(records).map(text -> text.replace('\'', '"')).toList());
    }

    private static String asset(String id, String symbol, String status) {
        return "{'id': '%s', 'symbol': '%s', 'status': '%s', 'class': 'us_equity', 'novel': [1.5]}"
                .formatted(id, symbol, status);
    }

    private static String article(int id, String day, String headline, String symbol) {
        return "{'id': %d, 'updated_at': '%sT15:00:00Z', 'headline': '%s', 'symbols': ['%s']}"
                .formatted(id, day, headline, symbol);
    }
}
