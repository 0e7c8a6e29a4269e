package io.tickyard.query;

import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.tables.TableName;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkStatusTracker;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SQL over tables, and what it must not be able to do. */
class QueryTest extends ServiceTest {
    private static final TableApi PRICES = new TableApi(API, "prices");
    private static final Path SECRET = Scratch.folder("private").resolve("secret.txt");
    private static String firstSnapshot;

    @BeforeAll
    static void fillATable() throws IOException {
        ALPACA.reset();
        Files.writeString(SECRET, "hidden");
        firstSnapshot = PRICES.write("sync", "bars", bars("1Day", "AAPL", "2024-03-04", "2024-03-08"))
                .json()
                .at("/result/snapshotId")
                .asText();
        PRICES.write("sync", "bars", bars("1Day", "MSFT", "2024-03-04", "2024-03-08"));
    }

    @Test
    void joinsAndAggregatesGiveTheRightNumbers() {
        Job job = TableApi.query(API, """
                WITH totals AS (SELECT symbol, sum(volume) AS volume FROM Prices GROUP BY 1)
                SELECT p.symbol, max(p.close) AS high, t.volume FROM prices p JOIN totals t USING (symbol)
                WHERE p.symbol = 'MSFT' GROUP BY ALL;""");

        List<Map<String, Object>> msft = expectedBars(ALPACA, "1Day", "MSFT", "2024-03-04", "2024-03-08");
        assertThat(job.succeeded().table())
                .containsExactly(Map.of(
                        "symbol", "MSFT",
                        "high",
                                msft.stream()
                                        .mapToDouble(row -> (Double) row.get("close"))
                                        .max()
                                        .orElseThrow(),
                        "volume",
                                msft.stream()
                                        .mapToLong(row -> (Long) row.get("volume"))
                                        .sum()));
        assertThat(job.json().path("source").asText()).isEqualTo("alpaca");
    }

    @Test
    void timeTravelAndMetadataTables() {
        String then = PRICES.snapshots().at("/1/committedAt").asText();

        Job job = TableApi.query(API, """
                SELECT (SELECT count(*) FROM prices VERSION AS OF %s) AS by_version,
                       (SELECT count(*) FROM prices TIMESTAMP AS OF '%s') AS by_time,
                       (SELECT count(*) FROM prices) AS now,
                       (SELECT count(*) FROM prices.history JOIN prices.snapshots USING (snapshot_id)) AS commits,
                       (SELECT sum(record_count) FROM prices.files) AS in_files""".formatted(firstSnapshot, then));

        assertThat(job.succeeded().table())
                .containsExactly(Map.of("by_version", 5L, "by_time", 5L, "now", 10L, "commits", 2L, "in_files", 10L));
        assertThat(TableApi.query(API, "SELECT * FROM prices.files").succeeded().rows())
                .isEqualTo(2);
    }

    @Test
    void aQueryCanFillATableAndKeepsItsValues() {
        String select = "SELECT symbol, time, -7S AS small, array(open, close) AS ends, 1.50 AS exact FROM prices";
        TableApi derived = new TableApi(API, "derived");
        derived.write("errorIfExists", "query", "'sql': '" + select + "'");
        derived.write("overwrite", "query", "'sql': 'SELECT * FROM derived WHERE day(time) = 4'");

        assertThat(derived.rows()).hasSize(2).allSatisfy(row -> assertThat(row).containsEntry("small", -7));
        assertThat(API.run("query", derived.body("append", "'sql': 'SELECT symbol FROM prices'"))
                        .failedWith("TABLE_MISMATCH"))
                .contains("the rows lack its column time");
        assertThat(API.post("/jobs/query", derived.body("sync", "'sql': 'SELECT 1'"))
                        .problem(400, "INVALID_REQUEST"))
                .contains("only an extraction");
        assertThat(API.post("/jobs/query", derived.body("append", "'sql': 'SELECT NULL AS x'"))
                        .problem(400, "INVALID_REQUEST"))
                .contains("column \"x\"", "cast it");
    }

    @Test
    void aQueryThatFailsWhileItWritesLeavesNoTableAndNoFiles() {
        Job job = API.run("query", """
                {'sql': 'SELECT rpad(string(id), 1 + 300 * id, chr(122)) AS name FROM range(2)',
                 'output': {'table': 'stillborn', 'partitionBy': 'name'}}""");

        assertThat(job.failedWith("INVALID_REQUEST")).contains("too long to name a folder");
        API.get("/tables/stillborn").problem(404, "NOT_FOUND");
        assertThat(DATA.resolve("warehouse/tables")).isDirectoryNotContaining("glob:**/stillborn-*");
    }

