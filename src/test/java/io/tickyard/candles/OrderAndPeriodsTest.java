package io.tickyard.candles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.atIndex;

import com.google.common.collect.Lists;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which trade opens a candle, and where a candle ends. */
class OrderAndPeriodsTest extends ServiceTest {
    private static final String NEW_YORK = "'zone': 'America/New_York'";

    /** Trades of one symbol, each written as its time, id, price and size. */
    private static Api.Job candles(String request, String... trades) {
        return Multipart.file("time,id,price,size\n" + String.join("\n", trades))
                .request("{'symbols': 'X', " + request + "}")
                .run(API, "candles");
    }

    private static List<String> rows(Api.Job job) {
        return CandlesTest.csv(job).stream()
                .map(line -> line.replaceAll("^X,|\\.0\\b|:00Z", ""))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ' ; ; '                                              | 3,3,1,2
            f1c3;81c3;11c3                                       | 3,3,1,2
            10;9;100                                             | 1,3,1,2
            7;7;7                                                | 3,3,1,2
            10;;9                                                | 3,3,1,2
            100000000000000000000;99999999999999999999;5         | 2,3,1,3
            """)
    void tiesGoByIdsThatAreNumbersAndElseByLine(String ids, String prices) {
        String[] id = ids.split(";", -1);

        Api.Job job = candles(
                "'width': '1m'",
                "2024-03-04 10:00:00," + id[0] + ",3,1",
                "2024-03-04 10:00:00," + id[1] + ",1,1",
                "2024-03-04 10:00:00," + id[2] + ",2,1");

        assertThat(rows(job)).containsExactly("2024-03-04T10:00," + prices + ",3,3,2");
    }

    /** The file has several pieces, so its ties lie across partitions, and the job and the table cut it elsewhere. */
    @Test
    void aFileThatRunsNewestFirstIsReadBackwardsHoweverItIsCut() {
        Random random = new Random(18);
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 90_000; i++) {
            lines.add("S" + i % 3 + "," + Instant.ofEpochSecond(1_709_546_400 + i / 7000) + ","
                    + (1 + random.nextInt(9999)) + ",1\n");
        }
        String header = "symbol,time,price,size\n";
        String ask = "'width': '1s'";
        Api.Job forwards = Multipart.file(header + String.join("", lines))
                .request("{" + ask + "}")
                .run(API, "candles");
        Multipart backwards = Multipart.file(header + String.join("", Lists.reverse(lines)));
        String imported = backwards.run(API, "import").succeeded().id();
        Multipart.file(header + String.join("", lines))
                .request("{'output': {'table': 'tied_trades'}}")
                .run(API, "import")
                .succeeded();

        List<String> expected = CandlesTest.csv(forwards);
        assertThat(expected).hasSize(3 * 13);
        assertThat(expected.get(0).split(",", -1))
                .contains(lines.get(0).split(",", -1)[2] + ".0", atIndex(2))
                .contains(lines.get(6999).split(",", -1)[2] + ".0", atIndex(5));
        assertThat(CandlesTest.csv(backwards.request("{" + ask + "}").run(API, "candles")))
                .isEqualTo(expected);
        assertThat(CandlesTest.csv(API.run("candles", "{'source': {'job': '" + imported + "'}, " + ask + "}")))
                .isEqualTo(expected);
        assertThat(CandlesTest.csv(API.run("candles", "{'source': {'table': 'tied_trades'}, " + ask + "}")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'output': {'table': 'of_flawed_trades', 'mode': 'overwrite'}"})
    void aStoredTradeThatIsMalformedIsRejectedAsInAFile(String output) {
        String stored = Multipart.file(
                        "symbol,time,price,size\nA,2024-03-04 10:00:00,1.5,1\nA,2024-03-04 10:00:01,,1\nB,2024-03-04 10:00:00,2.5,1\n")
                .run(API, "import")
                .id();

        Api.Job job = API.run("candles", "{'source': {'job': '" + stored + "'}" + output + "}")
                .succeeded();

        assertThat(job.rows()).isEqualTo(2);
        assertThat(job.warningCodes()).containsExactly("MALFORMED_RECORDS");
    }

    @Test
    void aSessionsCandlesAreCountedOffFromItsOpenToItsRealClose() {
        Api.Job job = candles(
                "'width': '1h', 'session': 'Regular', " + NEW_YORK,
                "2024-11-27 09:29:59.999,,1,1",
                "2024-11-27 10:29:59,,2,1",
                "2024-11-27 15:59:59,,3,1",
                "2024-11-27 16:00:00,,4,1",
                "2024-11-28 10:00:00,,5,1",
                "2024-11-29 12:59:59,,6,1",
                "2024-11-29 13:00:00,,7,1");

        assertThat(rows(job))
                .containsExactly(
                        "2024-11-27T14:30,2,2,2,2,1,1,2",
                        "2024-11-27T20:30,3,3,3,3,1,1,3",
                        "2024-11-29T17:30,6,6,6,6,1,1,6");
        assertThat(job.json().at("/warnings/0/message").asText()).contains("4 outside the session");
    }

    @Test
    void aSessionOfOnesOwnMayCrossMidnightAndBelongsToTheLaterDate() {
        String[] trades = {
            "2024-03-07 16:30:00,,9,1",
            "2024-03-09 18:00:00,,1,1",
            "2024-03-10 16:59:00,,2,1",
            "2024-03-10 17:30:00,,8,1",
            "2024-03-10 18:00:00,,3,1"
        };
        String futures = "'session': {'from': '18:00', 'to': '17:00'}, 'dateFrom': '2024-03-10', " + NEW_YORK;

        assertThat(rows(candles("'width': '1d', " + futures, trades)))
                .containsExactly("2024-03-10T05:00,1,2,1,2,2,2,1.5", "2024-03-11T04:00,3,3,3,3,1,1,3");
        assertThat(rows(candles("'width': '4h', " + futures, trades)))
                .extracting(row -> row.substring(0, 16))
                .containsExactly("2024-03-09T23:00", "2024-03-10T19:00", "2024-03-10T22:00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"all", "overnight"})
    void aNightOfBoatsMakesOneDailyCandle(String session) {
        Api.Job night = API.run(
                        "trades",
                        "{'symbols': 'AAPL', 'feed': 'boats', 'start': '2024-03-04 12:00', 'end': '2024-03-05 12:00'}")
                .succeeded();

        List<Map<String, Object>> days = API.run(
                        "candles",
                        "{'source': {'job': '" + night.id() + "'}, 'width': '1d', 'session': '" + session + "'}")
                .succeeded()
                .table();

        assertThat((Instant) night.table().get(0).get("time")).isBefore("2024-03-05T02:00:00Z");
        assertThat(days)
                .singleElement()
                .satisfies(day -> assertThat(day).containsEntry("time", Instant.parse("2024-03-05T05:00:00Z")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'trades': 2}   | 0,1,2,1,2,0.3,2,1 ; 2,3,4,3,4,5.1,2,3 ; 4,5,5,5,5,0.1,1,4
            {'volume': 0.3} | 0,1,2,1,2,0.3,2,1 ; 2,3,3,3,3,5,1,2   ; 3,4,5,4,5,0.2,2,4
            {'value': 15.9} | 0,1,4,1,4,5.4,4,3 ; 4,5,5,5,5,0.1,1,4
            """)
    void everyEndsACandleWithTheTradeThatReachesIt(String every, String expected) {
        Api.Job job = candles(
                "'every': " + every,
                "2024-03-04 10:04:00,,5,0.1",
                "2024-03-04 10:00:00,,1,0.1",
                "2024-03-04 10:02:00,,3,5",
                "2024-03-04 10:01:00,,2,0.2",
                "2024-03-04 10:03:00,,4,0.1");

        // Times are shown as their minute, and the vwap is left out.
        assertThat(rows(job))
                .map(row -> row.replace("2024-03-04T10:0", "").replaceFirst("[^,]*,(\\d)$", "$1"))
                .containsExactly(expected.split(" *; *", -1));
        assertThat(job.table().get(0)).containsKey("end_time");
    }

