package io.tickyard.console;

import static io.tickyard.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The console by keyboard, on a service that needs a key. */
class ConsoleIT {
    private static final String KEY = "key-for-the-console";
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @AutoClose
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();

    @AutoClose
    private static final ServiceProcess SERVICE = new ServiceProcess(ALPACA.url())
            .set("server.port", Command.freePort())
            .set("tickyard.alpaca.max-in-flight", 2)
            .set("tickyard.api-keys", KEY);

    @AutoClose
    private static final Browser BROWSER = new Browser();

    private static Api api;

    @BeforeAll
    static void start() {
        api = SERVICE.start().api().with("Authorization", "Bearer " + KEY);
    }

    @BeforeEach
    void signIn() {
        ALPACA.reset();
        BROWSER.open(api.url(), "");
        BROWSER.driver().executeScript("sessionStorage.clear()");
        BROWSER.open(api.url(), "");
        BROWSER.awaitText("dialog", "needs an API key");
        BROWSER.press(KEY, Keys.ENTER);
        BROWSER.awaitText("main", "New extraction");
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        BROWSER.block();
        assertThat(BROWSER.errors()).isEmpty();
    }

    @Test
    void asksAgainForAKeyThatIsForgottenOrWrong() throws IOException {
        assertThat(BROWSER.text("header")).doesNotContain("simulator");

        BROWSER.activate("Forget key");
        BROWSER.awaitText("dialog", "needs an API key");
        BROWSER.press("wrong", Keys.ENTER);
        BROWSER.awaitText("dialog", "refused that key");
        BROWSER.photograph("key");
        BROWSER.press(Keys.ESCAPE);
        BROWSER.awaitText("dialog", "needs an API key");
        BROWSER.fill("API key", "ключ");
        BROWSER.press(Keys.ENTER);
        BROWSER.awaitText("dialog", "only ASCII");
        BROWSER.fill("API key", " " + KEY + " ");
        BROWSER.press(Keys.ENTER);

        BROWSER.awaitText("main", "New extraction");
        assertThat(BROWSER.driver().getPageSource()).doesNotContain(KEY);
    }

    @Test
    void extractsChartsAndDownloads() throws IOException {
        BROWSER.fill("Symbols", "IBM, KO, ZZNONE");
        BROWSER.fill("Timeframe", "1Hour");
        eventually(() -> assertThat(BROWSER.text(".estimate[aria-busy=false]")).containsPattern("rows\\s+[1-9]"));
        BROWSER.activate("Start extraction");

        BROWSER.awaitText("main", "1Hour bars of IBM, KO, ZZNONE", "Succeeded", "Empty", "New York time");
        String id = BROWSER.driver().getCurrentUrl().replaceFirst(".*/", "");
        Api.Job job = new Api.Job(api, api.get("/jobs/" + id).json());
        BROWSER.awaitText("main", job.json().at("/warnings/0/message").asText());
        BROWSER.photograph("warnings");

        BROWSER.choose("Symbol", "KO");
        BROWSER.tabTo("Candlestick chart of KO");
        BROWSER.press(Keys.HOME, Keys.ARROW_RIGHT);
        JsonNode second = job.get("rows?symbol=KO").json().at("/rows/1");
        int hourInNewYork = Integer.parseInt(second.path("time").asText().substring(11, 13)) - 5;
        BROWSER.awaitText(
                ".readout",
                "2024-03-04 %02d:00".formatted(hourInNewYork),
                "C " + second.path("close").decimalValue().stripTrailingZeros().toPlainString(),
                "V " + second.path("volume"));
        assertThat(BROWSER.all(".chart canvas")).isNotEmpty();

        for (String format : List.of("Parquet", "CSV")) {
            String extension = format.toLowerCase(Locale.ROOT);
            BROWSER.activate(format);
            assertThat(BROWSER.awaitDownload("tickyard-" + id + "." + extension))
                    .hasSameBinaryContentAs(job.download(extension));
        }
    }

    @Test
    void chartsATableOverItsWholeRange() throws IOException {
        TableApi table = new TableApi(api, "charted");
        table.write("sync", "bars", TableApi.bars("1Min", "AAPL,MSFT", "2024-02-01", "2024-03-28"));
        var bars = table.read("symbols=MSFT").rows();
        BROWSER.open(api.url(), "#" + table.path());

        BROWSER.fill("Symbol", "msft");
        BROWSER.press(Keys.ENTER);
        BROWSER.tabTo("Candlestick chart of MSFT");
        BROWSER.awaitText("#chart-caption", String.format(Locale.US, "%,d bars, 32 to a candle", bars.size()));
        BROWSER.awaitText(
                ".readout", "2024-03-28", "C " + price(bars.get(bars.size() - 1).get("close")));
        BROWSER.photograph("table-chart");
        BROWSER.press(Keys.HOME);
        BROWSER.awaitText(
                ".readout",
                "2024-02-01",
                "O " + price(bars.get(0).get("open")),
                "V "
                        + bars.stream()
                                .limit(32)
                                .mapToLong(bar -> (Long) bar.get("volume"))
                                .sum());
    }