    @Test
    void whatOwesAnythingToSimulatedRowsSaysSo() throws Exception {
        List<ColumnSpec> columns = List.of(new ColumnSpec("symbol", ValueType.TEXT));
        SERVICE.getBean(TableWriter.class)
                .create(TableOutput.appendTo(new TableName("pretend")), columns, Map.of("source", "simulator"));

        Job job = TableApi.query(API, "SELECT symbol FROM prices UNION SELECT symbol FROM pretend")
                .succeeded();

        assertThat(job.json().path("source").asText()).isEqualTo("simulator");
        assertThat(job.get("files").json().at("/metadata/source").asText()).isEqualTo("simulator");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT close / lag(close) OVER w - 1, rank() OVER w FROM prices WINDOW w AS (PARTITION BY symbol ORDER BY time)",
                "SELECT avg(close) OVER (ORDER BY time ROWS BETWEEN 2 PRECEDING AND CURRENT ROW), sum(volume) OVER (ORDER BY time RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) FROM prices",
                "SELECT symbol, first(open), last(close) IGNORE NULLS, count(DISTINCT time) FILTER (WHERE close > 1) FROM prices GROUP BY ROLLUP (symbol) HAVING count(*) > 1 ORDER BY 1 DESC NULLS LAST LIMIT 5 OFFSET 1",
                "SELECT window(time, '2 days').start, percentile_cont(0.5) WITHIN GROUP (ORDER BY close) FROM prices GROUP BY window(time, '2 days')",
                "SELECT * EXCEPT (vwap), CASE WHEN close BETWEEN 1 AND 2 THEN 'a' ELSE symbol || 'b' END, time::date, try_cast(symbol AS int) FROM prices",
                "SELECT extract(year FROM time), time - INTERVAL 1 DAY, timestampadd(HOUR, 1, time), datediff(DAY, time, current_timestamp), current_date, DATE '2024-01-01' FROM prices",
                "SELECT trim(BOTH 'A' FROM symbol), substring(symbol FROM 1 FOR 2), position('A' IN symbol), -volume % 7, volume DIV 2, volume << 1, ~volume & 3 FROM prices",
                "FROM prices p SELECT 1 WHERE symbol LIKE ANY ('A%', 'M%') AND symbol ILIKE 'a%' AND symbol NOT RLIKE 'x' AND vwap IS NOT NULL AND open IS DISTINCT FROM close AND (open > 1) IS TRUE",
                "SELECT 1 FROM prices p WHERE (symbol, time) IN (SELECT symbol, max(time) FROM prices GROUP BY 1) AND NOT EXISTS (SELECT 1 FROM prices q WHERE q.close > p.close)",
                "SELECT * FROM (SELECT time, symbol, close FROM prices) PIVOT (max(close) FOR symbol IN ('AAPL' AS a, 'MSFT' AS m))",
                "SELECT * FROM (SELECT open, close FROM prices) UNPIVOT (price FOR side IN (open, close))",
                "SELECT transform(array(1, 2), x -> x + 1)[0], struct(symbol, time).time, c FROM prices LATERAL VIEW explode(split(symbol, '')) t AS c",
                "SELECT * FROM range(3) r(n), LATERAL (SELECT n + 1 AS m), explode(sequence(1, 2)), VALUES (1, 'a') v(i, s)",
                "(SELECT DISTINCT symbol FROM prices TABLESAMPLE (50 PERCENT) INTERSECT SELECT 'AAPL') EXCEPT ALL SELECT 'X'",
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT * FROM n",
                "FROM prices |> WHERE close > 1 |> EXTEND high - low AS spread |> AGGREGATE avg(spread) AS mean GROUP BY symbol",
                "\uFEFF-- saved by an editor\r\nTABLE `prices`"
            })
    void everydaySqlIsAllowed(String sql) {
        assertThat(SERVICE.getBean(Sql.class).prepare(sql).rows().columns()).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DROP TABLE prices",
                "DELETE FROM prices",
                "UPDATE prices SET close = 0",
                "TRUNCATE TABLE prices",
                "INSERT INTO prices SELECT * FROM prices",
                "WITH p AS (SELECT * FROM prices) INSERT OVERWRITE prices SELECT * FROM p",
                "FROM prices INSERT INTO prices SELECT * INSERT INTO prices SELECT *",
                "MERGE INTO prices p USING prices q ON true WHEN MATCHED THEN DELETE",
                "INSERT OVERWRITE DIRECTORY 'FILE.out' USING csv SELECT 1",
                "CREATE TABLE t USING text LOCATION 'FILE'",
                "CREATE TEMPORARY VIEW v USING text OPTIONS (path 'FILE')",
                "CREATE FUNCTION f AS 'java.lang.Object'",
                "ALTER TABLE prices RENAME TO other",
                "CACHE TABLE prices",
                "ADD JAR FILE",
                "SET spark.sql.runSQLOnFiles = true",
                "SET -v",
                "USE spark_catalog",
                "SHOW TABLES",
                "DESCRIBE EXTENDED prices",
                "EXPLAIN SELECT * FROM text.`FILE`",
                "CALL tickyard.system.expire_snapshots('prices')",
                "EXECUTE IMMEDIATE 'DROP TABLE prices'",
                "BEGIN DROP TABLE prices; END",
                "DECLARE VARIABLE v INT",
                "SELECT 1; DROP TABLE prices",
                "SELECT * FROM text.`FILE`",
                "SELECT * FROM spark_catalog.text.`FILE`",
                "SELECT * FROM tickyard.market.prices",
                "SELECT * FROM prices.metadata_log_entries",
                "SELECT * FROM text.`FILE` VERSION AS OF 1",
                "SELECT * FROM IDENTIFIER('text.`FILE`')",
                "SELECT * FROM IDENTIFIER(concat('text.`FILE', '`'))",
                "SELECT * FROM prices WITH ('snapshot-id' = 1)",
                "SELECT * FROM STREAM prices",
                "WITH unused AS (SELECT * FROM text.`FILE`) SELECT 1",
                "SELECT (SELECT max(value) FROM text.`FILE`)",
                "SELECT 1 FROM prices WHERE EXISTS (WITH t AS (FROM binaryFile.`FILE` SELECT *) SELECT * FROM t)",
                "SELECT * FROM prices, LATERAL (SELECT * FROM text.`FILE`)",
                "SELECT * FROM explode(TABLE(text.`FILE`))",
                "SELECT * FROM prices TIMESTAMP AS OF (SELECT max(time) FROM prices)",
                "SELECT * FROM python_worker_logs()",
                "SELECT TRANSFORM(symbol) USING 'cat FILE' FROM prices",
                "SELECT /*+ REPARTITION(100000000) */ * FROM prices",
                "SELECT CALL",
                "SELECT `ReFlEcT`('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT try_reflect('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT java_method('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT system.builtin.reflect('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT IDENTIFIER('reflect')('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT IDENTIFIER(concat('ref', 'lect'))('java.lang.System', 'getProperty', 'user.dir')",
                "SELECT 1 FROM prices LATERAL VIEW reflect('java.lang.System', 'getProperty', 'user.dir') t",
                "SELECT 1 FROM prices LIMIT length(CALL)",
                "SELECT 1 FROM prices ORDER BY CALL",
                "SELECT 1 FROM prices GROUP BY GROUPING SETS ((CALL))",
                "SELECT rank() OVER w FROM prices WINDOW w AS (ORDER BY CALL)",
                "SELECT count(*) FILTER (WHERE CALL = '') FROM prices",
                "SELECT mode() WITHIN GROUP (ORDER BY CALL) FROM prices",
                "SELECT transform(array(1), x -> CALL)",
                "SELECT * FROM VALUES (CALL)",
                "SELECT * FROM range(length(CALL))",
                "SELECT * FROM prices TIMESTAMP AS OF CALL",
                "SELECT * FROM prices PIVOT (max(close) FOR symbol IN (CALL))",
                "FROM prices |> SET symbol = CALL",
                "SELECT from_xml('<a/>', 'a INT', map('rowValidationXSDPath', 'FILE'))",
                "SELECT to_json(struct(1), map('compression', 'java.lang.Object'))",
                "SELECT xpath_string('<a/>', 'a')",
                "SELECT :parameter"
            })
    void hostileSqlIsRefusedBeforeAnythingIsResolved(String template) {
        String sql = template.replace("FILE", SECRET.toString())
                .replaceAll("(?<=.)CALL", "reflect('java.lang.System', 'getProperty', 'user.dir')");

        assertThat(TableApi.ask(API, sql).problem(400, "INVALID_SQL"))
                .containsAnyOf("allowed", "takes no subquery", "PARSE_SYNTAX_ERROR");
        assertThat(PRICES.snapshots()).hasSize(2);
    }

    @Test
    void variablesAreNotFilledIn() {
        String text = "${env:PATH} ${system:user.dir} ${spark.master}";

        assertThat(TableApi.query(API, "SELECT '" + text + "' AS text")
                        .succeeded()
                        .table())
                .containsExactly(Map.of("text", text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT clsoe FROM prices               | Line 1, position 8: [UNRESOLVED_COLUMN | `close`
            SELECT * FORM prices                   | Line 1, position                       | PARSE_SYNTAX_ERROR
            SELECT * FROM nowhere                  | Line 1, position 15                    | TABLE_OR_VIEW_NOT_FOUND
            SELECT * FROM text.files               | Line 1, position 15                    | TABLE_OR_VIEW_NOT_FOUND
            SELECT 1, avrg(close) FROM prices      | Line 1, position 11                    | "avrg"
            SELECT * FROM prices VERSION AS OF 123 | has no such version                    | 123
            """)
    void aMistakeIsA400ThatSaysWhere(String sql, String where, String what) {
        assertThat(TableApi.ask(API, sql).problem(400, "INVALID_SQL")).contains(where, what);
    }

    @Test
    void hugeAndDeepQueriesAreRefused() {
        TableApi.ask(API, "SELECT " + "1,".repeat(100_000) + "1").problem(400, "LIMIT_EXCEEDED");
        assertThat(TableApi.ask(API, "SELECT " + "(".repeat(20_000) + "1" + ")".repeat(20_000))
                        .problem(400, "INVALID_SQL"))
                .contains("over 1000 parentheses");
        assertThat(TableApi.query(API, "SELECT length('" + "(".repeat(2_000) + "') AS n")
                        .table())
                .containsExactly(Map.of("n", 2_000));
        assertThat(TableApi.ask(API, "SELECT " + "NOT ".repeat(20_000) + "true").problem(400, "INVALID_SQL"))
                .contains("nested too deeply");
        API.post("/jobs/query", "{}").problem(400, "INVALID_REQUEST");
    }

    @Test
    void aFaultInTheDataFailsTheJobWithSparksMessage() {
        assertThat(TableApi.query(API, "SELECT CAST(symbol AS INT) FROM prices").failedWith("QUERY_FAILED"))
                .contains("CAST_INVALID_INPUT");
    }

    @Test
    void aValueTooLargeForMemoryIsTheQuerysFault() {
        assertThat(TableApi.query(API, "SELECT hash(sequence(1, 900000000))").failedWith("QUERY_FAILED"))
                .contains("out of memory");
    }

    @Test
    void twoColumnsOfOneNameAreRefusedAtOnce() {
        assertThat(API.post("/jobs/query", "{'sql': 'SELECT 1 AS n, 2 AS N'}").problem(400, "INVALID_REQUEST"))
                .contains("two columns have this name");
    }

    @Test
    void aRunningQueryKeepsItsSnapshotFromExpiring() {
        TableApi table = new TableApi(API, "queried_long");
        table.write("sync", "bars", bars("1Day", "F", "2024-03-04", "2024-03-08"));
        Job endless = API.submit(
                "query", "{'sql': 'SELECT max(hash(id, close)) FROM queried_long, range(0, 1000000000000000, 1, 1)'}");
        try {
            SparkStatusTracker spark =
                    SERVICE.getBean(SparkEngine.class).session().sparkContext().statusTracker();
            await().until(() -> spark.getJobIdsForGroup(endless.id()).length > 0);
            table.write("overwrite", "bars", bars("1Day", "GM", "2024-03-04", "2024-03-08"));

            table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");

            assertThat(table.snapshots()).hasSize(2);
        } finally {
            API.post(endless.path() + "/cancel").expect(200);
        }
        await().until(() -> {
            table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
            return table.snapshots().size() == 1;
        });
    }

    @Test
    void aQueryIsStoppedAtItsTimeLimit() {
        Job job = API.run("query", "{'sql': 'SELECT max(hash(id)) FROM range(1000000000000000)', 'timeout': '1s'}");

        assertThat(job.failedWith("QUERY_TIMEOUT")).contains("1.0 seconds");
        awaitIdle();
    }
}