    @Test
    void everyStartsAnewWithEachSessionAndLosesNoVolume() {
        String trades = API.run("trades", "{'symbols': 'IBM,KO', 'start': '2024-03-04', 'end': '2024-03-05'}")
                .id();
        String ask = "{'source': {'job': '" + trades + "'}, 'session': 'regular', 'allTrades': true, ";
        String days =
                "SELECT symbol, time::DATE, sum(volume), sum(trade_count), max(high) FROM '%s' GROUP BY 1, 2 ORDER BY 1, 2";

        Path ticks =
                API.run("candles", ask + "'every': {'trades': 50}}").succeeded().download("parquet");

        assertThat(DuckDb.query(days.formatted(ticks)))
                .isEqualTo(DuckDb.query(days.formatted(
                        API.run("candles", ask + "'width': '1d'}").download("parquet"))));
        assertThat(DuckDb.query("FROM '" + ticks + "' WHERE trade_count <> 50")).hasSizeBetween(1, 4);
    }

    @Test
    void barsBecomeWeeksAndMonthsAndAPartOfOneIsNamed() {
        String span = "'symbols': 'IBM', 'start': '2024-01-01', 'end': '2024-03-13', 'timeframe': ";
        Api.Job days = API.run("bars", "{" + span + "'1Day'}").succeeded();
        String figures = "SELECT * EXCLUDE (vwap) FROM '%s' WHERE time < '2024-03-01'";

        for (Map.Entry<String, String> width :
                Map.of("1w", "2024-03-11", "1mo", "2024-03-01").entrySet()) {
            Api.Job job = API.run(
                            "candles", "{'source': {'job': '" + days.id() + "'}, 'width': '" + width.getKey() + "'}")
                    .succeeded();

            Path alpacas =
                    API.run("bars", "{" + span + "'" + width.getKey() + "'}").download("parquet");
            assertThat(DuckDb.query(figures.formatted(job.download("parquet"))))
                    .hasSizeGreaterThan(1)
                    .isEqualTo(DuckDb.query(figures.formatted(alpacas)));
            assertThat(job.warningCodes()).containsExactly("PERIODS_PARTIAL");
            assertThat(job.json().at("/warnings/0/message").asText())
                    .endsWith("start on " + width.getValue() + " (IBM).");
        }
    }

