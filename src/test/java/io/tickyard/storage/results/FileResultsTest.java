package io.tickyard.storage.results;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.ArrowFile;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileResultsTest extends ServiceTest {
    private static final String COLUMNS = """
            columns = {symbol: 'VARCHAR', time: 'TIMESTAMPTZ', price: 'DOUBLE', size: 'BIGINT', conditions: 'VARCHAR',
                exchange: 'VARCHAR', tape: 'VARCHAR', id: 'BIGINT', update: 'VARCHAR', time_ns: 'BIGINT'}""";

    private List<Map<String, Object>> expected;

    @BeforeEach
    void tradesWithEveryOddity() {
        ALPACA.settings().tradesPerDay("IBM", 6_000).tradesPerDay("BRK.B", 50).tradesPerDay("AAPL", 50);
        expected = Expected.days(
                ALPACA, Route.STOCK_TRADES, Map.of(), List.of("AAPL", "BRK.B", "IBM"), "2024-03-04", "2024-03-05");
    }

    private static Api.Job run(String symbols, String output) {
        return API.run(
                        "trades",
                        "{'symbols': '" + symbols + "', 'start': '2024-03-04', 'end': '2024-03-05', 'output': {"
                                + output + "}}")
                .succeeded();
    }

    private static Api.Job run(String output) {
        return run("IBM,BRK.B,AAPL", output);
    }

    /** Reads a download by its file name, as a user would. */
    private static List<Map<String, Object>> rows(Api.Reply download) {
        String name = download.expect(200).header("Content-Disposition").replaceAll(".*=\"|\"", "");
        if (name.endsWith(".arrow") || name.endsWith(".feather")) {
            return ArrowFile.read(download.bytes()).rows();
        }
        try {
            Path file = Files.write(Scratch.folder("download").resolve(name), download.bytes());
            return name.endsWith(".parquet")
                    ? DuckDb.parquet(file)
                    : DuckDb.query("FROM "
                            + (name.contains(".csv") ? "read_csv('%s', header = true, %s)" : "read_ndjson('%s', %s)")
                                    .formatted(file, COLUMNS));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "parquet,snappy",
        "parquet,none",
        "parquet,gzip",
        "arrow,none",
        "arrow,zstd",
        "feather,none",
        "feather,zstd",
        "csv,none",
        "csv,gzip",
        "jsonl,zstd"
    })
    void everyEncodingHoldsTheSameRows(String format, String compression) {
        Api.Job job = run("'format': '" + format + "', 'compression': '" + compression + "'");

        assertThat(expected).extracting(row -> row.get("conditions")).contains(" ", "@");
        assertSameRows(rows(job.get("result")), expected);
    }

    @Test
    void manyFilesAddUpToOneDownloadInAnyFormat() {
        Api.Job job = run("'format': 'csv', 'maxRecordsPerFile': 5000");

        List<Map<String, Object>> fromFiles = new ArrayList<>();
        JsonNode files = job.get("files").json().path("files");
        for (JsonNode file : files) {
            Api.Reply download = API.get(file.path("url").asText());
            assertThat(DigestUtils.sha256Hex(download.bytes()))
                    .isEqualTo(file.path("sha256").asText());
            assertThat(download.bytes()).hasSize(file.path("bytes").asInt());
            fromFiles.addAll(rows(download));
        }
        assertThat(files.findValuesAsText("rows")).containsExactly("5000", "5000", "2200");
        assertSameRows(fromFiles, expected);
        for (String format : List.of("parquet", "arrow", "feather", "CSV", "ndjson")) {
            assertSameRows(rows(job.get("result?format=" + format)), expected);
        }
    }

    @Test
    void acceptChoosesTheFormat() {
        String result = run("").path() + "/result";

        assertThat(API.with("Accept", "text/html, */*;q=0.8").get(result).header("Content-Type"))
                .isEqualTo("application/vnd.apache.parquet");
        assertThat(API.with("Accept", "text/csv;q=0.5, application/vnd.apache.arrow.stream")
                        .get(result)
                        .header("Content-Type"))
                .isEqualTo("application/vnd.apache.arrow.stream");
        assertThat(API.with("Accept", "image/png").get(result).problem(406, "NOT_ACCEPTABLE"))
                .contains("?format=");
    }

    @Test
    void filesSayWhatTheyHold() {
        Api.Job job = API.run(
                "bars",
                "{'symbols': 'F', 'timeframe': '1Day', 'adjustment': 'all', 'start': '2024-03-04', 'end': '2024-03-04'}");
        Map<String, String> said =
                Map.of("dataset", "stocks_bars", "feed", "sip", "adjustment", "all", "source", "alpaca");

        assertThat(ArrowFile.read(job.get("result?format=arrow").bytes())
                        .schema()
                        .getCustomMetadata())
                .containsAllEntriesOf(said);
        assertThat(DuckDb.query("SELECT decode(key) || '=' || decode(value) AS pair FROM parquet_kv_metadata('"
                        + job.download("parquet") + "')"))
                .extracting(row -> row.get("pair"))
                .containsAll(said.entrySet().stream().map(Object::toString).toList());
    }

    @Test
    void anEmptyResultHasItsSchemaInEveryFormat() {
        Api.Job job = run("ZZNONE", "'format': 'arrow', 'partitionBy': 'symbol'");

        assertThat(ArrowFile.read(job.get("result").bytes()).schema().getFields())
                .hasSize(10);
        assertThat(job.get("result?format=csv").text())
                .isEqualTo("symbol,time,price,size,conditions,exchange,tape,id,update,time_ns\n");
        assertThat(job.get("result?format=jsonl").expect(200).text()).isEmpty();
        assertThat(job.get("rows").text()).isEqualTo("{\"rows\":[]}");
    }

    @Test
    void aLayoutDividesAndOrdersTheRowsAndKeepsTiesAsTheyCame() {
        Api.Job job = run("'partitionBy': ['day(time)'], 'sortBy': ['size desc']");

        assertSameRows(
                job.table(),
                expected.stream()
                        .sorted(Comparator.comparing((Map<String, Object> row) ->
                                        row.get("time").toString().substring(0, 10))
                                .thenComparing(row -> -(Long) row.get("size")))
                        .toList());
        for (JsonNode file : job.get("files").json().path("files")) {
            String day = file.at("/partition/day(time)").asText();
            assertThat(file.path("name").asText()).contains(day);
            assertThat(rows(API.get(file.path("url").asText())))
                    .allMatch(row -> row.get("time").toString().startsWith(day));
        }
    }

    @Test
    void aFileServesRangesAndItsTag() {
        Api.Job job = run("");
        String url = job.get("files").json().at("/files/0/url").asText();
        Api.Reply whole = API.get(url);
        int size = whole.bytes().length;

        assertThat(API.with("Range", "bytes=10-19").get(url).expect(206).bytes())
                .isEqualTo(Arrays.copyOfRange(whole.bytes(), 10, 20));
        assertThat(API.with("Range", "bytes=-4").get(url).expect(206).text()).isEqualTo("PAR1");
        assertThat(API.with("Range", "bytes=" + size + "-").get(url).expect(416).header("Content-Range"))
                .isEqualTo("bytes */" + size);
        API.with("Range", "bytes=0-1").with("If-Range", "\"other\"").get(url).expect(200);
        API.with("If-None-Match", whole.header("ETag")).get(url).expect(304);
        job.get("files/manifest.json").problem(404, "NOT_FOUND");
        assertThat(job.get("files/..%2F..%2Ftickyard.db").status()).isEqualTo(400);
    }

    @Test
    void aPreviewFindsASymbolHoweverItIsSpelled() {
        JsonNode rows = run("").get("rows?symbol=brk-b&limit=3").json().path("rows");

        assertThat(rows.findValuesAsText("symbol")).containsExactly("BRK.B", "BRK.B", "BRK.B");
        assertThat(Instant.parse(rows.at("/0/time").asText()))
                .isEqualTo(expected.get(100).get("time"));
    }

    @Test
    void aDamagedFileBreaksTheDownloadRatherThanShortenIt() throws IOException {
        Api.Job job = run("'maxRecordsPerFile': 10000");
        Path last = DATA.resolve("warehouse/results/" + job.id())
                .resolve(job.get("files").json().at("/files/1/name").asText());
        byte[] bytes = Files.readAllBytes(last);
        bytes[2000] ^= 1;
        Files.write(last, bytes);

        assertThatThrownBy(() -> job.get("result?format=csv")).isInstanceOf(UncheckedIOException.class);
    }
}
