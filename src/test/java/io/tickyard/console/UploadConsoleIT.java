package io.tickyard.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A file's way through the console, to its chart. */
class UploadConsoleIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @AutoClose
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();

    @AutoClose
    private static final ServiceProcess SERVICE = new ServiceProcess(ALPACA.url());

    @AutoClose
    private static final Browser BROWSER = new Browser();

    @BeforeAll
    static void start() {
        SERVICE.start();
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        assertThat(BROWSER.errors()).isEmpty();
    }

    @Test
    void aDroppedFileIsCorrectedAndCharted() throws IOException {
        BROWSER.open(SERVICE.api().url(), "#/upload");
        BROWSER.awaitText("h1", "Upload");
        BROWSER.driver()
                .executeScript(
                        """
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([arguments[0]], 'trades.csv'));
    document.querySelector('.drop').dispatchEvent(new DragEvent('drop', { dataTransfer }));""",
                        "ticker;time;price;lots;" + MARKUP
                                + "\nAAA;2024-03-04 10:00:00;50,3;7;a\nAAA;2024-03-04 10:00:01;50,1;4;b\n");
        BROWSER.awaitText("main", "SIZES_MISSING", "Semicolon", "2024-03-04T10:00:01", MARKUP);
        BROWSER.photograph("upload");

        BROWSER.tabTo("Read lots as");
        BROWSER.all("[name=column-3] [value=size]").get(0).click();
        Browser.eventually(() -> assertThat(BROWSER.text("main")).doesNotContain("SIZES_MISSING"));
        assertThat(BROWSER.focused()).isEqualTo("Read lots as");
        BROWSER.activate("Run");

        BROWSER.awaitText(".readout", "O 50.3", "C 50.1", "V 11");
    }

    @Test
    void aRefusalsAdviceIsFollowedIntoATable() throws IOException {
        Path file = Files.writeString(
                Scratch.folder("chosen").resolve("BBB_2024-03-04.csv"), "34200.5,50.1,18\n34261.25,50.2,40\n");
        BROWSER.open(SERVICE.api().url(), "#/upload");
        BROWSER.choose("Make", "Trades");
        BROWSER.fill("Table", "chosen_trades");
        BROWSER.all("[type=file]").get(0).sendKeys(file.toString());
        BROWSER.awaitText("main", "UNREADABLE_FILE", "_c2");
        BROWSER.activate("Try that");
        BROWSER.awaitText("main", "2024-03-04T09:31:01.25");
        BROWSER.activate("Run");

        BROWSER.awaitText("main", "Succeeded", "chosen_trades", "from BBB_2024-03-04.csv");
        assertThat(SERVICE.api().get("/tables/chosen_trades/rows?format=csv").text())
                .contains("BBB,2024-03-04T09:30:00.500000Z,50.1,18");

        BROWSER.driver().navigate().back();
        BROWSER.awaitText("main", "2024-03-04T09:31:01.25");
        BROWSER.choose("If the table exists", "Append");
        BROWSER.activate("Run");
        BROWSER.awaitText("main", "Succeeded", "append");
        assertThat(SERVICE.api()
                        .get("/tables/chosen_trades")
                        .json()
                        .path("rows")
                        .asLong())
                .isEqualTo(4);
    }

    @Test
    void adviceMakesUpNoSymbolOrDateAndDoesNotOutlastItsFile() throws IOException {
        BROWSER.open(SERVICE.api().url(), "#/upload");
        choose("nameless.csv", "34200.5,50.1,18\n34261.25,50.2,40\n");
        BROWSER.activate("Try that");
        BROWSER.awaitRest();
        assertThat(BROWSER.value("symbol") + BROWSER.value("date")).isEmpty();
        BROWSER.activate("Run");
        BROWSER.awaitText("form [role=alert]", "UNREADABLE_FILE");

        BROWSER.fill("Symbol", "CCC");
        BROWSER.fill("Date", "2024-03-05");
        BROWSER.tabTo("Run");
        BROWSER.awaitText("main", "2024-03-05T09:31:01.25");
        assertThat(BROWSER.all("main .bad")).isEmpty();

        choose("next.csv", "ticker,time,price,size\nDDD,2024-03-06 10:00:00,7.5,100\n");
        BROWSER.awaitText("main", "2024-03-06T10:00:00", "DDD");
        assertThat(BROWSER.value("symbol") + BROWSER.value("date") + BROWSER.value("more"))
                .isEmpty();
    }

    @Test
    void correctionsAddUpAndOutlastAChangeOfWhatToMake() throws IOException {
        BROWSER.open(SERVICE.api().url(), "#/upload");
        BROWSER.resize(1024, 860);
        choose("wide.csv", """
                ticker,timestamp_of_the_participant,sip_timestamp,price,size,id,tape
                EEE,1709562600100000000,1709562600100000500,49.8,100,11,C
                """);
        for (String column : List.of("column-5", "column-6")) {
            BROWSER.awaitText("main", "First rows");
            BROWSER.awaitRest();
            assertThat(BROWSER.value(column)).isNotEmpty();
            BROWSER.all("[name=" + column + "] [value='']").get(0).click();
        }
        BROWSER.choose("Make", "Trades");
        BROWSER.awaitRest();

        assertThat(BROWSER.value("column-5") + BROWSER.value("column-6")).isEmpty();
        assertThat(BROWSER.text(".card + .card thead")).contains("price").doesNotContain("id", "tape");
        assertThat(BROWSER.all("td select"))
                .hasSize(7)
                .allMatch(select -> select.getSize().getWidth() > 120);
    }

    private static void choose(String name, String content) throws IOException {
        Path file = Files.writeString(Scratch.folder("chosen").resolve(name), content);
        BROWSER.awaitText("h1", "Upload");
        BROWSER.all("[type=file]").get(0).sendKeys(file.toString());
    }
}
