package io.tickyard.uploads.market;

import static io.tickyard.uploads.market.VendorFilesTest.firstColumns;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reading of a file of bars is held against its data. */
class BarFilesTest extends ServiceTest {
    private static final String HEADER = "time,open,high,low,close,volume\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Day,Open,High,Low,Last,Change,Volume",
                "Day,Open,High,Low,Settle,Change,Qty",
                "Day,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST,CHG,PX_VOLUME"
            })
    void anOpenAHighAndALowMakeBarsWhateverTheCloseIsCalled(String header) {
        String file = header.replace("Day", "Date") + "\n2024-04-10,21,25,20,24,1,3\n2024-04-09,20,23,18,21,2,4\n";

        assertThat(firstColumns(candles(file, "'width': '1w'")))
                .containsExactly("X,2024-04-08T00:00:00Z,20.0,25.0,18.0,24.0,7");
        assertThat(imported(file, "'zone': 'UTC'")).contains("X,2024-04-10T00:00:00Z,21.0,25.0,20.0,24.0,3");
    }

    @Test
    void barsUnderUnknownNamesAreNotTakenForTrades() {
        String file = "date,first,top,bottom,last,volume\n2024-04-09,20,23,18,21,4\n2024-04-10,21,25,20,24,3\n";
        Api.Reply refusal = Multipart.file(file)
                .request("{'symbols': ['X'], 'width': '1w'}")
                .post(API, "/jobs/candles");

        assertThat(refusal.problem(422, "UNREADABLE_FILE"))
                .contains("\"top\" and \"bottom\" look like the high and the low");
        assertThat(firstColumns(Multipart.file(file)
                        .request(refusal.json().get("suggestion").toString())
                        .run(API, "candles")))
                .containsExactly("X,2024-04-08T00:00:00Z,20.0,25.0,18.0,24.0,7");
    }

    @Test
    void barsWithoutAnOpenAreNotTakenForTrades() {
        String file = "date,high,low,last\n2024-04-09,23,18,21\n2024-04-10,25,20,24\n";

        assertThat(Multipart.file(file)
                        .request("{'symbols': ['X']}")
                        .post(API, "/jobs/candles")
                        .problem(422, "UNREADABLE_FILE"))
                .contains("There is no open");
    }

    @Test
    void aPriceOutsideTheRangeIsNoCloseAndNoPriceIsAdvisedAsAVolume() {
        assertThat(imported(
                        "date,open,high,low,price,settle,volume\n2024-04-09,20,23,18,0.5,21,400\n", "'zone': 'UTC'"))
                .containsExactly("X,2024-04-09T00:00:00Z,20.0,23.0,18.0,21.0,400");
        assertThat(Multipart.file("2024-04-09,20,23,18,21,20.5,400\n")
                        .post(API, "/jobs/candles")
                        .json()
                        .at("/suggestion/columns/volume")
                        .asText())
                .isEqualTo("7");
    }

    @Test
    void aDaysRunningFiguresAreNotTakenForBars() {
        String file = "time,open,high,low,last\n"
                + IntStream.range(0, 8)
                        .mapToObj(i -> "2024-04-09 10:00:0" + i + ",20,30,18,2" + i + "\n")
                        .collect(joining());
        Api.Reply refusal = Multipart.file(file).request("{'symbols': ['X']}").post(API, "/jobs/candles");

        assertThat(refusal.problem(422, "UNREADABLE_FILE")).contains("running figures");
        Api.Job job = Multipart.file(file)
                .request(refusal.json().get("suggestion").toString())
                .run(API, "candles");
        assertThat(firstColumns(job)).containsExactly("X,2024-04-09T10:00:00Z,20.0,27.0,20.0,27.0,");
        assertThat(job.warningCodes()).contains("COLUMNS_LEFT_OUT");
    }

    @Test
    void twoBarsOfOneTimeAreKeptApartByTheColumnThatTellsThem() {
        String file = """
                symbol,currency,board,date,open,high,low,close,volume
                AAA,EUR,MAIN,2024-04-09,5,7,4,6,100
                AAA,EUR,ODD,2024-04-09,50,70,40,60,1
                BBB,EUR,MAIN,2024-04-09,8,9,7,8,10
                """;
        String refusal = Multipart.file(file)
                .request("{'width': '1d'}")
                .run(API, "candles")
                .failedWith("UNREADABLE_FILE");

        assertThat(refusal).contains("two bars of \"AAA\"", "\"board\" tells them apart");
        assertThat(firstColumns(Multipart.file(file)
                        .request(refusal.substring(refusal.indexOf('{')))
                        .run(API, "candles")))
                .containsExactly(
                        "AAA.MAIN,2024-04-09T00:00:00Z,5.0,7.0,4.0,6.0,100",
                        "AAA.ODD,2024-04-09T00:00:00Z,50.0,70.0,40.0,60.0,1",
                        "BBB.MAIN,2024-04-09T00:00:00Z,8.0,9.0,7.0,8.0,10");
        assertThat(firstColumns(Multipart.file(file)
                        .request("{'width': '1d', 'symbols': ['BBB']}")
                        .run(API, "candles")))
                .hasSize(1);
        assertThat(Multipart.file(file)
                        .request("{'kind': 'bars'}")
                        .run(API, "import")
                        .failedWith("UNREADABLE_FILE"))
                .contains("two bars of \"AAA\"", "\"board\" tells them apart");
        assertThat(Multipart.file(file).run(API, "import").csv()).hasSize(4);
    }

    @Test
    void aRepeatedBarCountsOnce() {
        String file = bars("2024-04-09T10:01", "2024-04-09T10:00", "2024-04-09T10:01");
        Api.Job job = candles(file, "'width': '5m'");

        assertThat(firstColumns(job)).containsExactly("X,2024-04-09T10:00:00Z,5.0,7.0,4.0,6.0,2");
        assertThat(job.warningCodes()).contains("BARS_REPEATED");
        assertThat(times(imported(file, "'zone': 'UTC'")))
                .containsExactly("2024-04-09T10:01:00Z", "2024-04-09T10:00:00Z");
        assertThat(candles(file + "2024-04-09T10:00,5,8,4,6,1\n", "'width': '5m'")
                        .failedWith("UNREADABLE_FILE"))
                .contains("two bars at 2024-04-09T10:00:00Z")
                .doesNotContain("{");
    }

    @Test
    void offsetsSayWhereDaysBeginUnlessTheZoneIsGiven() {
        String east = bars("2024-04-05T00:00+08:00", "2024-04-08T00:00+08:00", "09.04.2024 00:00:00.000 GMT+0800");
        String west = bars("2024-03-08T00:00-05:00", "2024-03-11T00:00-04:00", "2024-03-12T00:00-04:00");

        assertThat(times(firstColumns(candles(east, "'width': '1w'"))))
                .containsExactly("2024-03-31T16:00:00Z", "2024-04-07T16:00:00Z");
        assertThat(times(firstColumns(candles(west, "'width': '1w'"))))
                .containsExactly("2024-03-04T05:00:00Z", "2024-03-11T04:00:00Z");
        assertThat(times(firstColumns(candles(east, "'width': '1w', 'zone': 'UTC'"))))
                .containsExactly("2024-04-01T00:00:00Z", "2024-04-08T00:00:00Z");

        Multipart.file(east)
                .request("{'kind': 'bars', 'symbols': ['X'], 'output': {'table': 'by_offsets'}}")
                .run(API, "import")
                .succeeded();
        assertThat(API.get("/tables/by_offsets/rows?timeframe=1Week&format=csv")
                        .expect(200)
                        .text())
                .contains("X,2024-04-07T16:00:00Z,5.0,7.0,4.0,6.0,2");
    }

    @ParameterizedTest
    @CsvSource({
        "twice, 2024-04-09T10:00Z 2024-04-09T11:00Z 2024-04-09T11:00Z, two bars of \"X\" at 2024-04-09T11:00:00Z",
        "quarters, 2023-01-01T00:00Z 2023-04-01T00:00Z 2023-07-01T00:00Z, the bars are of 3Month",
        "half_past, 2024-04-09T09:30Z 2024-04-09T10:30Z 2024-04-09T11:30Z, would lie across two"
    })
    void aReadOfAnImportedTableJoinsNoBarsThatDoNotFit(String table, String times, String reason) {
        String[] all = times.split(" ", -1);
        String file = "symbol," + HEADER
                + IntStream.range(0, all.length)
                        .mapToObj(i -> "X," + all[i] + ",5,7,4,6," + (i + 1) + "\n")
                        .collect(joining());
        Multipart.file(file)
                .request("{'output': {'table': '" + table + "'}}")
                .run(API, "import")
                .succeeded();

        assertThat(API.get("/tables/" + table + "/rows?timeframe=2Hour").problem(400, "INVALID_REQUEST"))
                .contains(reason);
        assertThat(API.get("/tables/" + table + "/rows").rows()).hasSize(3);
    }

    @Test
    void easternDaysThatAreWrittenInUtcNeedTheirZone() {
        String file = bars("2024-04-04T15:00Z", "2024-04-07T15:00Z", "2024-04-08T15:00Z");

        assertThat(candles(file, "'width': '1w'").failedWith("UNREADABLE_FILE")).contains("Set zone");
        assertThat(firstColumns(candles(file, "'width': '1w', 'zone': 'Asia/Tokyo'")))
                .endsWith("X,2024-04-07T15:00:00Z,5.0,7.0,4.0,6.0,2");
        String toTable = "{'kind': 'bars', 'symbols': ['X'], 'output': {'table': 'days_of_tokyo'}";
        assertThat(Multipart.file(file)
                        .request(toTable + "}")
                        .run(API, "import")
                        .failedWith("UNREADABLE_FILE"))
                .contains("Set zone");
        Multipart.file(file)
                .request(toTable + ", 'zone': 'Asia/Tokyo'}")
                .run(API, "import")
                .succeeded();
        assertThat(API.get("/tables/days_of_tokyo/rows?timeframe=1Week&format=csv")
                        .expect(200)
                        .text())
                .contains("X,2024-04-07T15:00:00Z,5.0,7.0,4.0,6.0,2");
        API.run(
                        "import",
                        "{'source': {'table': 'days_of_tokyo'}, 'kind': 'bars', 'output': {'table': 'copy_of_tokyo'}}")
                .succeeded();
        assertThat(API.get("/tables/copy_of_tokyo/rows?timeframe=1Week&format=csv")
                        .expect(200)
                        .text())
                .contains("X,2024-04-07T15:00:00Z,5.0,7.0,4.0,6.0,2");
    }

    @Test
    void timesThatSeemToBeEndsAreNotTakenForStarts() {
        String file = every(1, "2024-04-09T09:31", 390);
        String refusal = candles(file, "'width': '30m'").failedWith("UNREADABLE_FILE");

        assertThat(firstColumns(Multipart.file(file)
                        .request(refusal.substring(refusal.indexOf('{')))
                        .run(API, "candles")))
                .hasSize(13)
                .allMatch(candle -> candle.endsWith(",30"))
                .first()
                .asString()
                .contains("T09:30:00Z");
        assertThat(firstColumns(candles(file, "'width': '30m', 'dialect': {'stampedAt': 'start'}")))
                .hasSize(14);
        assertThat(Multipart.file(file)
                        .request("{'kind': 'bars', 'symbols': ['X']}")
                        .run(API, "import")
                        .failedWith("UNREADABLE_FILE"))
                .contains("dialect.stampedAt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"import", "candles"})
    void aDryRunRefusesWhatTheJobWould(String job) {
        String request =
                job.equals("import") ? "{'symbols': ['X'], 'kind': 'bars'}" : "{'symbols': ['X'], 'width': '1w'}";
        Map.of(
                        every(60, "2024-04-09T19:00", 23)
                                + every(60, "2024-04-10T19:00", 23).substring(HEADER.length()),
                        "dialect.stampedAt",
                        bars("2024-04-04T15:00Z", "2024-04-07T15:00Z", "2024-04-08T15:00Z"),
                        "Set zone",
                        bars(
                                "2024-04-08T00:00+09:00",
                                "2024-04-09T00:00-04:00",
                                "2024-04-10T00:00+09:00",
                                "2024-04-11T00:00+09:00",
                                "2024-04-12T00:00+09:00",
                                "2024-04-13T00:00+09:00",
                                "2024-04-14T00:00+09:00"),
                        "several zones",
                        bars("2024-04-09T10:00") + "2024-04-09T10:00,5,8,4,6,1\n",
                        "two bars")
                .forEach((file, reason) -> assertThat(Multipart.file(file)
                                .request(request)
                                .post(API, "/jobs/" + job + "?dryRun")
                                .problem(422, "UNREADABLE_FILE"))
                        .contains(reason));
    }

    @Test
    void halfHoursThatEndWithTheSessionAreNotTakenForStarts() {
        String file = every(30, "2024-04-09T10:00", 13);
        String options = "'zone': 'America/New_York', 'session': 'regular', 'width': '1h'";
        String refusal = candles(file, options).failedWith("UNREADABLE_FILE");

        assertThat(refusal).contains("New York, 09:30-16:00", "dialect.stampedAt");
        assertThat(volumes(Multipart.file(file)
                        .request(refusal.substring(refusal.indexOf('{')))
                        .run(API, "candles")))
                .containsExactly("2", "2", "2", "2", "2", "2", "1");
        assertThat(volumes(candles(file, "'width': '1d'"))).containsExactly("13");
        assertThat(volumes(candles(every(30, "2024-04-09T09:30", 14), options)))
                .containsExactly("2", "2", "2", "2", "2", "2", "1");
    }

    @Test
    void anExchangesHoursShowTheWidthOfAFewBarsADay() {
        String file = bars(
                "2024-04-09T10:30",
                "2024-04-09T11:30",
                "2024-04-09T14:00",
                "2024-04-09T15:00",
                "2024-04-10T10:30",
                "2024-04-10T11:30",
                "2024-04-10T14:00",
                "2024-04-10T15:00");

        assertThat(times(imported(file, "'dialect': {'stampedAt': 'end'}")))
                .startsWith(
                        "2024-04-09T09:30:00Z", "2024-04-09T10:30:00Z", "2024-04-09T13:00:00Z", "2024-04-09T14:00:00Z");
    }

    @Test
    void quartersAndYearsAreNotTakenForShorterBars() {
        String quarters = bars("2023-03-31", "2023-06-30", "2023-09-29", "2023-12-29", "2024-03-28");

        assertThat(candles(quarters, "'width': '1mo'").failedWith("INVALID_REQUEST"))
                .contains("the bars are of 3Month");
        assertThat(volumes(candles(quarters, "'width': '12mo'"))).containsExactly("4", "1");
        assertThat(candles(bars("2022-01-03", "2023-01-03"), "'width': '1w'").failedWith("INVALID_REQUEST"))
                .contains("the bars are of 12Month");
        assertThat(candles(bars("2023-02-01", "2023-05-01", "2023-08-01", "2023-11-01"), "'width': '12mo'")
                        .failedWith("INVALID_REQUEST"))
                .contains("the one at 2023-11-01T00:00:00Z would lie across two");
    }

    @Test
    void easternWeeksAndMonthsThatAreWrittenInUtcNeedTheirZone() {
        String months = bars("2024-01-31T15:00Z", "2024-02-29T15:00Z", "2024-03-31T15:00Z");

        assertThat(candles(every(7 * 24 * 60, "2024-04-07T15:00", 3), "'width': '1w'")
                        .failedWith("UNREADABLE_FILE"))
                .contains("Set zone");
        assertThat(candles(months, "'width': '3mo'").failedWith("UNREADABLE_FILE"))
                .contains("Set zone");
        assertThat(volumes(candles(months, "'width': '3mo', 'zone': 'Asia/Tokyo'")))
                .containsExactly("2", "1");
    }

    @Test
    void aShortLastBarBeginsWhereTheOneBeforeEnded() {
        String file = every(60, "2024-04-09T10:30", 6) + "2024-04-09T16:00,5,7,4,6,1\n";
        String options = "'zone': 'America/New_York', 'dialect': {'stampedAt': 'end'}";

        assertThat(times(imported(file, options)))
                .startsWith("2024-04-09T13:30:00Z")
                .endsWith("2024-04-09T18:30:00Z", "2024-04-09T19:30:00Z");
        assertThat(volumes(candles(file, options + ", 'width': '2h', 'session': 'regular'")))
                .containsExactly("2", "2", "2", "1");
    }

    @Test
    void hourBarsFromHalfPastFitTheSessionAndNotTheClock() {
        String file = every(60, "2024-04-09T09:30", 7);
        String options = "'zone': 'America/New_York', 'width': '2h'";

        assertThat(volumes(candles(file, options + ", 'session': 'regular'"))).containsExactly("2", "2", "2", "1");
        assertThat(candles(file, options).failedWith("INVALID_REQUEST")).contains("lie across two candles");
        assertThat(candles(every(60, "2024-04-09T09:00", 7), options + ", 'session': 'regular'")
                        .failedWith("INVALID_REQUEST"))
                .contains("at 2024-04-09T13:00:00Z");
    }

    @Test
    void aFewBarsShowTheirWidthUnlessItIsGiven() {
        String file = every(60, "2024-04-09T09:00", 2);

        assertThat(candles(file, "'width': '90m'").failedWith("INVALID_REQUEST"))
                .contains("the bars are of 1Hour");
        assertThat(volumes(candles(file, "'width': '90m', 'dialect': {'barWidth': '1m'}")))
                .containsExactly("2");
        assertThat(volumes(candles(bars("2024-04-09T09:30", "2024-04-09T09:37", "2024-04-09T09:51"), "'width': '5m'")))
                .hasSize(3);
        assertThat(candles(every(7 * 24 * 60, "2024-03-18T00:00", 4), "'width': '1mo'")
                        .failedWith("INVALID_REQUEST"))
                .contains("the bars are of 1Week");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "000"})
    void earlyEpochsHaveTheUnitOfTheLaterOnes(String finer) {
        String file = bars(Stream.of("-172800", "19990104", "631152000", "1104537600")
                .map(seconds -> seconds + finer)
                .toArray(String[]::new));

        assertThat(times(imported(file, "'zone': 'UTC'")))
                .containsExactly(
                        "1969-12-30T00:00:00Z", "1970-08-20T08:48:24Z", "1990-01-01T00:00:00Z", "2005-01-01T00:00:00Z");
    }

    @Test
    void earlyEpochsAloneNeedTheirUnitAndACutOneIsNoEarlyOne() {
        String early = bars("631152000", "631238400");

        assertThat(Multipart.file(early)
                        .request("{'kind': 'bars', 'symbols': ['X']}")
                        .run(API, "import")
                        .failedWith("UNREADABLE_FILE"))
                .contains("dialect.epochUnit");
        assertThat(times(imported(early, "'dialect': {'epochUnit': 's'}")))
                .containsExactly("1990-01-01T00:00:00Z", "1990-01-02T00:00:00Z");
        assertThat(imported(bars("1104537600", "1204537600", "120453760", "0"), "'zone': 'UTC'"))
                .hasSize(2);
    }

    @Test
    void aVolumeOfMinusOneIsAdvisedToBeNone() {
        String file = every(1, "2024-04-09T09:30", 3).replace(",1\n", ",-1\n");
        JsonNode suggestion = Multipart.file(file)
                .request("{'symbols': ['X']}")
                .post(API, "/jobs/candles")
                .expect(422)
                .json()
                .get("suggestion");

        assertThat(suggestion.get("dialect")).hasToString("{\"nullValues\":[\"-1\"]}");
        assertThat(firstColumns(
                        Multipart.file(file).request(suggestion.toString()).run(API, "candles")))
                .containsExactly("X,2024-04-09T09:30:00Z,5.0,7.0,4.0,6.0,");
    }

    @Test
    void aBarWithALowOfZeroIsLeftOut() {
        Api.Job job = candles(every(1, "2024-04-09T09:30", 2) + "2024-04-09T09:32,5,7,0,6,1\n", "'width': '5m'");

        assertThat(firstColumns(job)).containsExactly("X,2024-04-09T09:30:00Z,5.0,7.0,4.0,6.0,2");
        assertThat(job.warningCodes()).contains("ZERO_PRICES");
    }

    private static String bars(String... times) {
        return HEADER + Stream.of(times).map(time -> time + ",5,7,4,6,1\n").collect(joining());
    }

    private static String every(long minutes, String first, int count) {
        return bars(IntStream.range(0, count)
                .mapToObj(
                        i -> LocalDateTime.parse(first).plusMinutes(i * minutes).toString())
                .toArray(String[]::new));
    }

    private static Api.Job candles(String file, String options) {
        return Multipart.file(file)
                .request("{'symbols': ['X'], " + options + "}")
                .run(API, "candles");
    }

    private static List<String> imported(String file, String options) {
        Api.Job job = Multipart.file(file)
                .request("{'kind': 'bars', 'symbols': ['X'], " + options + "}")
                .run(API, "import");
        return firstColumns(job);
    }

    private static List<String> times(List<String> rows) {
        return rows.stream().map(row -> row.split(",", -1)[1]).toList();
    }

    private static List<String> volumes(Api.Job job) {
        return firstColumns(job).stream().map(row -> row.split(",", -1)[6]).toList();
    }
}
