package io.tickyard.candles;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Candles from files, jobs and tables. */
class CandlesTest extends ServiceTest {
    private static final String ALPACA_TRADES =
            "{'symbols': ['AAPL', 'IBM'], 'start': '2024-03-05 15:55', 'end': '2024-03-05 16:04:59.999999999'";

    /** The larger files span several pieces, and so several partitions. */
    @ParameterizedTest
    @CsvSource({
        "1, 90000,  300000,   UTC,",
        "2, 5000,   420000,   America/New_York, 2",
        "3, 5000,   86400000, America/New_York,",
        "4, 5000,   14400000, Asia/Kolkata,     0",
        "5, 300000, 1,        UTC,              1"
    })
    void equalTheReferenceOnShuffledTrades(long seed, int count, long millis, ZoneId zone, Integer decimals) {
        List<Reference.Trade> trades = Reference.trades(seed, count);

        Api.Job job = Multipart.file(
                        trades.stream().map(Reference.Trade::csv).collect(joining("", Reference.HEADER, "")))
                .request("{'width': " + millis + ", 'zone': '" + zone + "', 'decimals': " + decimals + "}")
                .run(API, "candles")
                .succeeded();

        List<Map<String, Object>> expected = Reference.candles(trades, Duration.ofMillis(millis), zone, decimals);
        List<Map<String, Object>> found = job.table();
        assertThat(found.size()).isEqualTo(expected.size());
        IntStream.range(0, found.size())
                .filter(i -> !found.get(i).equals(expected.get(i)))
                .forEach(i -> assertThat(found.get(i)).isEqualTo(expected.get(i)));
        assertThat(job.warningCodes()).isEmpty();
    }

    @Test
    void rangesIncludeTheirStartAndNotTheirEnd() {
        Api.Job job = Multipart.file("""
                        ticker,timestamp,price
                        aapl,2024-03-04 09:30:00,1
                        aapl,2024-03-04T09:29:59.999999999-05:00,2
                        aapl,2024-03-04T21:00:00Z,3
                        aapl,2024-03-05 10:00,4
                        aapl,2024-03-03 10:00,5
                        MSFT,2024-03-04 10:00,6
                        """)
                .request("{'zone': 'America/New_York', 'symbols': 'AAPL, GONE', 'dateFrom': '2024-03-04',"
                        + " 'dateTo': '2024-03-05', 'timeFrom': '9:30', 'timeTo': '16:00'}")
                .run(API, "candles")
                .succeeded();

        assertThat(csv(job)).containsExactly("aapl,2024-03-04T14:30:00Z,1.0,1.0,1.0,1.0,,1,");
        assertThat(job.json().at("/warnings/0/message").asText())
                .contains("Of 6 trades", "1 by symbol", "2 by date", "2 by time of day");
        assertThat(job.get("symbols").json().findValuesAsText("status")).containsExactly("COMPLETE", "EMPTY");
    }

    @Test
    void followAlpacasConditionsUnlessAllTradesCount() {
        String trades = """
                {"S":"A","t":"2024-03-04T14:30:00Z","p":50,"s":1,"c":["@","I"],"z":"C","i":1}
                {"S":"A","t":"2024-03-04T14:30:01Z","p":9,"s":100,"c":["@","4"],"z":"C","i":2}
                {"S":"A","t":"2024-03-04T14:30:02Z","p":10,"s":100,"c":["@"],"z":"C","i":3}
                {"S":"A","t":"2024-03-04T14:30:03Z","p":12,"s":100,"c":["B"],"z":"C","i":4}
                {"S":"A","t":"2024-03-04T14:30:04Z","p":99,"s":100,"c":["@"],"z":"C","i":5,"u":"canceled"}
                {"S":"A","t":"2024-03-04T14:30:05Z","p":98,"s":100,"c":["M"],"z":"C","i":6}
                {"S":"A","t":"2024-03-04T14:31:00Z","p":70,"s":2,"c":["@","I"],"z":"C","i":7}
                {"S":"A","t":"2024-03-05T00:30:00Z","p":20,"s":100,"c":["@","T"],"z":"C","i":8,"u":"corrected"}
                {"S":"B","t":"2024-03-04T14:30:00Z","p":5,"s":100,"c":["B"],"z":"A","i":1}
                """;

        Api.Job minutes = Multipart.file(trades).run(API, "candles").succeeded();
        Api.Job days = Multipart.file(trades)
                .request("{'width': '1Day'}")
                .run(API, "candles")
                .succeeded();
        Api.Job all = Multipart.file(trades)
                .request("{'width': '1d', 'allTrades': true, 'decimals': 0}")
                .run(API, "candles")
                .succeeded();

        assertThat(csv(minutes))
                .containsExactly(
                        "A,2024-03-04T14:30:00Z,10.0,12.0,10.0,12.0,301,4,11.0",
                        "A,2024-03-05T00:30:00Z,20.0,20.0,20.0,20.0,100,1,20.0");
        assertThat(minutes.json().at("/warnings/0/message").asText())
                .contains("1 as canceled or incorrect; 1 by their conditions; 2 where conditions leave a bar");
        assertThat(csv(days)).containsExactly("A,2024-03-04T05:00:00Z,9.0,12.0,9.0,12.0,403,6,10.333333333333334");
        assertThat(csv(all))
                .containsExactly(
                        "A,2024-03-04T05:00:00Z,50.0,99.0,9.0,20.0,603,8,41.0",
                        "B,2024-03-04T05:00:00Z,5.0,5.0,5.0,5.0,100,1,5.0");
    }

