package io.tickyard.console;

import static io.tickyard.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.testing.Api;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Schedules and webhooks in the console, by keyboard. */
class SchedulesConsoleIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    /** Runs are started by hand here, and none may fall due meanwhile. */
    private static final String LEAP_DAY = "0 3 29 2 *";

    @AutoClose
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();

    @AutoClose
    private static final Receiver RECEIVER = new Receiver();

    @AutoClose
    private static final ServiceProcess SERVICE = new ServiceProcess(ALPACA.url())
            .set("tickyard.webhooks.ops.url", RECEIVER.url("ops"))
            .set("tickyard.webhooks.lost.url", RECEIVER.url("lost"))
            .set("tickyard.schedules.fixed", """
                    {"cron": "%s", "job": {"type": "bars", "request":
                     {"symbols": "F, GM", "timeframe": "1Day", "start": "-5d"}}}""".formatted(LEAP_DAY));

    @AutoClose
    private static final Browser BROWSER = new Browser();

    private static Api api;

    @BeforeAll
    static void start() {
        api = SERVICE.start().api();
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        BROWSER.block();
        ALPACA.reset();
        assertThat(BROWSER.errors()).isEmpty();
    }

    @Test
    void keepsAnExtractionCurrentUntilItsScheduleIsDeleted() throws IOException {
        BROWSER.open(api.url(), "");
        BROWSER.fill("Start", "2024-02-08");
        BROWSER.fill("Timeframe", "1Day");
        BROWSER.activate("Keep this current");
        BROWSER.awaitText("main", "New schedule", "30 20 * * *");
        BROWSER.tabTo("Notify ops");
        BROWSER.press(Keys.SPACE);
        BROWSER.reloadAt("notify-ops=true");
        BROWSER.awaitText(".estimate", "Estimated rows", "Size");
        BROWSER.photograph("schedule-form");
        BROWSER.fill("Cron", LEAP_DAY);
        BROWSER.choose("Days", "All");
        BROWSER.activate("Save schedule");

        BROWSER.activate("Run now stocks_bars_1day");
        BROWSER.awaitText("tbody", "Manual", "Succeeded");
        assertThat(BROWSER.focused()).startsWith("Run now");
        BROWSER.photograph("schedule");
        JsonNode saved = schedule("stocks_bars_1day");
        assertThat(saved.get("notify")).hasToString("[\"ops\"]");
        assertThat(saved.at("/job/request")).isEqualTo(Api.parse("""
                {"assetClass": "stocks", "symbols": "AAPL, MSFT", "start": "-30d", "timeframe": "1Day",
                 "output": {"table": "stocks_bars_1day", "mode": "sync"}}"""));

        BROWSER.activate(saved.at("/runs/0/jobs/0").asText());
        BROWSER.awaitText("h1", "1Day bars of AAPL, MSFT");
        BROWSER.awaitText("main", "schedule\nstocks_bars_1day");
        BROWSER.open(api.url(), "#/tables/stocks_bars_1day");
        BROWSER.awaitText("main", "Schedules\nstocks_bars_1day", "Complete until", "Runs by itself");
        BROWSER.photograph("table-kept-current");

        // The heading has the focus, and the same name as the link.
        BROWSER.tabTo("Show");
        BROWSER.activate("stocks_bars_1day");
        BROWSER.activate("Pause");
        BROWSER.awaitText("main", "Paused");
        BROWSER.activate("Edit");
        BROWSER.fill("Zone", "Europe/Paris");
        BROWSER.activate("Save schedule");
        BROWSER.activate("Resume");
        eventually(
                () -> assertThat(BROWSER.text("main")).contains("Europe/Paris").doesNotContain("Paused"));
        JsonNode edited = schedule("stocks_bars_1day");
        assertThat(edited.get("job")).isEqualTo(saved.get("job"));
        assertThat(edited.get("notify")).isEqualTo(saved.get("notify"));

        BROWSER.activate("Delete");
        BROWSER.driver().switchTo().alert().accept();
        BROWSER.awaitText("h1", "Schedules");
        api.get("/schedules/stocks_bars_1day").expect(404);
    }

    @Test
    void draftsASyncOfAllThatATableHolds() {
        TableApi named = new TableApi(api, "named");
        named.write("sync", "bars", TableApi.bars("1Day", "KO", "2024-03-04", "2024-03-08") + ", 'feed': 'iex'");
        named.write("sync", "bars", TableApi.bars("1Day", "IBM", "2024-02-01", "2024-03-08") + ", 'feed': 'iex'");
        new TableApi(api, "pairs")
                .write(
                        "sync",
                        "bars",
                        "'assetClass': 'crypto', 'universe': {}, 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-08'");

        JsonNode ofNamed = keepCurrent("named").at("/job/request");
        JsonNode ofPairs = keepCurrent("pairs");

        assertThat(ofNamed).isEqualTo(Api.parse("""
                {"assetClass": "stocks", "symbols": ["IBM", "KO"], "start": "2024-02-01T05:00:00Z", "timeframe": "1Day",
                 "adjustment": "raw", "currency": "USD", "feed": "iex", "output": {"table": "named", "mode": "sync"}}"""));
        assertThat(ofPairs.at("/job/request/universe")).hasToString("{\"status\":\"active\"}");
        assertThat(ofPairs.path("days").asText()).isEqualTo("all");
    }

    private static JsonNode keepCurrent(String table) {
        BROWSER.open(api.url(), "#/tables/" + table);
        BROWSER.awaitText("main", "days behind");
        BROWSER.activate("Keep this current");
        BROWSER.activate("Save schedule");
        BROWSER.activate("Pause " + table);
        BROWSER.awaitText("main", "Paused");
        return schedule(table);
    }

    @Test
    void showsAMistakeAndReplacesNoScheduleUnasked() {
        BROWSER.open(api.url(), "#/schedules");
        BROWSER.activate("New schedule");
        BROWSER.fill("Name", "Fixed");
        BROWSER.activate("Save schedule");
        BROWSER.awaitText("form", "already a schedule called fixed");

        BROWSER.fill("Name", "BTC/USD");
        assertThat(BROWSER.text("form")).doesNotContain("already a schedule");
        BROWSER.activate("Save schedule");
        BROWSER.awaitText("form", "cannot have /", "btc_usd");

        BROWSER.fill("Name", "mistaken");
        BROWSER.fill("Zone", MARKUP);
        BROWSER.activate("Save schedule");
        BROWSER.awaitText("form", "INVALID_REQUEST", "zone", MARKUP);
        assertThat(BROWSER.all("main img")).isEmpty();

        BROWSER.fill("Request", "{symbols");
        BROWSER.activate("Save schedule");
        BROWSER.awaitText("form [role=alert]", "The request is not JSON");
        api.get("/schedules/mistaken").expect(404);
    }

    @Test
    void aScheduleThatWasDeletedMeanwhileStaysDeleted() {
        ScheduleApi gone = new ScheduleApi(api, "gone");
        gone.put(LEAP_DAY, ScheduleApi.step("query", "{'sql': 'SELECT 1'}")).expect(201);
        BROWSER.open(api.url(), "#" + gone.path());
        BROWSER.block("/pause");
        BROWSER.activate("Pause");
        BROWSER.awaitText("#notices", "does not answer");
        BROWSER.activate("Run now");
        assertThat(BROWSER.text("#notices")).isEmpty();

        BROWSER.activate("Edit");
        BROWSER.awaitText("h1", "Edit gone");
        api.delete(gone.path()).expect(204);
        BROWSER.activate("Save schedule");

        BROWSER.awaitText("form", "PRECONDITION_FAILED", "deleted");
        api.get(gone.path()).expect(404);
    }

    @Test
    void showsAFailedRunOfADeclaredScheduleAsText() {
        ALPACA.faults().always(Fault.reply(403, "{\"message\": \"" + MARKUP + "\"}"));
        BROWSER.open(api.url(), "#/schedules");
        BROWSER.activate("Run now fixed");
        BROWSER.awaitText("tbody", "1Day bars of F, GM", "Failed");

        BROWSER.activate("fixed");

        BROWSER.awaitText("main", "Latest runs", MARKUP, "In the settings");
        assertThat(BROWSER.text("main")).doesNotContain("Edit", "Delete");
        assertThat(BROWSER.all("main img")).isEmpty();
    }

    @Test
    void sendsATestNoticeAndShowsHowItFared() throws IOException {
        RECEIVER.answer("lost", 404);
        BROWSER.open(api.url(), "#/schedules");

        BROWSER.activate("Send test to ops");
        BROWSER.activate("Send test to lost");

        eventually(() -> assertThat(BROWSER.text("main"))
                .containsPattern("test of Tickyard's webhook ops\\.\\s+\\S+\\s+ops\\s+Delivered")
                .containsPattern("test of Tickyard's webhook lost\\.\\s+\\S+\\s+lost\\s+Pending\\s+.*404"));
        RECEIVER.awaitPost("ops", "This is a test");
        BROWSER.photograph("schedules");
    }

    private static JsonNode schedule(String name) {
        return api.get("/schedules/" + name).expect(200).json();
    }
}