    @Test
    void aFileOfBarsIsJoinedWithItsVwapWeighted() {
        Api.Job job =
                Multipart.file("""
                        Date,Open,High,Low,Close,Volume,VWAP
                        2024-04-01,7,7,7,7,1,7
                        2024-03-05,2,5,2,3,30,4
                        2024-03-04,1,3,0.5,2,10,2
                        """).request("{'symbols': 'X', 'width': '1mo'}").run(API, "candles");

        assertThat(rows(job)).containsExactly("2024-03-01T00:00,1,5,0.5,3,40,,3.5", "2024-04-01T00:00,7,7,7,7,1,,7");
    }

    @Test
    void aCapitalMIsStillMinutesAndSaysSo() {
        Api.Job job = candles("'width': '1M'", "2024-03-04 10:00:00,,1,1", "2024-03-04 10:01:00,,1,1");

        assertThat(job.rows()).isEqualTo(2);
        assertThat(job.warningCodes()).containsExactly("WIDTH_AMBIGUOUS");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            symbol,time,price,taker_side    | 'session': 'regular'   | crypto trades around the clock
            symbol,moment,price,size        | 'session': 'regular'   | another exchange's own time
            symbol,time,price,id            | 'every': {'volume': 5} | have no sizes
            time,open,high,low,close,symbol | 'every': {'trades': 5} | holds bars
            """)
    void whatMeansNothingIsRefused(String header, String request, String message) {
        assertThat(Multipart.file(header + "\n" + header.replaceAll("\\w+", "20240304"))
                        .request("{" + request + "}")
                        .post(API, "/jobs/candles")
                        .problem(400, "INVALID_REQUEST"))
                .contains(message);
    }
}
