package io.tickyard.engine.write;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.warehouse.WarehouseIO;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.OtherEngine;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a table's files lie for reading, as DuckDB sees their footers. */
class FileLayoutTest extends ServiceTest {
    private static final Tables TABLES = SERVICE.getBean(Tables.class);
    private static final TableWriter WRITER = SERVICE.getBean(TableWriter.class);

    @BeforeEach
    void busySymbols() {
        Stream.of("BUSYA", "BUSYB", "BUSYC", "BUSYD")
                .forEach(symbol -> ALPACA.settings().tradesPerDay(symbol, 400_000));
    }

    @Test
    void aSyncGivesEachBusySymbolItsOwnRowGroupsAndAsksLittleForItsHoles() throws IOException {
        TableApi table = new TableApi(API, "row_groups");
        String symbols = "BUSYA,BUSYB,BUSYC,BUSYD";
        table.write("sync", "bars", TableApi.bars("1Min", symbols, "2024-02-01", "2024-02-29"));
        String around = TableApi.bars("1Min", symbols, "2024-01-01", "2024-03-31");
        long foreseen = API.post("/jobs/bars?dryRun=true", table.body("sync", around))
                .expect(200)
                .json()
                .get("requests")
                .asLong();
        ALPACA.traffic().clear();

        table.write("sync", "bars", around);

        assertThat(ALPACA.traffic().requests()).as("16 pages").isBetween(16L, 18L);
        assertThat(foreseen).isBetween(16L, 22L);
        assertThat(groups("row_groups"))
                .filteredOn(group -> (Long) group.get("rows") >= 4000)
                .hasSizeGreaterThanOrEqualTo(12)
                .allMatch(group -> group.get("first").equals(group.get("last")));
        assertThat(table.rows()).isEqualTo(TableApi.expectedBars(ALPACA, "1Min", symbols, "2024-01-01", "2024-03-31"));
    }

    @Test
    void holesOfTicksShareOneLookAtTheDailyBars() {
        TableApi table = new TableApi(API, "tick_holes");
        ALPACA.settings().tradesPerDay("THIN", 300);
        table.write("sync", "trades", "'symbols': 'THIN', 'start': '2024-03-05', 'end': '2024-03-05'");
        table.write("sync", "trades", "'symbols': 'THIN', 'start': '2024-03-07', 'end': '2024-03-07'");
        ALPACA.traffic().clear();

        assertThat(table.write("sync", "trades", "'symbols': 'THIN', 'start': '2024-03-04', 'end': '2024-03-08'")
                        .rows())
                .isPositive();

        assertThat(ALPACA.traffic().log())
                .extracting(logged -> logged.request().path())
                .filteredOn(path -> path.startsWith("/v2/stocks"))
                .containsExactly("/v2/stocks/bars", "/v2/stocks/trades", "/v2/stocks/trades", "/v2/stocks/trades");
    }

