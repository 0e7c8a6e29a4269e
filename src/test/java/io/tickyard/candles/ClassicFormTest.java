package io.tickyard.candles;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exchange-file form, from the upload to the zip. */
class ClassicFormTest extends ServiceTest {
    private static final String HEADER = "#SYMBOL,SYSTEM,MOMENT,ID_DEAL,PRICE_DEAL,VOLUME,OPEN_POS,DIRECTION\n";
    private static final String OUT = "#SYMBOL,MOMENT,OPEN,HIGH,LOW,CLOSE\n";
    private static final String TRADES = HEADER + """
            SVH1,F,20110111100000000,8,100.25,1,8714,S
            SVH1,F,20110111100000000,7,100.05,2,8714,B
            SVH1,F,20110111100459999,9,99.95,3,8714,S
            GDH1,F,20110111175959999,9999999999999999999,12345678.25,1,1,S
            GDH1,F,20110111175959999,999999999999999999,0.04,1,1,S
            GDH1,F,20110111100500000,1,1380,1,1,S
            GDH1,F,20110111095959999,2,1,1,1,S
            GDH1,F,20110111180000000,3,1,1,1,S
            GDH1,F,20200101120000000,4,1,1,1,S
            """;

    @Test
    void givesOneFileForEachSymbolInAZip() throws IOException {
        Api.Job job = Multipart.file(TRADES)
                .config(config("candle.num.reducers", "4"))
                .run(API, "candles")
                .succeeded();

        assertThat(job.get("result").header("Content-Type")).isEqualTo("application/zip");
        assertThat(unzip(job))
                .containsExactly(
                        Map.entry(
                                "GDH1.csv",
                                OUT + "GDH1,20110111100500000,1380.0,1380.0,1380.0,1380.0\n"
                                        + "GDH1,20110111175500000,0.0,12345678.3,0.0,12345678.3\n"),
                        Map.entry("SVH1.csv", OUT + "SVH1,20110111100000000,100.1,100.3,100.0,100.0\n"));
        assertThat(job.get("files/SVH1.csv").text()).isEqualTo(unzip(job).get("SVH1.csv"));
        assertThat(job.json().at("/warnings/0/message").asText())
                .isEqualTo("Of 9 trades, dropped: 1 by date (from 1900-01-01, before 2020-01-01);"
                        + " 2 by time of day (from 10:00, before 18:00).");
        assertThat(job.table().get(2))
                .containsEntry("time", Instant.parse("2011-01-11T10:00:00Z"))
                .containsEntry("volume", 6L);
        assertThat(API.with("Accept", "text/csv").get(job.path() + "/result").text())
                .startsWith(OUT)
                .hasLineCount(4);
    }

    @Test
    void theRequestWinsOverTheConfigAndTimesAreNeverShifted() throws IOException {
        // New York's clocks skipped this hour.
        String trades = HEADER + "SVH1,F,20110313023000500,1,5,1,1,S\nSVH1X,F,20110313023000500,2,6,1,1,S\n";
        byte[] config = new String(
                        config("candle.width", "1000", "candle.time.from", "0", "candle.securities", "SV.1"), UTF_8)
                .getBytes(StandardCharsets.UTF_16);

        Api.Job job = Multipart.file(trades)
                .config(config)
                .request("{'width': 250, 'zone': 'America/New_York', 'output': {'header': false}}")
                .run(API, "candles")
                .succeeded();

        assertThat(unzip(job)).containsExactly(Map.entry("SVH1.csv", "SVH1,20110313023000500,5.0,5.0,5.0,5.0\n"));
        assertThat(job.warningCodes()).containsExactly("TRADES_DROPPED", "ZONE_IGNORED");
    }

    @Test
    void withoutConfigOrPresetNothingIsFilteredOrRounded() {
        Api.Job job = Multipart.file(TRADES).run(API, "candles").succeeded();

        assertThat(job.warningCodes()).isEmpty();
        assertThat(job.table())
                .hasSize(6)
                .last()
                .satisfies(bar -> assertThat(bar).containsEntry("open", 100.05));
    }

    @Test
    void whenNothingIsLeftAWarningGivesTheRangeOfTheInput() throws IOException {
        Api.Job job = Multipart.file(HEADER + "A,F,20240102100000000,1,5,1,1,S\nA,F,20240305110000250,2,5,1,1,S\n")
                .request("{'preset': 'classic'}")
                .run(API, "candles")
                .succeeded();

        assertThat(unzip(job)).isEmpty();
        assertThat(job.json().at("/warnings/1/message").asText())
                .isEqualTo("No trade is left. The input covers 2024-01-02T10:00:00 to 2024-03-05T11:00:00.25.");
    }

