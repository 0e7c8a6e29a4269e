package io.tickyard.read;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.SparkEngine;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.ArrowFile;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableRowsTest extends ServiceTest {
    private static final String ALL = "AAPL,BRK.B,MSFT";
    private static final TableApi MINUTES = new TableApi(API, "rows_minutes");

    private static String february;

    /** Two syncs, so that the files of two commits and two months overlap in the order. */
    @BeforeAll
    static void fill() {
        ALPACA.reset();
        february = MINUTES.write("sync", "bars", bars("1Min", "AAPL,MSFT", "2024-02-27", "2024-02-29"))
                .json()
                .at("/result/snapshotId")
                .asText();
        MINUTES.write("sync", "bars", bars("1Min", ALL, "2024-02-27", "2024-03-05"));
    }

    @Test
    void givesAlpacasRowsInOrderWithNoJobAndNoSparkTask() {
        var spark = SERVICE.getBean(SparkEngine.class).session().sparkContext().dagScheduler();
        int sparkJobs = spark.numTotalJobs();
        String jobs = API.get("/jobs?limit=1").text();

        Api.Reply whole = MINUTES.read("");
        assertSameRows(whole.rows(), expectedBars(ALPACA, "1Min", ALL, "2024-02-27", "2024-03-05"));
        assertThat(whole.warningCodes()).isEmpty();
        assertSameRows(
                MINUTES.read("symbols=msft,brk-b&start=2024/2/29&end=20240301").rows(),
                expectedBars(ALPACA, "1Min", "BRK.B,MSFT", "2024-02-29", "2024-03-01"));
        assertThat(spark.numTotalJobs()).isEqualTo(sparkJobs);
        assertThat(API.get("/jobs?limit=1").text()).isEqualTo(jobs);
    }

    @Test
    void everyFormatHasTheSameRows() {
        String day = "symbols=AAPL&symbols=MSFT&start=2024-03-04&end=2024-03-04&format=";
        var expected = expectedBars(ALPACA, "1Min", "AAPL,MSFT", "2024-03-04", "2024-03-04");

        assertSameRows(ArrowFile.read(MINUTES.read(day + "arrow").bytes()).rows(), expected);
        assertThat(MINUTES.read(day + "feather").text()).startsWith("ARROW1").endsWith("ARROW1");
        assertSameRows(ArrowFile.read(MINUTES.read(day + "feather").bytes()).rows(), expected);
        assertSameRows(DuckDb.query("FROM '" + MINUTES.read(day + "csv").save("csv") + "'"), expected);
        assertThat(MINUTES.read(day + "jsonl")
                        .text()
                        .lines()
                        .map(line -> Api.parse(line).path("close").asDouble()))
                .isEqualTo(expected.stream().map(row -> row.get("close")).toList());
        assertThat(API.with("Accept", "text/csv")
                        .get(MINUTES.path() + "/rows?limit=0")
                        .text())
                .startsWith("symbol,time,")
                .hasLineCount(1);
    }

    @Test
    void aLimitCutsAnywhereAndColumnsComeAsAsked() {
        var all = MINUTES.read("").rows();
        for (int limit : List.of(1, 4001, all.size() - 1, all.size() + 1)) {
            assertSameRows(MINUTES.read("limit=" + limit).rows(), all.subList(0, Math.min(limit, all.size())));
        }
        assertThat(API.post(MINUTES.path() + "/rows", "{'columns': ['Volume', 'close'], 'limit': 1, 'format': 'csv'}")
                        .text())
                .isEqualTo("volume,close\n" + all.get(0).get("volume") + ","
                        + all.get(0).get("close") + "\n");
    }

    @Test
    void aPlusThatWasNotEscapedIsStillAnOffset() {
        assertThat(MINUTES.read("symbols=AAPL&start=2024-03-04T16:00:00+01:00&limit=1")
                        .rows()
                        .get(0))
                .containsEntry("time", Instant.parse("2024-03-04T15:00:00Z"));
    }

    @Test
    void aTagStandsForOneSnapshotAndOneChoice() {
        Api.Reply old = MINUTES.read("snapshotId=" + february);
        Api unchanged = API.with("If-None-Match", old.header("ETag"));

        assertSameRows(old.rows(), expectedBars(ALPACA, "1Min", "AAPL,MSFT", "2024-02-27", "2024-02-29"));
        assertThat(old.header("Tickyard-Snapshot-Id")).isEqualTo(february);
        unchanged.get(MINUTES.path() + "/rows?snapshotId=" + february).expect(304);
        for (String other : List.of("&limit=5", "&format=csv", "&symbols=AAPL", "&end=2024-02-28", "&columns=time")) {
            unchanged
                    .get(MINUTES.path() + "/rows?snapshotId=" + february + other)
                    .expect(200);
        }
        unchanged.get(MINUTES.path() + "/rows").expect(200);
    }

    @Test
    void saysWhereItReachesOutsideTheCoverageOfItsSnapshot() {
        Api.Reply beyond = MINUTES.read("symbols=AAPL,IBM,%D0%96&start=2024-03-05&end=2024-03-06&format=arrow");

        assertThat(beyond.warningCodes()).containsExactly("OUTSIDE_COVERAGE");
        assertThat(beyond.header("Tickyard-Warnings"))
                .contains("AAPL from 2024-03-06T05:00:00Z to 2024-03-07T04:59:59.999999999Z, IBM, \\u0416");
        assertThat(ArrowFile.read(beyond.bytes()).schema().getCustomMetadata())
                .containsEntry("warnings", beyond.header("Tickyard-Warnings"))
                .containsEntry("timeframe", "1Min");
        assertThat(MINUTES.read("start=2024-03-01&limit=0").warningCodes()).isEmpty();
        assertThat(MINUTES.read("start=2024-03-01&limit=0&snapshotId=" + february)
                        .warningCodes())
                .containsExactly("OUTSIDE_COVERAGE");
        assertThat(MINUTES.read("end=2024-01-01").warningCodes()).containsExactly("OUTSIDE_COVERAGE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
   symbol=AAPL | did you mean "symbols"
   symbols= | symbols is empty
   columns=clos | did you mean "close"
   limit=ten | limit "ten": use a whole number
   limit=-1 | use 0 or more
   start=03/04/2024 | ambiguous
   start=2024-03-05&end=2024-03-04 | swap the two
   snapshotId=1 | no such snapshot
   snapshotId=main | no such snapshot
   format=xlsx | feather
   """)
    void aMistakeIsNamed(String query, String remedy) {
        assertThat(MINUTES.read(query).problem(400, "INVALID_REQUEST")).contains(remedy);
    }

    @Test
    void corporateActionsGoByTheirProcessDate() {
        TableApi actions = new TableApi(API, "rows_actions");
        actions.write(
                "sync", "corporate-actions", "'symbols': 'AAPL,MSFT', 'start': '2020-01-01', 'end': '2024-12-31'");

        assertSameRows(
                actions.read("symbols=MSFT&start=2023-01-01&end=2023-12-31").rows(),
                Expected.actions(ALPACA, List.of("MSFT"), "2023-01-01", "2023-12-31"));
    }

    @Test
    void anImportedTableIsSortedAndItsTimesAreWrittenAlike() {
        TableApi imported = new TableApi(API, "rows_imported");
        imported.write(
                "append",
                "query",
                "'sql': 'SELECT chr(66 - id % 2) AS symbol, timestamp_millis(1000 - id * 500) AS time FROM range(3)'");
        TableApi timeless = new TableApi(API, "rows_timeless");
        timeless.write("append", "query", "'sql': 'SELECT id FROM range(3)'");

        Api.Reply some = imported.read("symbols=a,b&start=1970-01-01T00:00:00.5&format=csv");
        assertThat(some.text()).isEqualTo("symbol,time\nA,1970-01-01T00:00:00.500Z\nB,1970-01-01T00:00:01.000Z\n");
        assertThat(some.warningCodes()).isEmpty();
        assertThat(timeless.read("format=csv").text()).isEqualTo("id\n0\n1\n2\n");
        assertThat(timeless.read("start=2024-01-01").problem(400, "INVALID_REQUEST"))
                .contains("lacks a column called time");
        new TableApi(API, "rows_absent").read("").problem(404, "NOT_FOUND");
    }

    @Test
    void aJobThatWroteToATableGivesItsOwnRows() {
        TableApi table = new TableApi(API, "rows_of_jobs");
        table.write("sync", "bars", bars("1Day", "F,IBM", "2024-03-04", "2024-03-08"));
        Job sync = table.write("sync", "bars", bars("1Day", "F", "2024-03-06", "2024-03-12"));
        Job append = table.write("append", "bars", bars("1Day", "F", "2024-03-07", "2024-03-07"));

        assertSameRows(
                API.get(sync.json().at("/links/result").asText()).rows(),
                expectedBars(ALPACA, "1Day", "F", "2024-03-06", "2024-03-12"));
        assertSameRows(append.table(), expectedBars(ALPACA, "1Day", "F", "2024-03-07", "2024-03-07"));
        assertThat(API.get(sync.json().at("/links/rows").asText() + "?symbol=f&limit=2")
                        .json()
                        .findValuesAsText("time"))
                .containsExactly("2024-03-06T05:00:00Z", "2024-03-07T05:00:00Z");
        assertThat(sync.get("rows?symbol=IBM").json().path("rows")).isEmpty();
        assertThat(table.write("ignore", "bars", bars("1Day", "F", "2024-03-07", "2024-03-07"))
                        .table())
                .isEmpty();

        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'")
                .get("result")
                .problem(409, "WRONG_STATE");
        assertThat(sync.get("result").problem(410, "RESULT_EXPIRED")).contains(table.path() + "/rows");
    }
}