    @Test
    void aTablesChartAndDownloadAreOfWhatWasChosen() {
        TableApi table = new TableApi(api, "chosen");
        table.write("sync", "bars", TableApi.bars("1Day", "AAPL,MSFT", "2024-03-04", "2024-03-15"));
        BROWSER.open(api.url(), "#" + table.path());
        BROWSER.awaitText("#chart-caption", "10 bars");

        BROWSER.block("/rows?");
        BROWSER.fill("Symbol", "MSFT");
        BROWSER.choose("Timeframe", "1Week");
        BROWSER.awaitText("main", "does not answer", "Try again");
        assertThat(BROWSER.text(".readout") + BROWSER.text("#chart-caption")).isEmpty();
        BROWSER.block();
        BROWSER.awaitText("#chart-caption", "2 bars");
        assertThat(BROWSER.text("main")).doesNotContain("does not answer");

        BROWSER.reloadAt("timeframe=1Week");
        BROWSER.awaitText("#chart-caption", "2 bars");
        BROWSER.activate("CSV");
        assertThat(BROWSER.awaitDownload("chosen.csv"))
                .hasContent(api.get(table.path() + "/rows?symbols=MSFT&timeframe=1Week&format=csv")
                        .text());

        BROWSER.fill("Symbol", "AAPL,MSFT");
        BROWSER.press(Keys.ENTER);
        BROWSER.awaitText("main", "one symbol at a time");
        assertThat(BROWSER.text(".readout")).isEmpty();
    }

    @Test
    void aTableOfTradesShowsItsRowsAsTheyCome() {
        TableApi table = new TableApi(api, "ticks");
        String minute = "'symbols': '%s', 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:01'";
        table.write("sync", "trades", minute.formatted("MSFT"));
        BROWSER.open(api.url(), "#" + table.path());
        BROWSER.awaitText("tbody tr", "MSFT", "2024-03-05T");

        table.write("sync", "trades", minute.formatted("AAPL"));

        BROWSER.awaitText("tbody tr", "AAPL");
        BROWSER.awaitText("main", "2 symbols");
    }

    @Test
    void aJobsChartOpensOnAllOfItsBars() {
        Api.Job job = api.run("bars", "{" + TableApi.bars("1Min", "AAPL", "2024-03-01", "2024-03-28") + "}")
                .succeeded();

        BROWSER.open(api.url(), "#" + job.path());

        BROWSER.awaitText("#chart-caption", String.format(Locale.US, "%,d bars, 2 to a candle", job.rows()));
        BROWSER.awaitText(".readout", "2024-03-28 19:");
    }

    @Test
    void aFailedReadHidesOnlyItsOwnPartOfAJobUntilItIsTriedAgain() {
        Api.Job job = api.run("bars", "{" + TableApi.bars("1Min", "AAPL", "2024-03-04", "2024-03-05") + "}");
        BROWSER.block("/files", "echarts");
        BROWSER.open(api.url(), "#" + job.succeeded().path());
        BROWSER.awaitText("main", "First rows", "Parquet", "does not answer", "chart did not load");

        BROWSER.block();
        BROWSER.activate("Try again");
        BROWSER.awaitText(".readout", "2024-03-05 19:");
        BROWSER.activate("Try again");

        BROWSER.awaitText("main", "1 file, kept until");
        assertThat(BROWSER.all("main .bad")).isEmpty();
    }

    @Test
    void auditsATableAndShowsItsFindings() throws IOException {
        TableApi table = new TableApi(api, "flawed");
        Tampering.rows(
                ALPACA,
                Tampering.requestsFor("1Day"),
                (symbol, bar) -> List.of(Tampering.isAt(bar, "2024-03-28") ? bar.put("o", 150) : bar));
        table.write("sync", "bars", TableApi.bars("1Day", "AAPL", "2024-02-01", "2024-03-28"));
        BROWSER.open(api.url(), "#" + table.path());
        BROWSER.awaitText("main", "No audit has left a finding");

        BROWSER.activate("Audit and repair");
        BROWSER.awaitText("main", "AUDIT_FINDINGS", "BAD_BAR", "CONFIRMED");

        BROWSER.open(api.url(), "#" + table.path());
        BROWSER.awaitText("main", "Bad bar: 1", "Confirmed");
        BROWSER.awaitText(".readout", "2024-03-28 Bad bar: The open is outside");
        assertThat(BROWSER.all(".timeline .bad"))
                .singleElement()
                .satisfies(mark -> assertThat(mark.getDomAttribute("title")).startsWith("2024-03-28 Bad bar"));
        BROWSER.photograph("table-findings");
    }