    @Test
    void anySymbolGetsASafeFileOfItsOwn() throws IOException {
        String trades = Stream.of("../up", "BTC/USD", "BTC_USD", "Si", "SI", "CON", "=1+1", "СБЕР")
                .map(symbol -> symbol + ",F,20110111100000000,1,5,1,1,S\n")
                .collect(joining("", HEADER, ""));

        Api.Job job = Multipart.file(trades)
                .request("{'preset': 'classic'}")
                .run(API, "candles")
                .succeeded();

        assertThat(unzip(job))
                .containsOnlyKeys(
                        "_._up.csv",
                        "BTC_USD.csv",
                        "BTC_USD~2.csv",
                        "SI.csv",
                        "Si~2.csv",
                        "CON~1.csv",
                        "=1+1.csv",
                        "СБЕР.csv");
        assertThat(unzip(job).get("=1+1.csv")).contains("\n'=1+1,2011");
        for (JsonNode file : job.get("files").json().get("files")) {
            assertThat(API.get(file.get("url").asText()).expect(200).text())
                    .isEqualTo(unzip(job).get(file.get("name").asText()));
        }
    }

    @Test
    void aFileThatASpreadsheetHasDamagedFailsWithLineColumnAndCause() {
        Api.Job job = Multipart.file(HEADER + "\nSVH1,F,2.01111E+16,8,100.25,1,8714,S\n")
                .run(API, "candles");

        assertThat(job.failedWith("UNREADABLE_FILE"))
                .contains("line 3, column \"MOMENT\": \"2.01111E+16\" was rounded by a spreadsheet");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            candle.widht      | 1                     | did you mean "candle.width"
            candle.width      | 0                     | candle.width "0": use a whole number of milliseconds
            candle.date.from  | 20240101              | before candle.date.to, which is "20200101"
            candle.date.to    | 20111301              | no such date
            candle.time.to    | 1860                  | from 00:00 to 24:00
            candle.securities | SV(                   | missing closing )
            candle.securities | (?i)[A-\\x{1CFF}]     | (?i) works with letters as typed
            candle.securities | (?!SV).*              | no lookaround
            candle.securities | ((a{999}){999}){999}  | with its repeats written out
            """)
    void aBadSettingIsRefusedByItsName(String key, String value, String message) {
        assertThat(refusal(config(key, value))).contains(message);
    }

    @Test
    void noDocumentTypeOrEntityIsRead() throws IOException {
        Path secret = Files.writeString(Scratch.folder("entity").resolve("secret.txt"), "not for callers");
        String xml = "<!DOCTYPE c [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]>"
                + new String(config("candle.width", "&e;"), UTF_8);

        assertThat(refusal(xml.getBytes(UTF_8))).contains("DOCTYPE").doesNotContain("not for callers");
        assertThat(refusal("<configuration>\n<property>".getBytes(UTF_8))).contains("not valid XML at line 2");
    }

    @Test
    void aPatternThatOverflowsTheStackFailsOnlyItsJob() {
        Api.Job job = Multipart.file(TRADES)
                .config(config("candle.securities", "S" + "a?".repeat(24_000)))
                .run(API, "candles");

        assertThat(job.failedWith("INVALID_REQUEST")).contains("too many optional parts");
    }

    @Test
    void aPatternThatBacktracksDoesNotHoldUpTheJob() {
        Api.Job job = Multipart.file(HEADER + "A".repeat(90) + ",F,20110111100000000,1,5,1,1,S\n")
                .config(config("candle.securities", "(.*A){25}B"))
                .run(API, "candles")
                .succeeded();

        assertThat(job.json().at("/warnings/0/message").asText()).contains("1 by symbol");
    }

    private static String refusal(byte[] config) {
        return Multipart.file(TRADES).config(config).post(API, "/jobs/candles").problem(400, "INVALID_REQUEST");
    }

    private static byte[] config(String... keysAndValues) {
        StringBuilder xml = new StringBuilder("<configuration>\n");
        for (int i = 0; i < keysAndValues.length; i += 2) {
            xml.append("<property><name>%s</name><value>%s</value></property>\n"
                    .formatted(keysAndValues[i], keysAndValues[i + 1]));
        }
        return xml.append("</configuration>").toString().getBytes(UTF_8);
    }

    private static Map<String, String> unzip(Api.Job job) throws IOException {
        Map<String, String> files = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(
                new ByteArrayInputStream(job.get("result").expect(200).bytes()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                files.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
        }
        return files;
    }
}
