package io.tickyard.extract;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Plan;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BarsJobTest extends ServiceTest {
    private static final String MARCH = "'timeframe': '1Day', 'start': '2024-03-01', 'end': '2024-03-31'";

    private static List<String> names(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Integer.toString(26 * 26 * 26 + i, 26)
                        .chars()
                        .mapToObj(digit -> Character.toString('A' + Character.digit(digit, 26)))
                        .collect(Collectors.joining()))
                .toList();
    }

    @Test
    void aRequestIsTakenAsMeantAndEchoedAsResolved() {
        Api.Reply accepted = API.post("/jobs/bars", """
                {'symbols': 'msft, brk-b, MSFT', 'timeframe': '1 day', 'start': 20240304, 'end': '2024-03-08 16:00',
                 'adjustment': 'SPLIT', 'feed': 'IEX', 'currency': 'eur', 'asof': '2024/06/01'}""").expect(202);
        Api.Job job = new Api.Job(API, accepted.json()).awaitEnd().succeeded();

        assertThat(accepted.header("Location")).isEqualTo(job.path());
        assertThat(job.json().path("request")).isEqualTo(Api.parse("""
                {"assetClass": "stocks", "symbols": ["BRK.B", "MSFT"], "timeframe": "1Day",
                 "start": "2024-03-04T05:00:00Z", "end": "2024-03-08T21:00:00Z", "adjustment": "split", "feed": "iex",
                 "asof": "2024-06-01", "currency": "EUR", "readMode": "DROPMALFORMED",
                 "output": {"format": "parquet", "compression": "zstd"}}"""));
        assertThat(job.json().path("progress"))
                .isEqualTo(Api.parse(
                        "{\"fraction\": 1.0, \"rows\": 10, \"requests\": 1, \"retries\": 0, \"etaSeconds\": 0}"));
        assertThat(ALPACA.traffic().log().get(0).request().parameter("asof").toString())
                .contains("2024-06-01");
        Map<String, String> parameters =
                Map.of("timeframe", "1Day", "adjustment", "split", "feed", "iex", "currency", "EUR");
        assertSameRows(
                job.table(),
                Expected.days(
                        ALPACA, Route.STOCK_BARS, parameters, List.of("BRK.B", "MSFT"), "2024-03-04", "2024-03-08"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"7Min", "45Min", "1Hour", "1Week", "3Month"})
    void everyTimeframeIsWholeAcrossAClockChange(String timeframe) {
        Api.Job job = API.run(
                "bars",
                "{'symbols': 'AAPL,F', 'timeframe': '" + timeframe + "', 'start': '2024-01-01', 'end': '2024-06-30'}");

        assertSameRows(
                job.succeeded().table(),
                Expected.days(
                        ALPACA,
                        Route.STOCK_BARS,
                        Map.of("timeframe", timeframe),
                        List.of("AAPL", "F"),
                        "2024-01-01",
                        "2024-06-30"));
    }

    @Test
    void twentyThousandSymbolsTakeFewRequests() {
        Api.Job job = API.run(
                "bars",
                "{'symbols': '" + String.join(",", names(20_000))
                        + "', 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-04'}");

        assertThat(job.succeeded().rows()).isEqualTo(20_000);
        assertThat(ALPACA.traffic().requests()).isEqualTo(5);
    }

    @Test
    void aUrlThatIsTooLongIsHalvedUntilItFits() {
        ALPACA.settings().maxRequestLine(1024);

        Api.Job job = API.run("bars", "{'symbols': '" + String.join(",", names(400)) + "', " + MARCH + "}");

        assertSameRows(
                job.succeeded().table(),
                Expected.days(
                        ALPACA, Route.STOCK_BARS, Map.of("timeframe", "1Day"), names(400), "2024-03-01", "2024-03-31"));
        assertThat(ALPACA.traffic().count(414)).isPositive();
    }

    @Test
    void optionsGoAHundredToARequest() {
        String contracts = IntStream.range(0, 250)
                .mapToObj(strike -> "AAPL  240315C%05d000".formatted(strike + 1))
                .collect(Collectors.joining(","));

        Api.Job job = API.run("bars", "{'assetClass': 'OPTIONS', 'symbols': '" + contracts + "', " + MARCH + "}");

        assertThat(job.succeeded().rows()).isEqualTo(250 * 20);
        assertThat(ALPACA.traffic().log())
                .extracting(entry -> entry.request().symbols().size())
                .containsExactlyInAnyOrder(100, 100, 50);
    }

    @Test
    void aSymbolIsFoundEvenWhereAlpacaDoesNotNameIt() {
        ALPACA.faults()
                .always(
                        Fault.reply(400, "{\"message\":\"invalid symbol\"}"),
                        request -> request.symbols().contains("GE"));

        Api.Job job = API.run("bars", "{'symbols': 'AAPL,F,GE,IBM,MSFT', " + MARCH + "}")
                .succeeded();

        assertThat(job.get("symbols").json().findValuesAsText("status"))
                .containsExactly("COMPLETE", "COMPLETE", "REJECTED", "COMPLETE", "COMPLETE");
        assertThat(job.get("symbols").json().at("/symbols/0")).isEqualTo(Api.parse("""
                        {"symbol": "AAPL", "status": "COMPLETE", "rows": 20, "first": "2024-03-01T05:00:00Z",
                         "last": "2024-03-28T04:00:00Z", "reason": null}"""));
    }

    @Test
    void theJobFailsIfEverySymbolIsRefused() {
        assertThat(API.run("bars", "{'symbols': 'B@D,W$', " + MARCH + "}").failedWith("ALL_SYMBOLS_REJECTED"))
                .contains("B@D", "W$", "invalid symbol");
    }

    @Test
    void onTheFreePlanTheEndIsPulledBackWithAWarning() {
        ALPACA.settings().plan(Plan.FREE);
        Instant before = Instant.now();
        Instant start = before.minus(Duration.ofDays(6));

        Api.Job job = API.run("bars", "{'symbols': 'IBM', 'timeframe': '1Min', 'start': '" + start + "'}")
                .succeeded();

        Instant end = Instant.parse(job.json().at("/request/end").asText());
        assertThat(end)
                .isBetween(before.minus(Duration.ofMinutes(16)), Instant.now().minus(Duration.ofMinutes(15)));
        assertThat(job.warningCodes()).containsExactly("END_MOVED");
        assertThat(ALPACA.traffic().count(403)).isOne();
        assertSameRows(
                job.table(),
                Expected.between(ALPACA, Route.STOCK_BARS, Map.of("timeframe", "1Min"), List.of("IBM"), start, end));
    }

    @Test
    void wrongKeysFailWithoutARetryAndNameTheSettings() {
        ALPACA.settings().keys("other", "keys");

        Api.Job job = API.run("bars", "{'symbols': 'IBM', " + MARCH + "}");

        assertThat(job.failedWith("ALPACA_KEYS_REFUSED")).contains("tickyard.alpaca.key-id", "APCA_API_SECRET_KEY");
        assertThat(job.json().at("/error/kind").asText()).isEqualTo("USER");
        assertThat(ALPACA.traffic().requests()).isOne();
    }

    @Test
    void rowsThatComeOutOfOrderAreSortedWithAWarning() {
        String bar = "{\"t\":\"2024-03-0%dT05:00:00Z\",\"c\":%d}";
        Injection disorder = ALPACA.faults()
                .always(Fault.reply(
                        200,
                        "{\"bars\":{\"IBM\":[%s,%s,%s]},\"next_page_token\":null}"
                                .formatted(bar.formatted(5, 2), bar.formatted(4, 1), bar.formatted(5, 3))));

        Api.Job job = API.run("bars", "{'symbols': 'IBM', " + MARCH + "}").succeeded();

        assertThat(disorder.fired()).isOne();
        assertThat(job.table()).extracting(row -> row.get("close")).containsExactly(1.0, 2.0, 3.0);
        assertThat(job.warningCodes()).containsExactly("ROWS_REORDERED");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bars   | 'timeframe': '1Min', 'start': '2024-01-02', 'end': '2024-02-29'
            bars   | 'timeframe': '1Hour', 'start': '2024-01-02', 'end': '2024-02-29'
            bars   | 'timeframe': '1Day', 'start': '2016-01-01', 'end': '2024-12-31'
            trades | 'start': '2024-03-04 10:00', 'end': '2024-03-04 12:00'
            quotes | 'start': '2024-03-04 10:00', 'end': '2024-03-04 10:30'
            """)
    void aDryRunForeseesTheJobAndMakesNone(String type, String range) {
        String body = "{'symbols': 'AAPL,F,GE,IBM,KO,ZZNONE', " + range + "}";
        JsonNode newest = API.get("/jobs?limit=1").json().at("/jobs/0/id");

        JsonNode estimate =
                API.post("/jobs/" + type + "?dryRun=true", body).expect(200).json();

        assertThat(API.get("/jobs?limit=1").json().at("/jobs/0/id")).isEqualTo(newest);
        Api.Job job = API.run(type, body).succeeded();
        double requests = job.json().at("/progress/requests").asDouble();
        assertThat(estimate.get("rows").asDouble() / job.rows()).isBetween(0.8, 1.2);
        assertThat(estimate.get("requests").asDouble() / requests).isBetween(0.8, 1.2);
        assertThat(estimate.get("bytes").asLong()).isPositive();
        assertThat(estimate.get("seconds").asDouble()).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'symbol': 'A'}                             | unknown field "symbol": did you mean "symbols"?
            {'symbols': 'A', 'timeFrame': '1Day'}       | did you mean "timeframe"?
            {GOOD, 'output': {'fromat': 'csv'}}         | unknown field in output "fromat": did you mean "format"?
            {GOOD, 'output': {'format': 'xlsx'}}        | output.format "xlsx": use one of parquet, arrow, feather, csv, jsonl
            {GOOD, 'output': {'sortBy': 'tiem'}}        | output.sortBy "tiem": did you mean "time"?
            {GOOD, 'output': {'partitionBy': 'time'}}   | a file for nearly every row
            {GOOD, 'output': {'maxRecordsPerFile': 'x'}} | output.maxRecordsPerFile: "x" does not fit; use a whole number
            {GOOD, 'output': 'csv'}                     | output: use a JSON object
            {GOOD, 'feed': ['iex']}                     | feed: use a string
            {GOOD, 'assetClass': 'crypto', 'start': 1}  | Duplicate field 'start'
            {GOOD, 'endpoint': 'http://127.0.0.1'}      | unknown field "endpoint"
            {'symbols': 'A',}                           | not valid JSON at line 1, column 17
            []                                          | The body must be one JSON object
            null                                        | one JSON object
            """)
    void aBadBodyIsA400ThatSaysWhatToChange(String body, String detail) {
        assertThat(API.post("/jobs/bars", body.replace("GOOD", "'symbols': 'A', " + MARCH))
                        .problem(400, "INVALID_REQUEST"))
                .contains(detail);
    }

    @Test
    void onlyJsonIsReadAndAJobThatIsMadeIsAlwaysShown() {
        for (String type : List.of("application/x-www-form-urlencoded", "application/yaml")) {
            assertThat(API.with("Content-Type", type)
                            .send("POST", "/jobs/bars", BodyPublishers.ofString("{}"))
                            .problem(415, "UNSUPPORTED_MEDIA_TYPE"))
                    .contains("Content-Type: application/json");
        }
        API.with("Accept", "text/csv")
                .run("bars", "{'symbols': 'F', " + MARCH + "}")
                .succeeded();
    }

    @Test
    void limitsRefuseBeforeAnyRequestToAlpaca() {
        String tooMany = "{'symbols': '" + String.join(",", names(50_001)) + "', " + MARCH + "}";
        String tooMuch = "{'symbols': '" + String.join(",", names(50_000)) + "', 'start': '2016-01-01'}";

        assertThat(API.post("/jobs/bars", tooMany).problem(400, "LIMIT_EXCEEDED"))
                .contains("limit of 50000");
        assertThat(API.post("/jobs/trades", tooMuch).problem(400, "LIMIT_EXCEEDED"))
                .contains("max-planned-requests");
        assertThat(API.post("/jobs/bars", "{'x': " + "[".repeat(5000)).problem(400, "LIMIT_EXCEEDED"))
                .contains("16 levels");
        assertThat(API.post("/jobs/bars", "{" + " ".repeat(2 << 20) + "}").problem(413, "BODY_TOO_LARGE"))
                .contains("2 MB");
        assertThat(API.post("/jobs/bars?dryrun=true", "{}").problem(400, "INVALID_REQUEST"))
                .contains("did you mean \"dryRun\"?");
        assertThat(ALPACA.traffic().requests()).isZero();
    }
}