    @Test
    void aChartTellsOfASplitThatNeverHappened() {
        ALPACA.listings().happened(false).split("SPY", 2, 1, LocalDate.parse("2024-03-13"));
        TableApi table = new TableApi(api, "disputed");
        table.write("sync", "bars", TableApi.bars("1Day", "SPY", "2024-03-04", "2024-03-22"));
        BROWSER.open(api.url(), "#" + table.path());
        BROWSER.awaitText("#chart-caption", "bars");

        BROWSER.choose("Adjustment", "All");

        BROWSER.awaitText("main", "ADJUSTMENT_DOUBTFUL", "SPY on 2024-03-13");
    }

    @Test
    void anAdjustedVolumeIsReadOutInWholeShares() {
        ALPACA.listings().split("QQQ", 1001, 1000, LocalDate.parse("2024-03-13"));
        TableApi table = new TableApi(api, "adjusted");
        table.write("sync", "bars", TableApi.bars("1Day", "QQQ", "2024-01-02", "2024-03-22"));
        var noisy = table.read("adjustment=split").rows().stream()
                .filter(bar -> price(bar.get("volume")).length() > 16)
                .findFirst()
                .orElseThrow();

        BROWSER.open(api.url(), "#" + table.path() + "?adjustment=split&at=" + noisy.get("time"));

        long shares = Math.round((Double) noisy.get("volume"));
        eventually(() -> assertThat(BROWSER.text(".readout")).endsWith("V " + shares));
    }

    private static String price(Object value) {
        return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }

    @Test
    void runsSqlAndShowsItsRowsOrItsMistake() throws IOException {
        BROWSER.activate("SQL");
        BROWSER.fill("Query", "SELECT * FROM nowhere");
        BROWSER.activate("Run");
        BROWSER.awaitText("main", "INVALID_SQL", "nowhere");

        BROWSER.fill("Query", "SELECT id * 21 AS answer, '" + MARKUP + "' AS said FROM range(1, 3)");
        BROWSER.activate("Run");
        BROWSER.awaitText("main", "2 rows", "Feather");
        BROWSER.awaitText("tbody", "42", MARKUP);
        BROWSER.photograph("sql");
        assertThat(BROWSER.all("main img")).isEmpty();
        assertThat(BROWSER.text("main")).doesNotContain("INVALID_SQL", "Simulated");
    }

    @Test
    void showsACurlLineThatMakesTheSameRequest() {
        BROWSER.choose("Data", "Trades");
        BROWSER.choose("Asset class", "Crypto");
        BROWSER.fill("End", "2024-03-04 00:10");
        BROWSER.choose("Output", "CSV");
        BROWSER.reloadAt("output=csv");
        BROWSER.awaitText("form pre", "curl");

        JsonNode job = runCurlLine();

        assertThat(job.path("type").asText()).as(job::toString).isEqualTo("trades");
        assertThat(job.at("/request/symbols")).hasToString("[\"BTC/USD\"]");
        assertThat(job.at("/request/output/format").asText()).isEqualTo("csv");
        new Api.Job(api, job).awaitEnd().succeeded();
    }

    @Test
    void asksForAUniverseInPlaceOfSymbols() throws IOException {
        BROWSER.choose("Universe", "All stocks, the dead ones too");
        BROWSER.fill("Timeframe", "1Day");
        BROWSER.fill("Exchanges", "NYSE");
        BROWSER.awaitText(".estimate", "Symbols");
        assertThat(runCurlLine().at("/request/universe")).hasToString("{\"status\":\"all\",\"exchanges\":[\"NYSE\"]}");

        BROWSER.choose("Asset class", "Options");
        BROWSER.fill("Last expiry", "2024-03-15");
        BROWSER.awaitText(".estimate", "40");
        BROWSER.photograph("universe");
        BROWSER.activate("Start extraction");

        BROWSER.awaitText("main", "of the options on SPY", "Succeeded", "SPY240315P00122500");
    }