    /** A client that polls: each sync settles one more minute, and fetches the last day again. */
    @Test
    void aTailThatIsSyncedEveryMinuteLeavesAFileADay() throws Exception {
        TableApi table = new TableApi(API, "polled");
        long first = Instant.parse("2024-03-04T23:57:00Z").getEpochSecond();
        List<Integer> files = new ArrayList<>();
        for (long settled = first; settled < first + 7 * 60; settled += 60) {
            long from = settled == first ? first - 86_400 : settled - 60;
            Dataset<Row> bars = SERVICE.getBean(SparkEngine.class)
                    .session()
                    .range(from, settled + 86_400, 60)
                    .selectExpr("'BTC/USD' AS symbol", "timestamp_seconds(id) AS time");
            Ranges fetched = Ranges.of(new TimeRange(SECONDS.toNanos(from), SECONDS.toNanos(settled + 86_400) - 1));
            Coverage.Holding holding =
                    new Coverage.Holding(fetched, Ranges.NONE, false, null, List.of(), Map.of(), List.of());
            WRITER.write(Load.ofJob(
                    TableOutput.parse(OutputRequest.to(table.name(), "sync"), SparkSchemas.columns(bars.schema())),
                    new Rows.Computed(bars),
                    Map.of("source", "alpaca", "dataset", "crypto_bars", "timeframe", "1Min"),
                    "sync at " + settled,
                    new Load.Claim(
                            bars.count(),
                            new Coverage(new TreeMap<>(Map.of("BTC/USD", holding))),
                            false,
                            Map.of(),
                            SECONDS.toNanos(settled),
                            0,
                            0)));
            files.add(DataFileReads.plan(TABLES.load(new TableName(table.name())), Expressions.alwaysTrue())
                    .size());
        }

        assertThat(files).containsExactly(2, 2, 2, 3, 3, 3, 3);
        assertThat(table.rows()).hasSize(2 * 1440 + 6).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void compactionBringsALoneFileOfAnEarlierLayoutToTodays(boolean sorted) throws Exception {
        TableName name = new TableName("earlier_" + sorted);
        WRITER.create(
                TableOutput.appendTo(name),
                SparkSchemas.columns(StructType.fromDDL("symbol STRING, time TIMESTAMP")),
                Map.of("source", "alpaca", "dataset", "stocks_bars", "timeframe", "1Day"));
        Table stored = TABLES.load(name);
        new OtherEngine(stored)
                .append(
                        LongStream.range(0, 90_000)
                                .<InternalRow>mapToObj(row -> new GenericInternalRow(new Object[] {
                                    UTF8String.fromString("S" + (sorted ? row / 30_000 : row % 3)), row
                                }))
                                .iterator(),
                        sorted ? stored.sortOrder() : SortOrder.unsorted());
        TableApi table = new TableApi(API, name.text());
        List<Map<String, Object>> rows = table.rows();
        assertThat(groups(name.text())).hasSize(1);

        table.maintain("'operation': 'compact'");

        assertThat(groups(name.text()))
                .extracting(group -> group.get("first") + "-" + group.get("last"))
                .containsExactly("S0-S0", "S1-S1", "S2-S2");
        assertThat(table.rows()).hasSize(90_000).isEqualTo(rows);
        assertThat(table.maintain("'operation': 'compact'")
                        .json()
                        .at("/result/counts/removedFiles")
                        .asInt(-1))
                .isZero();
    }

    /** Iceberg skips files by their bounds, in which NaN has no place. */
    @Test
    void aNanIsFoundByItsFilters() {
        String rows =
                "SELECT id, IF(id = 70000, double('NaN'), id) AS d, IF(id = 3, float('NaN'), float(id)) AS f FROM (SELECT explode(sequence(1, 140000)) AS id)";
        API.postExactly("/jobs/query?wait=170s", "{\"sql\": \"" + rows + "\", \"output\": {\"table\": \"nans\"}}")
                .expect(200);

        Map.of("d > 1e9", 70_000, "isnan(d)", 70_000, "d = 69999", 69_999, "f > 1e9", 3, "f < 2", 1)
                .forEach((filter, id) -> assertThat(TableApi.query(API, "SELECT id FROM nans WHERE " + filter)
                                .succeeded()
                                .table())
                        .as(filter)
                        .containsExactly(Map.of("id", id)));
    }

    private static List<Map<String, Object>> groups(String table) throws IOException {
        List<String> files = DataFileReads.plan(TABLES.load(new TableName(table)), Expressions.alwaysTrue()).stream()
                .map(file -> "'" + WarehouseIO.plain(file.file().location()) + "'")
                .toList();
        return DuckDb.query(
                "SELECT row_group_num_rows AS rows, stats_min_value AS first, stats_max_value AS last FROM parquet_metadata("
                        + files + ") WHERE path_in_schema = 'symbol' ORDER BY file_name, row_group_id");
    }
}
