package io.tickyard.console;

import static io.tickyard.console.Browser.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The console as a newcomer meets it: on the demo, with no key. It also takes the README's screenshot. */
class DemoConsoleIT {
    private static final String YEAR =
            "{'symbols': 'AAPL, MSFT, NVDA', 'timeframe': '1Day', 'start': '2024-01-01', 'end': '2024-12-31'}";

    /** The demo has a simulator of its own. This one only makes sure that no setting names the real Alpaca. */
    @AutoClose
    private static final AlpacaSimulator UNUSED = AlpacaSimulator.start();

    @AutoClose
    private static final ServiceProcess SERVICE =
            new ServiceProcess(UNUSED.url()).set("spring.profiles.active", "demo");

    @AutoClose
    private static final Browser BROWSER = new Browser();

    private static Api api;

    @BeforeAll
    static void start() {
        api = SERVICE.start().api();
        await().until(() -> api.get("/schedules/nightly").json().has("lastSuccess"));
    }

    @BeforeEach
    void openTheJobs() {
        BROWSER.prefer("light");
        BROWSER.resize(1360, 912);
        BROWSER.open(api.url(), "#/jobs");
        BROWSER.awaitText("header", "simulator");
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        assertThat(BROWSER.errors()).isEmpty();
    }

    @Test
    void runsTheFormAsItStandsAndMarksTheResultAsSimulated() throws IOException {
        BROWSER.activate("Start extraction");

        BROWSER.awaitText("main", "5Min bars of AAPL, MSFT", "Succeeded", "Simulated", "New York time");
        String id = BROWSER.driver().getCurrentUrl().replaceFirst(".*/", "");
        BROWSER.activate("Arrow");
        assertThat(BROWSER.awaitDownload("tickyard-" + id + ".arrow"))
                .hasBinaryContent(
                        api.get("/jobs/" + id + "/result?format=arrow").bytes());

        BROWSER.prefer("dark");
        BROWSER.tabTo("Candlestick chart of AAPL");
        BROWSER.press(Keys.END, "+", Keys.ARROW_LEFT);
        BROWSER.awaitText(".readout", "2024-03-08 19:50");
        BROWSER.photograph("dark");
    }

    @Test
    void chartsAYearOfDailyBarsByDate() throws IOException {
        Api.Job job = api.run("bars", YEAR).succeeded();

        BROWSER.open(api.url(), "#" + job.path());

        BROWSER.awaitText("#chart-caption", "252 bars");
        BROWSER.photograph("job");
        BROWSER.tabTo("Candlestick chart");
        BROWSER.press(Keys.END);
        BROWSER.awaitText(".readout", "2024-12-31  O");
    }

    @Test
    void opensOnASyncedTableWithItsChartItsScheduleAndAFinding() throws IOException {
        BROWSER.open(api.url(), "");

        BROWSER.awaitText("main", "daily", "nightly", "Outlier: 1");
        BROWSER.awaitText("#chart-caption", "bars");
        BROWSER.photograph("console");
        assertThat(SERVICE.log()).contains("symbol,time,open,close,volume", "Serving until");
        JsonNode findings = api.get("/tables/daily/findings").json();
        assertThat(findings.get("counts")).hasToString("{\"OUTLIER\":1}");

        String day = findings.at("/symbols/0/findings/0/date").asText();
        BROWSER.activate(day);
        BROWSER.awaitText(".readout", day + "  O", "Outlier");
    }

    @Test
    void aQueryKeepsItsTextItsColumnsOrderAndItsMarkThroughAReload() {
        String sql = "SELECT symbol, 1 AS `2024`, 2 AS `7` FROM daily LIMIT 1";
        BROWSER.activate("SQL");
        BROWSER.fill("Query", sql);
        BROWSER.activate("Run");

        BROWSER.reloadAt("job=");

        BROWSER.awaitText("main", "1 row", "Simulated", "symbol 2024 7");
        assertThat(BROWSER.value("sql")).isEqualTo(sql);
        BROWSER.activate("Streams");
        BROWSER.awaitText("h1", "Streams");
        BROWSER.activate("SQL");
        BROWSER.awaitText("main", "symbol 2024 7");
    }