    @Test
    void keepsWhatIsTypedAsTextInThePageAndInTheShell() {
        String odd = "it's $(echo) " + MARKUP;
        BROWSER.fill("Start", odd);

        BROWSER.awaitText(".estimate", odd);
        assertThat(runCurlLine().path("detail").asText()).contains(odd);
        assertThat(BROWSER.all("main img")).isEmpty();
    }

    @Test
    void showsAFailureAsText() {
        ALPACA.faults().always(Fault.reply(403, "{\"message\": \"" + MARKUP + "\"}"));
        Api.Job job = api.run("bars", "{'symbols': 'IBM', 'timeframe': '1Day', 'start': '2024-03-04'}");

        BROWSER.open(api.url(), "#" + job.path());

        BROWSER.awaitText("main", "Failed", "ALPACA_FORBIDDEN", MARKUP, "Retry");
        assertThat(BROWSER.all("main img")).isEmpty();
        BROWSER.open(api.url(), "#/jobs/gone");
        BROWSER.awaitText("main", "NOT_FOUND");
    }

    @Test
    void followsCancelsAndRetriesAJobWithoutLosingTheFocus() throws IOException {
        ALPACA.settings().tradesPerDay("SLOW", 100_000).latency(Duration.ofSeconds(1));
        Api.Job job = api.submit("trades", "{'symbols': 'SLOW', 'start': '2024-03-04', 'end': '2024-03-15'}");
        String row = "tbody tr:first-child";

        eventually(() -> assertThat(BROWSER.text(row)).containsPattern("[1-9]\\d?% · [\\d,]+ rows · about .* left"));
        BROWSER.photograph("jobs");
        Injection outage = ALPACA.faults().always(Fault.serverError(503));
        BROWSER.tabTo("Cancel Trades of SLOW");
        BROWSER.awaitText(row + " .note", "Alpaca");
        BROWSER.press(Keys.ENTER);
        BROWSER.awaitText(row, "Cancelled");
        assertThat(job.poll().state()).isEqualTo("CANCELLED");
        assertThat(BROWSER.focused()).isEqualTo("Retry Trades of SLOW");

        outage.clear();
        ALPACA.settings().latency(Duration.ZERO);
        BROWSER.press(Keys.ENTER);
        BROWSER.awaitText(row, "Succeeded");
        BROWSER.awaitText(row, String.format(Locale.US, "%,d rows", job.poll().rows()));
    }

    @Test
    void showsEveryDigitOfALongId() {
        ALPACA.recordings().add(Route.STOCK_TRADES, "BIG", List.of("""
                {"t":"2024-03-04T15:00:00.123456789Z","x":"V","p":1.5,"s":1,"c":["@"],"i":9007199254740993,"z":"C"}"""));
        Api.Job job = api.run("trades", "{'symbols': 'BIG', 'start': '2024-03-04', 'end': '2024-03-04'}");

        BROWSER.open(api.url(), "#" + job.succeeded().path());

        BROWSER.awaitText("main", "9007199254740993", "1709564400123456789");
    }

    @Test
    void findsOneSymbolAmongHundreds() {
        String symbols = IntStream.range(0, 260)
                .mapToObj(number -> "Q" + (char) ('A' + number / 26) + (char) ('A' + number % 26))
                .collect(Collectors.joining(","));
        Api.Job job = api.run(
                "bars",
                "{'symbols': '" + symbols + "', 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-04'}");
        BROWSER.open(api.url(), "#" + job.succeeded().path());
        BROWSER.awaitText("main", "100 of 260 shown", "and 257 more");

        BROWSER.fill("Find", "qjz");

        BROWSER.awaitText("main", "1 of 260 shown");
        BROWSER.reloadAt("find=qjz");
        BROWSER.awaitText("main", "1 of 260 shown");
        BROWSER.awaitText("tbody", "QJZ");
    }

    @Test
    void saysSoWhileTheServiceIsAwayAndThenCarriesOn() {
        SERVICE.kill();
        try {
            BROWSER.awaitText("#notices", "does not answer");
        } finally {
            SERVICE.start();
        }

        eventually(() -> assertThat(BROWSER.text("#notices")).isEmpty());
        api.run("corporate-actions", "{'symbols': 'BACK', 'start': '2024-01-01', 'end': '2024-12-31'}");
        BROWSER.awaitText("tbody", "Corporate actions of BACK");
    }

    private static JsonNode runCurlLine() {
        String line = BROWSER.text("form pre");
        return Api.parse(Command.run(List.of("env", "TICKYARD_KEY=" + KEY, "sh", "-c", line + " --silent")));
    }
}