    @Test
    void theSameTradesGiveTheSameCandlesFromAJobATableOrAnyDownload() {
        Api.Job trades = API.run("trades", ALPACA_TRADES + "}").succeeded();
        API.run("import", "{'source': {'job': '" + trades.id() + "'}, 'output': {'table': 'candle_trades'}}")
                .succeeded();

        Api.Job fromJob = API.run("candles", "{'source': {'job': '" + trades.id() + "'}, 'width': '1s'}")
                .succeeded();

        assertThat(fromJob.rows()).isGreaterThan(100);
        assertThat(fromJob.json().get("source")).isEqualTo(trades.json().get("source"));
        assertThat(csv(API.run("candles", "{'source': {'table': 'candle_trades'}, 'width': '1s'}")))
                .isEqualTo(csv(fromJob));
        for (String format : List.of("csv", "jsonl", "parquet")) {
            assertThat(csv(Multipart.file(trades.download(format))
                            .request("{'width': '1s'}")
                            .run(API, "candles")))
                    .as(format)
                    .isEqualTo(csv(fromJob));
        }
    }

    /** The simulator's bars count every trade, and break ties in time by an order that its ids do not show. */
    @Test
    void withAllTradesTheyAgreeWithTheSimulatorsBarsAndCanFillATable() {
        Api.Job trades = API.run("trades", ALPACA_TRADES + "}").succeeded();
        Api.Job bars = API.run("bars", ALPACA_TRADES + ", 'timeframe': '5Min'}").succeeded();

        API.run(
                        "candles",
                        "{'source': {'job': '" + trades.id()
                                + "'}, 'allTrades': true, 'output': {'table': 'built_candles'}}")
                .succeeded();

        Api.Job candles =
                API.run("import", "{'source': {'table': 'built_candles'}}").succeeded();
        String figures = "SELECT symbol, time, high, low, volume, trade_count FROM '%s' ORDER BY ALL";
        assertThat(DuckDb.query(figures.formatted(candles.download("parquet"))))
                .hasSizeGreaterThan(2)
                .isEqualTo(DuckDb.query(figures.formatted(bars.download("parquet"))));
        assertThat(API.post("/jobs/candles", "{'source': {'job': '" + bars.id() + "'}, 'width': '7m'}")
                        .problem(400, "INVALID_REQUEST"))
                .contains("the bars are of 5Min");
    }

