package io.tickyard.uploads.market;

import static io.tickyard.uploads.market.VendorFilesTest.firstColumns;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing is guessed in silence, and every piece of advice is followed. */
class DoubtfulFilesTest extends ServiceTest {
    private static final String X = "{'symbols': ['X']}";

    static Stream<Arguments> refused() {
        return Stream.of(
                Arguments.of(
                        "7,2024-03-04 10:00:00,100,50.3\n8,2024-03-04 10:00:01,20,50.1\n",
                        "{'width': '1h'}",
                        "There is no price column",
                        "X,2024-03-04T10:00:00Z,50.3,50.3,50.1,50.1,120"),
                Arguments.of(
                        "34200.004241176,4,1001,18,501000,1\n34201.25,4,1002,20,502000,-1\n",
                        "{'dialect': {'priceScale': 10000}}",
                        "count from midnight",
                        "X,2000-01-03T09:30:00Z,50.1,50.2,50.1,50.2,38"),
                Arguments.of(
                        "date,clock,price,size\n2024-03-04,10:00:00,50.3,1\n2024-03-04,10:00:01,50.1,2\n",
                        X,
                        "holds only dates",
                        "X,2024-03-04T10:00:00Z,50.3,50.3,50.1,50.1,3"),
                Arguments.of(
                        "day,time,price,size\n2024-03-04,10:00:00,50.3,1\n",
                        X,
                        "has no date",
                        "X,2024-03-04T10:00:00Z,50.3,50.3,50.3,50.3,1"),
                Arguments.of(
                        "when,cost,lots\n1709546400100,50.3,2\n1709546400200,50.1,-5\n",
                        "{}",
                        "no time column",
                        "X,2024-03-04T10:00:00Z,50.3,50.3,50.1,50.1,7"),
                Arguments.of(
                        "2024-03-04 10:00,50.4,50.9,50.3,50.5,1500\n",
                        X,
                        "No header",
                        "X,2024-03-04T10:00:00Z,50.4,50.9,50.3,50.5,1500"),
                Arguments.of(
                        "20240409 100000250,1.2001,1.2003,0\n20240409 100001500,1.2002,1.2004,5\n",
                        X,
                        "no price column",
                        "X,2024-04-09T10:00:00Z,1.2001,1.2002,1.2001,1.2002,"),
                Arguments.of(
                        "time,time_ns,bid_price,bid_size,ask_price,ask_size\n2024-04-09 10:00,1712656800000000000,7.01,3,7.02,9\n2024-04-09 10:01,1712656860000000000,7.03,5,7.04,1\n",
                        X,
                        "no price column",
                        "X,2024-04-09T10:00:00Z,7.01,7.03,7.01,7.03,"),
                Arguments.of(
                        "what,time,last,px,size\nAAA,2024-03-04 10:00,50.3,9,1\n",
                        "{}",
                        "could each be price",
                        "AAA,2024-03-04T10:00:00Z,50.3,50.3,50.3,50.3,1"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void oneRefusalBringsARequestThatWorks(String file, String request, String cause, String candle) {
        Api.Reply refusal = Multipart.file(file).request(request).post(API, "/jobs/candles");
        String advised = refusal.json().path("suggestion").toString();

        assertThat(refusal.problem(422, "UNREADABLE_FILE"))
                .contains(cause, "(\"")
                .endsWith(advised);
        assertThat(firstColumns(candles(file, advised.replace("<SYMBOL>", "X").replace("<YYYY-MM-DD>", "2000-01-03"))))
                .containsExactly(candle);
    }

    @Test
    void aPlaceholderDoesNotRun() {
        String file = "34200.5,18,50.1\n34201.25,20,50.2\n";
        String advised = Multipart.file(file)
                .post(API, "/jobs/candles")
                .json()
                .get("suggestion")
                .toString();

        assertThat(Multipart.file(file)
                        .request(advised.replace("<SYMBOL>", "X"))
                        .post(API, "/jobs/candles")
                        .problem(400, "INVALID_REQUEST"))
                .contains("dialect.date");
        assertThat(Multipart.file(file)
                        .request(advised.replace("<YYYY-MM-DD>", "2024-04-09"))
                        .post(API, "/jobs/candles")
                        .problem(400, "INVALID_REQUEST"))
                .contains("true symbol");
    }

    @Test
    void aSuggestionThatWouldNotReadTheFileIsNotMade() {
        Api.Reply refusal =
                Multipart.file("when,cost\n01/02/2024 10:00,50.1\n").request(X).post(API, "/jobs/candles");

        assertThat(refusal.problem(422, "UNREADABLE_FILE")).contains("no price column", "timestampFormat");
        assertThat(refusal.json().has("suggestion")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'code': '0', 'data': [{'symbol': 'X', 'px': '5', 'sz': '2', 'ts': '1712656800000'}]}",
                "{'error': [], 'result': {'symbol': 'X', 'list': [{'price': 5, 'size': 2, 'time': 1712656800}]}, 'time': 1712656809}",
                "{'X': [{'p': 5, 's': 1, 't': '2024-04-09T10:00:00Z'}], 'next': 'a'}\n{'X': [{'p': 5, 's': 1, 't': '2024-04-09T10:00:01Z'}]}",
                "{'symbol': 'X', 'time': 1712656800, 'price': 5, 'size': 1, 'fills': [{'time': 1712656800}]}\n{'symbol': 'X', 'time': 1712656801, 'price': 5, 'size': 1}"
            })
    void theRowsOfAReplyAreFoundByItsShape(String reply) {
        assertThat(firstColumns(candles(reply.replace('\'', '"'), "{}")))
                .containsExactly("X,2024-04-09T10:00:00Z,5.0,5.0,5.0,5.0,2");
    }

    @Test
    void rowsAreNotRelabelledWhileAColumnLooksLikeTheirSymbols() {
        String file = "what,side,time,price,size\n" + "AAA,BUY,2024-03-04 10:00,50.1,1\n".repeat(300)
                + "BBB,SELL,2024-03-04 10:00,700.2,1\n";

        assertThat(firstColumns(candles(file, "{'symbols': ['BBB']}")))
                .containsExactly("BBB,2024-03-04T10:00:00Z,700.2,700.2,700.2,700.2,1");
        String refusal = candles(file, X).failedWith("UNREADABLE_FILE");
        assertThat(refusal).contains("\"what\" looks like several symbols");
        assertThat(firstColumns(candles(file, refusal.substring(refusal.indexOf('{')))))
                .hasSize(2);
        assertThat(firstColumns(candles(file, "{'symbols': ['X'], 'columns': {'symbol': ''}}")))
                .singleElement()
                .asString()
                .endsWith(",301");
        assertThat(firstColumns(candles(file.replace("BBB", "AAA"), X)))
                .singleElement()
                .asString()
                .startsWith("X,");
    }

    @Test
    void noRequestIsAdvisedWhereNoneWouldWork() {
        Api.Reply refusal =
                Multipart.file("1e999,1e999,1e999,1e999,1e999\n").request(X).post(API, "/jobs/candles");

        assertThat(refusal.problem(422, "UNREADABLE_FILE")).contains("no time column", "no price column");
        assertThat(refusal.json().has("suggestion")).isFalse();
    }

    @Test
    void candlesWithoutSizesListTheUnusedColumns() {
        Api.Job job = candles("time,price,lots\n2024-03-04 10:00,50.1,3\n", X);

        assertThat(messages(job)).singleElement().asString().contains("no volume", "\"lots\"", "columns.size");
    }

    @Test
    void zeroPricesAndRepeatsAreCountedAndCanBeLeftOut() {
        String file = """
    id,time,price,size
    11,1709546400100,50.3,2
    12,1709546400100,50.3,2
    11,1709546400100,50.3,2
    13,1709546401100,0,0
    a7,1709546402100,50.1,1
    b7,1709546402100,50.1,1
    a7,1709546402100,50.1,1
    ,1709546403100,50.2,5
    ,1709546403100,50.2,5
    """;
        Api.Job kept = candles(file, "{'symbols': ['X'], 'leaveOut': []}");
        Api.Job usual = candles(file, X);
        Api.Job clean = candles(file, "{'symbols': ['X'], 'leaveOut': ['zeroPrices', 'repeats']}");

        assertThat(firstColumns(kept)).containsExactly("X,2024-03-04T10:00:00Z,50.3,50.3,0.0,50.2,19");
        assertThat(kept.warningCodes()).containsExactly("ZERO_PRICES", "TRADES_REPEATED");
        assertThat(messages(kept).get(0)).contains("1 of the trades", "line 5", "zeroPrices");
        assertThat(messages(kept).get(1)).contains("2 of the trades", "repeats");
        assertThat(firstColumns(clean)).containsExactly("X,2024-03-04T10:00:00Z,50.3,50.3,50.1,50.2,16");
        assertThat(messages(clean)).containsExactly("Of 9 trades, dropped: 1 for a price of zero; 2 as repeats.");
        assertThat(firstColumns(usual)).isEqualTo(firstColumns(clean));
        assertThat(usual.warningCodes()).containsExactly("TRADES_DROPPED", "ZERO_PRICES", "TRADES_REPEATED");
    }

    @Test
    void aZeroNearOtherPricesAndATradeThatDiffersInAnyColumnCount() {
        String file = """
     symbol,id,time,price,size,venue
     PENNY,1,1709546400100,0.02,1,A
     PENNY,2,1709546400200,0.01,1,A
     PENNY,3,1709546400300,0,1,A
     SPREAD,1,1709546400100,2,1,A
     SPREAD,2,1709546400200,-3,1,A
     SPREAD,3,1709546400300,0,1,A
     TWICE,1,1709546400100,5,1,A
     TWICE,1,1709546400100,5,1,B
     TWICE,1,1709546400100,5,1,B
     TWICE,2,1709546400200,0,1,B
     """;
        List<String> expected = List.of(
                "PENNY,2024-03-04T10:00:00Z,0.02,0.02,0.0,0.0,3",
                "SPREAD,2024-03-04T10:00:00Z,2.0,2.0,-3.0,0.0,3",
                "TWICE,2024-03-04T10:00:00Z,5.0,5.0,5.0,5.0,2");
        Multipart.file(file)
                .request("{'kind': 'trades', 'columns': {'exchange': 'venue'}, 'output': {'table': 'with_faults'}}")
                .run(API, "import")
                .succeeded();

        assertThat(firstColumns(candles(file, "{}"))).isEqualTo(expected);
        assertThat(firstColumns(API.run("candles", "{'source': {'table': 'with_faults'}}")))
                .isEqualTo(expected);
    }

    @Test
    void aSignedSizeNamesItsOption() {
        String file = "time,size,price\n1709546400100,2.0,500\n1709546401100,-1.5,490\n";

        assertThat(messages(candles(file, X))).singleElement().asString().contains("dialect.signedSizes");
        assertThat(firstColumns(candles(file, "{'symbols': ['X'], 'dialect': {'signedSizes': true}}")))
                .containsExactly("X,2024-03-04T10:00:00Z,500.0,500.0,490.0,490.0,3.5");
    }

    @Test
    void anImportedTableIsReadResampledAndAudited() {
        String file = """
    Date,Time,Open,High,Low,Close,Vol.,Note
    03/15/2024,09:30,50.4,50.7,50.3,50.5,1.5K,a
    03/15/2024,09:31,50.5,50.6,50.4,50.8,1200,b
    """;
        Api.Job job = Multipart.file(file)
                .request(
                        "{'kind': 'bars', 'symbols': ['AAA'], 'zone': 'America/New_York', 'output': {'table': 'vendor_bars'}}")
                .run(API, "import")
                .succeeded();

        assertThat(messages(job)).singleElement().asString().contains("left out: \"Note\"");
        assertThat(API.get("/tables/vendor_bars/rows?symbols=AAA&timeframe=5Min&session=regular&format=csv")
                        .expect(200)
                        .text()
                        .lines())
                .containsExactly(
                        "symbol,time,open,high,low,close,volume", "AAA,2024-03-15T13:30:00Z,50.4,50.7,50.3,50.8,2700");
        assertThat(API.run("audit", "{'table': 'vendor_bars'}").succeeded().table())
                .singleElement()
                .asString()
                .contains("AAA", "50.8");
    }

    @Test
    void aTableCountsItsWeeksInTheZoneOfItsImport() {
        Multipart.file("Date,Open,High,Low,Close\n2024-03-04,5,6,4,5.1\n2024-03-05,5,6,4,5.2\n")
                .request(
                        "{'kind': 'bars', 'symbols': ['AAA'], 'zone': 'Europe/Moscow', 'output': {'table': 'eastern_days'}}")
                .run(API, "import")
                .succeeded();

        assertThat(API.get("/tables/eastern_days/rows?timeframe=1Week&format=csv")
                        .expect(200)
                        .text()
                        .lines()
                        .skip(1))
                .containsExactly("AAA,2024-03-03T21:00:00Z,5.0,6.0,4.0,5.2");
    }

    @Test
    void aTableThatWasImportedAsItIsHasItsTimesCheckedWhenItsBarsAreJoined() {
        importPlain("plain_ends", "2024-04-09T09:31", 1, 390);
        importPlain("plain_starts", "2024-04-09T09:30", 1, 390);
        importPlain("plain_east", "2024-04-07T15:00", 24 * 60, 5);

        assertThat(API.get("/tables/plain_ends/rows?timeframe=30Min").problem(400, "INVALID_REQUEST"))
                .contains("dialect.stampedAt");
        assertThat(API.get("/tables/plain_east/rows?timeframe=1Week").problem(400, "INVALID_REQUEST"))
                .contains("east of UTC");
        assertThat(API.get("/tables/plain_ends/rows").rows()).hasSize(390);
        assertThat(API.get("/tables/plain_ends/rows?timeframe=1Day").rows()).hasSize(1);
        assertThat(API.get(
                                "/tables/plain_starts/rows?timeframe=30Min&start=2024-04-09T09:31:00Z&end=2024-04-09T10:00:00Z")
                        .rows())
                .hasSize(2);
    }

    private static void importPlain(String table, String first, long minutes, int count) {
        Multipart.file(IntStream.range(0, count)
                        .mapToObj(i -> LocalDateTime.parse(first).plusMinutes(i * minutes) + ",5,6,4,5.5\n")
                        .collect(Collectors.joining("", "time,open,high,low,close\n", "")))
                .request("{'output': {'table': '" + table + "'}}")
                .run(API, "import")
                .succeeded();
    }

    private static Api.Job candles(String file, String request) {
        return Multipart.file(file).request(request).run(API, "candles");
    }

    private static List<String> messages(Api.Job job) {
        return job.succeeded().json().get("warnings").findValuesAsText("message");
    }
}
