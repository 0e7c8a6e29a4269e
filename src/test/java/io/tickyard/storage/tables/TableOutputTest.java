package io.tickyard.storage.tables;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.FileSystemUtils;

/** Modes, layouts and the routes of tables, as a user meets them. */
class TableOutputTest extends ServiceTest {
    private static final String WEEK = bars("1Day", "AAPL,MSFT", "2024-03-04", "2024-03-08");

    @Test
    void eachModeDoesWhatItSaysInOneCommit() {
        TableApi table = new TableApi(API, "modes");
        String plain = "{" + WEEK + ", 'output': {'table': ' Modes '}}";
        Api keyed = API.with("Idempotency-Key", "modes");
        Job made = keyed.run("bars", plain).succeeded();
        assertThat(made.json().at("/result/snapshotId"))
                .isEqualTo(table.describe().path("snapshotId"));
        assertThat(table.snapshots().findValuesAsText("writer")).containsExactly(made.id());

        assertThat(API.post("/jobs/bars", plain).problem(409, "TABLE_EXISTS")).contains("modes", "output.mode");
        assertThat(keyed.run("bars", plain).id()).isEqualTo(made.id());

        ALPACA.traffic().clear();
        assertThat(table.write("ignore", "bars", WEEK).warningCodes()).containsExactly("TABLE_EXISTS");
        assertThat(ALPACA.traffic().requests()).isZero();

        table.write("append", "bars", bars("1Day", "IBM", "2024-03-04", "2024-03-08"));
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "AAPL,IBM,MSFT", "2024-03-04", "2024-03-08"));

        Job replaced = table.write("overwrite", "bars", bars("1Day", "SPY", "2024-03-04", "2024-03-05"));
        assertThat(replaced.json().at("/result/replacedRows").asInt()).isEqualTo(15);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "SPY", "2024-03-04", "2024-03-05"));
        assertThat(table.snapshots()).hasSize(3);
    }

    @Test
    void ofTwoJobsThatCreateOneTableOnlyOneWins() {
        TableApi table = new TableApi(API, "raced");
        Hold hold = ALPACA.faults().hold();
        List<Job> jobs = Stream.of("one", "two")
                .map(key ->
                        API.with("Idempotency-Key", "raced-" + key).submit("bars", table.body("errorIfExists", WEEK)))
                .toList();
        await().until(() -> hold.waiting() == 2);
        hold.close();

        assertThat(jobs)
                .extracting(job -> job.awaitEnd().json().at("/error/code").asText("none"))
                .containsExactlyInAnyOrder("none", "TABLE_EXISTS");
        assertThat(table.describe().path("rows").asInt()).isEqualTo(10);
    }

    @Test
    void aJobThatFailsLeavesNoTableAndItsRetryMakesOne() {
        TableApi table = new TableApi(API, "retried");
        Injection fault = ALPACA.faults().always(Fault.reply(403, "{\"message\":\"no\"}"));
        Job job = API.run("bars", table.body("errorIfExists", WEEK));
        job.failedWith("ALPACA_FORBIDDEN");
        assertThat(fault.fired()).isPositive();
        API.get(table.path()).problem(404, "NOT_FOUND");

        ALPACA.faults().clear();
        API.post(job.path() + "/retry");

        assertThat(job.awaitEnd().succeeded().rows()).isEqualTo(10);
    }

    @Test
    void rowsOfAnotherKindAreRefusedByName() {
        TableApi table = new TableApi(API, "kinds");
        table.write("sync", "bars", WEEK);
        Map<String, String> differences = Map.of(
                WEEK.replace("1Day", "1Hour"),
                "its timeframe is 1Day, and the rows' is 1Hour",
                WEEK + ", 'feed': 'iex'",
                "its feed is sip, and the rows' is iex",
                WEEK + ", 'adjustment': 'split'",
                "its adjustment is raw, and the rows' is split",
                WEEK + ", 'currency': 'EUR'",
                "its currency is USD, and the rows' is EUR",
                WEEK + ", 'readMode': 'PERMISSIVE'",
                "it has no column _corrupt_record",
                WEEK.replace("AAPL,MSFT", "BTC/USD") + ", 'assetClass': 'crypto'",
                "its dataset is stocks_bars");

        differences.forEach((fields, difference) -> assertThat(
                        API.post("/jobs/bars", table.body("overwrite", fields)).problem(409, "TABLE_MISMATCH"))
                .contains(difference));
        String otherLayout = "{" + WEEK + ", 'output': {'table': 'kinds', 'mode': 'append', 'partitionBy': 'symbol'}}";
        assertThat(API.post("/jobs/bars", otherLayout).problem(409, "TABLE_MISMATCH"))
                .contains("its partitionBy is none, and the request's is symbol");
    }

    @Test
    void defaultsSuitTheDataset() {
        TableApi daily = new TableApi(API, "decade");
        assertThat(daily.write("sync", "bars", bars("1Day", "IBM", "2016-01-01", "2025-12-31"))
                        .rows())
                .isGreaterThan(2500);
        assertThat(daily.describe().path("files").asInt()).isEqualTo(1);
        assertThat(daily.describe().path("sortBy").toString()).isEqualTo("[\"symbol\",\"time\"]");

        TableApi minutes = new TableApi(API, "minutes");
        minutes.write("sync", "bars", bars("1Min", "IBM", "2024-02-28", "2024-03-01"));
        assertThat(minutes.describe().at("/partitionBy/0").asText()).isEqualTo("month(time)");
        assertThat(minutes.describe().path("files").asInt()).isEqualTo(2);
    }

    @Test
    void theLayoutReachesTheFiles() {
        TableApi table = new TableApi(API, "laid_out");
        API.run("bars", """
                        {'assetClass': 'crypto', 'symbols': 'BTC/USD,ETH/USD', 'timeframe': '1Hour',
                         'start': '2024-03-04', 'end': '2024-03-05',
                         'output': {'table': 'laid_out', 'partitionBy': ['symbol', 'day(time)'], 'sortBy': 'close desc',
                                    'bucketBy': {'column': 'symbol', 'buckets': 4},
                                    'maxRecordsPerFile': 20, 'compression': 'gzip'}}""").succeeded();
        JsonNode described = table.describe();
        String files = "'" + URI.create(described.path("location").asText()).getPath() + "/data/**/*.parquet'";

        assertThat(described.at("/bucketBy/buckets").asInt()).isEqualTo(4);
        assertThat(DuckDb.query("""
                        SELECT count(*) AS n, count(DISTINCT (symbol, time::DATE)) AS parts,
                               list(close ORDER BY file_row_number) = list(close ORDER BY close DESC) AS sorted
                        FROM read_parquet(%s, filename = true, file_row_number = true, hive_partitioning = false)
                        GROUP BY filename""".formatted(files)))
                .extracting(row -> row.get("n") + " " + row.get("parts") + " " + row.get("sorted"))
                .hasSize(8)
                .containsOnly("20 1 true", "4 1 true");
        assertThat(DuckDb.query("SELECT DISTINCT compression FROM parquet_metadata(" + files + ")"))
                .containsExactly(Map.of("compression", "GZIP"));
        assertThat(table.maintain("'operation': 'compact'")
                        .json()
                        .at("/result/counts/removedFiles")
                        .asInt(-1))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `'table': '../etc'`                                          | output.table "../etc"
            `'table': 'daily-bars'`                                      | letters, digits and underscores
            `'table': ''`                                                | output.table ""
            `'table': 'spark_catalog'`                                   | reserved
            `'table': 't', 'mode': 'apend'`                              | did you mean "append"
            `'table': 't', 'format': 'csv'`                              | output.format is only for files
            `'mode': 'append'`                                           | output.mode is only for a table
            `'bucketBy': {'column': 'symbol', 'buckets': 2}`             | output.bucketBy is only for a table
            `'table': 't', 'bucketBy': {'column': 'symbol'}`             | needs a column and a number
            `'table': 't', 'bucketBy': {'column': 'symbol', 'buckets': 0}` | use 1 to 1024
            `'table': 't', 'bucketBy': {'column': 'close', 'buckets': 2}`  | text or whole numbers
            `'table': 't', 'partitionBy': 'bucket(4, symbol)'`           | use output.bucketBy
            `'table': 't', 'partitionBy': 'day(time), month(time)'`      | one unit of time
            """)
    void aBadOutputIsRefusedWithItsRemedy(String output, String remedy) {
        assertThat(API.post("/jobs/bars", "{" + WEEK + ", 'output': {" + output + "}}")
                        .problem(400, "INVALID_REQUEST"))
                .contains(remedy);
    }

    @Test
    void aTableIsListedCaredForAndDropped() throws Exception {
        TableApi table = new TableApi(API, "short_lived");
        Job job = table.write("append", "bars", WEEK);
        assertThat(API.get("/tables").json().path("tables").findValuesAsText("name"))
                .contains("short_lived");
        assertThat(job.json().at("/links/table").asText()).isEqualTo(table.path());
        assertThat(job.get("symbols").json().findValuesAsText("rows")).containsExactly("5", "5");
        assertThat(job.table()).isEqualTo(table.rows());

        Path folder = Path.of(URI.create(table.describe().path("location").asText()));
        Path orphan = Files.writeString(folder.resolve("data/left-by-a-crash.parquet"), "x");
        table.maintain("'operation': 'remove_orphan_files'");
        assertThat(orphan).as("younger than the default").exists();
        table.maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");
        assertThat(orphan).doesNotExist();
        assertThat(table.rows()).hasSize(10);

        Map.of(
                        "{}", "operation is missing",
                        "{'operation': 'rollback'}", "snapshotId",
                        "{'operation': 'rollback', 'snapshotId': 1}", "no such snapshot",
                        "{'operation': 'compact', 'olderThan': '1d'}", "compact does not take it",
                        "{'operation': 'expireSnapshots', 'retainLast': 0}", "use 1 or more")
                .forEach((body, remedy) -> assertThat(
                                API.post(table.path() + "/maintenance", body).problem(400, "INVALID_REQUEST"))
                        .contains(remedy));

        API.delete(table.path()).expect(204);
        assertThat(folder).doesNotExist();
        API.delete(table.path()).problem(404, "NOT_FOUND");
    }

    @Test
    void aTableWhoseFilesAreLostSaysSoAndCanBeDropped() throws Exception {
        TableApi table = new TableApi(API, "lost");
        table.write("append", "bars", WEEK);
        FileSystemUtils.deleteRecursively(
                Path.of(URI.create(table.describe().path("location").asText())));

        assertThat(API.get("/tables").expect(200).json().findValuesAsText("error"))
                .singleElement()
                .asString()
                .contains("The files of table lost are missing");
        API.delete(table.path()).expect(204);
    }
}