    @Test
    void takeOtherColumnsByMappingAndSumFractionsExactly() {
        String trades = "Day;Clock;Kurs;Menge\n02.01.2024;93000;1.234,5;0,1\n02.01.2024;09:31:00;1.235,5;0,2\n";
        String mapping = "'columns': {'date': 'Day', 'time': 'clock', 'price': 'Kurs', 'size': '4'}";

        assertThat(Multipart.file(trades).post(API, "/jobs/candles").problem(422, "UNREADABLE_FILE"))
                .contains(
                        "no time column",
                        "\"Day\" (\"02.01.2024\"), \"Clock\" (\"93000\", \"09:31:00\"), \"Kurs\"",
                        "\"Menge\"")
                .endsWith("{\"time\":\"Clock\",\"date\":\"Day\",\"price\":\"Kurs\",\"size\":\"Menge\"}}");
        assertThat(csv(Multipart.file(trades)
                        .request("{" + mapping + ", 'symbols': ['DAX'], 'decimals': 2}")
                        .run(API, "candles")))
                .containsExactly("DAX,2024-01-02T09:30:00Z,1234.5,1235.5,1234.5,1235.5,0.3,2,1235.17");
    }

    @Test
    void paddingDoesNotSplitASymbolAndATradeWithoutASizeIsNamed() {
        Api.Job job = Multipart.file("""
                        symbol,time,price,size
                        A\0,2024-03-04 10:00,1,5
                        " A",2024-03-04 10:01,2,
                        A\33[0m,2024-03-04 10:02,3,5
                        """).run(API, "candles");

        assertThat(csv(job)).containsExactly("A,2024-03-04T10:00:00Z,1.0,2.0,1.0,2.0,5,2,1.0");
        assertThat(job.warningCodes()).containsExactly("MALFORMED_RECORDS", "SIZES_MISSING");
    }

    @ParameterizedTest
    @ValueSource(strings = {"caf\u00e9", "CAF\u00c9.", "CAFE\u0301", "\uff23AF\u00c9"})
    void aSymbolSpelledTwoWaysIsKeptApartAndNamed(String other) {
        Api.Job job = Multipart.file("symbol,time,price\nCAF\u00c9,2024-03-04 10:00,1\n" + other
                        + ",2024-03-04 10:01,2\nBRK.B,2024-03-04 10:01,3\nBRKB,2024-03-04 10:01,4\n")
                .run(API, "candles");

        assertThat(job.rows()).isEqualTo(4);
        assertThat(job.warningCodes()).containsExactly("SYMBOLS_ALIKE", "SIZES_MISSING");
        assertThat(job.json().at("/warnings/0/message").asText())
                .contains("\"CAF\u00c9\"", "\"" + other + "\"")
                .doesNotContain("BRK");
    }

    @Test
    void candlesOfSevenDaysStartOnMondays() {
        Api.Job job = Multipart.file("symbol,date,price\nA,2024-03-10,1\nA,2024-03-11,2\nA,2024-03-17,3\n")
                .request("{'width': '7d'}")
                .run(API, "candles");

        assertThat(csv(job))
                .containsExactly(
                        "A,2024-03-04T00:00:00Z,1.0,1.0,1.0,1.0,,1,", "A,2024-03-11T00:00:00Z,2.0,3.0,2.0,3.0,,2,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                       | source is missing
            {'source': {}}                           | either a job or a table
            {'width': '36h'}                         | whole days
            {'width': '1.5ms'}                       | whole number of milliseconds
            {'width': '0w'}                          | use 1 or more
            {'every': {}}                            | give one of trades, volume and value
            {'every': {'volume': 0}}                 | above 0
            {'every': {'trades': 5}, 'width': '1m'}  | in place of width
            {'every': {'trades': 5}, 'preset': 'classic'} | only candles of a width
            {'session': 'lunch'}                     | use one of all, regular, extended, overnight
            {'session': {'from': '18:00'}}           | or hours such as
            {'session': {'from': '18:00:30', 'to': '17:00'}} | whole minutes
            {'zone': 'Mars'}                         | zone "Mars"
            {'decimals': -1}                         | use 0 to 15
            {'timeFrom': '16:00', 'timeTo': '9:30'}  | must be before timeTo
            {'readMode': 'PERMISSIVE'}               | no place for a malformed trade
            {'timestampFormat': 'YYYY-MM-DD hh:mm'}  | use yyyy for the year
            {'preset': 'classic', 'output': {'compression': 'gzip'}} | take only header
            """)
    void aBadRequestIsRefusedAtOnce(String request, String message) {
        assertThat(API.post("/jobs/candles", request).problem(400, "INVALID_REQUEST"))
                .contains(message);
    }

    static List<String> csv(Api.Job job) {
        return job.csv().stream().skip(1).toList();
    }
}