    @ParameterizedTest
    @ValueSource(ints = {390, 1360})
    void everyPageFitsAPhoneAndADesk(int width) throws IOException {
        Api.Job job = api.run("bars", YEAR);
        BROWSER.resize(width, width < 1000 ? 1900 : 912);

        for (String page : List.of(
                "jobs",
                "upload",
                "tables",
                "tables/daily",
                "schedules",
                "schedules/nightly",
                "schedules?new",
                "sql",
                "streams",
                "jobs/" + job.id())) {
            BROWSER.open(api.url(), "#/" + page);
            eventually(() -> assertThat(BROWSER.all("main .card")).isNotEmpty());
            assertThat((Long) BROWSER.driver().executeScript("return document.documentElement.scrollWidth"))
                    .as(page)
                    .isLessThanOrEqualTo(width);
            assertThat((Long) BROWSER.driver().executeScript("""
                    return [...document.querySelectorAll('td.prose')].filter(cell => cell.offsetWidth < 120).length"""))
                    .as("cells of %s that are too narrow for a word", page)
                    .isZero();
            assertThat((Long) BROWSER.driver().executeScript("""
                    return [...document.querySelectorAll('td.action button')]
                      .filter(button => button.getBoundingClientRect().right > innerWidth).length"""))
                    .as("buttons of %s that are out of sight", page)
                    .isZero();
            BROWSER.photograph(width + "-" + page.replace(job.id(), "one").replaceAll("\\W", "-"));
        }
        BROWSER.awaitText("#chart-caption", "252 bars");
    }

    @Test
    void pagesAndFiltersTheJobs() {
        for (int job = 0; job < 51; job++) {
            String symbol = "P" + (char) ('A' + job / 26) + (char) ('A' + job % 26);
            api.run("corporate-actions", "{'symbols': '" + symbol + "', 'start': '2024-01-01', 'end': '2024-01-02'}");
        }
        String first = "tbody tr:first-child";
        BROWSER.awaitText(first, "of PBY");

        BROWSER.activate("Older");
        BROWSER.reloadAt("pages=");
        BROWSER.awaitText(first, "of PAZ");
        BROWSER.activate("Older");
        BROWSER.awaitText(first, "of PAA");
        BROWSER.activate("Newer");
        BROWSER.awaitText(first, "of PAZ");
        BROWSER.choose("State", "Cancelled");
        BROWSER.awaitText("main", "No jobs here.");
    }

    @Test
    void showsATableWithTheHoleInItsCoverage() throws IOException {
        String sync = "{'symbols': '%s', 'timeframe': '5Min', 'start': '%s', 'end': '%s',"
                + " 'output': {'table': 'five_minutes', 'mode': 'sync'}}";
        api.run("bars", sync.formatted("AAPL,IBM", "2024-01-01", "2024-01-31")).succeeded();
        api.run("bars", sync.formatted("IBM", "2024-02-01", "2024-03-03")).succeeded();
        BROWSER.choose("Output", "Iceberg");
        BROWSER.fill("Table", "five_minutes");
        BROWSER.activate("Start extraction");
        BROWSER.awaitText("main", "Succeeded", "See five_minutes");

        BROWSER.activate("Tables");
        long rows = api.get("/tables/five_minutes").json().path("rows").asLong();
        BROWSER.awaitText("tbody", "five_minutes", "Simulated", "5Min", String.format(Locale.US, "%,d", rows));
        BROWSER.activate("five_minutes");

        BROWSER.awaitText("main", "Coverage", "Current");
        assertThat(BROWSER.text("tbody").replaceAll("\\s+", " "))
                .isEqualTo("AAPL 2024-01-01 05:00:00 2024-03-09 04:59:59 1 None"
                        + " IBM 2024-01-01 05:00:00 2024-03-04 04:59:59 None None"
                        + " MSFT 2024-03-04 05:00:00 2024-03-09 04:59:59 None None");
        BROWSER.photograph("table");
    }

    @Test
    void switchesATablesChartToAnotherTimeframeSessionAndAdjustment() throws IOException {
        new TableApi(api, "switched").write("sync", "bars", TableApi.bars("1Min", "IBM", "2019-06-17", "2019-06-20"));
        BROWSER.open(api.url(), "#/tables/switched");
        BROWSER.awaitText("#chart-caption", "bars");

        BROWSER.choose("Timeframe", "1Hour");
        BROWSER.choose("Session", "regular");
        BROWSER.awaitText("#chart-caption", 4 * 7 + " bars");
        String raw = BROWSER.text(".readout");
        BROWSER.choose("Adjustment", "All");

        await().untilAsserted(() ->
                assertThat(BROWSER.text(".readout")).contains("2019-06-20").isNotEqualTo(raw));
        assertThat(BROWSER.text("main")).doesNotContain("ADJUSTMENT_DOUBTFUL");
        BROWSER.photograph("switches");
        api.delete("/tables/switched").expect(204);
    }

    @Test
    void chartsClassicCandlesInTheExchangesOwnTimeAndSavesTheirZip() throws IOException {
        Api.Job job = Multipart.file("""
                #SYMBOL,SYSTEM,MOMENT,ID_DEAL,PRICE_DEAL,VOLUME,OPEN_POS,DIRECTION
                SVH1,F,20110111100000000,8,100.25,1,0,B
                SVH1,F,20110111100459999,9,99.95,1,0,S
                """).request("{'preset': 'classic'}").run(api, "candles");

        BROWSER.open(api.url(), "#" + job.succeeded().path());

        BROWSER.awaitText(".readout", "2011-01-11 10:00  O 100.3");
        BROWSER.photograph("classic");
        BROWSER.activate("Zip");
        assertThat(BROWSER.awaitDownload("tickyard-" + job.id() + ".zip"))
                .content(ISO_8859_1)
                .contains("SVH1.csv");
    }

    @Test
    void showsImportsQueriesAndMaintenance() throws IOException {
        Api.Job imported = Multipart.file("name,score\n<b>bold</b>,1\n")
                .request("{'output': {'table': 'scores'}}")
                .run(api, "import");
        Api.Job query = api.run("query", "{'sql': 'SELECT name AS `<i>x</i>`, null AS nothing FROM scores'}");
        Api.Job care = new Api.Job(
                api,
                api.post("/tables/scores/maintenance?wait=60s", "{'operation': 'compact'}")
                        .json());

        Map.of(
                        imported.succeeded().path(),
                        List.of("Import into scores", "See scores"),
                        query.succeeded().path(),
                        List.of("<i>x</i>", "<b>bold</b>", "null", "Parquet"),
                        care.succeeded().path(),
                        List.of("Maintenance of scores", "See scores"),
                        "/tables/scores",
                        List.of("None is recorded", "score"))
                .forEach((page, texts) -> {
                    BROWSER.open(api.url(), "#" + page);
                    BROWSER.awaitText("main", texts.toArray(String[]::new));
                    assertThat(BROWSER.all("main .bad")).as(page).isEmpty();
                });
        BROWSER.activate("Jobs");
        BROWSER.awaitText("tbody", "Import into scores");
        BROWSER.photograph("kinds");
    }

    @Test
    void showsAStreamsRateStopsItAndKeepsItsTableCurrent() throws IOException {
        BROWSER.activate("Streams");
        BROWSER.awaitText("main", "No streams yet");

        String id = api.post(
                        "/streams",
                        "{'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': ['AAPL']}, 'table': 'live', 'trigger': '1s'}")
                .expect(201)
                .json()
                .path("id")
                .asText();

        BROWSER.awaitText("tbody", "Alpaca: AAPL", "Running", "Simulated");
        eventually(() -> assertThat(BROWSER.text("tbody td:nth-child(4)")).containsPattern("[1-9]"));
        BROWSER.photograph("streams");
        BROWSER.activate("Stop");
        BROWSER.driver().switchTo().alert().accept();
        BROWSER.awaitText("tbody", "Stopped");
        long rows = api.get("/streams/" + id).json().at("/progress/rows").asLong();
        BROWSER.awaitText("tbody td:nth-child(5)", String.format(Locale.US, "%,d", rows));

        BROWSER.activate("live");
        BROWSER.activate("Keep this current");
        BROWSER.activate("Save schedule");
        BROWSER.awaitText("main", "Latest runs", "Trades of AAPL into live");
        api.delete("/schedules/live").expect(204);
    }
}
