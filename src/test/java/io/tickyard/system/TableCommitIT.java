package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Hold;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Tables on SQLite and a disk: SIGKILL on each side of a commit, and another engine beside the service. */
class TableCommitIT {
    private static final String BOTH = "AAPL,MSFT";
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();
    private static final ServiceProcess SERVICE = new ServiceProcess(ALPACA.url());

    @BeforeAll
    static void start() {
        SERVICE.start();
    }

    @AfterAll
    static void stop() {
        SERVICE.close();
        ALPACA.close();
    }

    @Test
    void aKillJustBeforeTheCommitLeavesEachRowOnce() throws Exception {
        table("before").write("sync", "bars", bars("1Day", BOTH, "2024-02-01", "2024-02-29"));
        Path metadata = Path.of(
                        URI.create(table("before").describe().path("location").asText()))
                .resolve("metadata");
        Hold hold = ALPACA.faults().hold();
        Job job = SERVICE.api()
                .submit("bars", table("before").body("append", bars("1Day", BOTH, "2024-03-01", "2024-03-31")));
        try (Connection store = DriverManager.getConnection(store());
                Statement statement = store.createStatement()) {
            // The job writes all its files, and then waits for this lock to point the catalog at the last of them.
            statement.execute("BEGIN IMMEDIATE");
            hold.close();
            await().atMost(Duration.ofSeconds(25))
                    .until(() -> Stream.of(metadata.toFile().list())
                            .anyMatch(name -> name.matches("00001-.*metadata.json")));
            SERVICE.kill();
        }
        assertThat(value("SELECT metadata_location FROM iceberg_tables WHERE table_name = 'before'"))
                .contains("/00000-");

        ALPACA.reset();
        Job resumed = SERVICE.start().job(job.id()).awaitEnd().succeeded();

        assertThat(ALPACA.traffic().log())
                .as("requests after the restart")
                .hasSizeLessThanOrEqualTo(4)
                .allMatch(logged -> Tampering.confirmsNames(logged.request()));
        assertThat(resumed.warningCodes()).isEmpty();
        assertThat(table("before").snapshots()).hasSize(2);
        Job swept = table("before").maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");
        assertThat(swept.json().at("/result/counts/removedFiles").asInt()).isPositive();
        assertSameRows(table("before").rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-02-01", "2024-03-31"));
        assertThat(table("before").covered("AAPL", "ranges"))
                .containsExactly("2024-02-01T05:00:00Z/2024-04-01T03:59:59.999999999Z");
    }

    @Test
    void aKillJustAfterTheCommitLeavesEachRowOnce() throws Exception {
        String march = bars("1Day", BOTH, "2024-03-01", "2024-03-31");
        execute("""
                CREATE TRIGGER never_succeed BEFORE UPDATE ON jobs
                WHEN NEW.state = 'SUCCEEDED' AND NEW.type <> 'maintenance'
                BEGIN SELECT RAISE(ABORT, 'held back'); END""");
        Map<String, Job> jobs = Map.of(
                "appended", SERVICE.api().submit("bars", table("appended").body("append", march)),
                "created", SERVICE.api().submit("bars", table("created").body("errorIfExists", march)),
                "queried",
                        SERVICE.api()
                                .submit("query", table("queried").body("append", "'sql': 'SELECT * FROM range(40)'")));
        await().atMost(Duration.ofSeconds(60))
                .until(() -> jobs.keySet().stream()
                        .allMatch(name -> SERVICE.api().get(table(name).path()).status() == 200));
        Map<String, JsonNode> snapshots = new HashMap<>();
        jobs.keySet().forEach(name -> snapshots.put(name, table(name).describe().path("snapshotId")));
        SERVICE.kill();
        assertThat(value("SELECT count(*) FROM jobs WHERE state = 'RUNNING'")).isEqualTo("3");
        execute("DROP TRIGGER never_succeed");

        SERVICE.start();

        jobs.forEach((name, job) -> {
            Job resumed = SERVICE.job(job.id()).awaitEnd().succeeded();
            assertThat(resumed.json().at("/result/snapshotId")).isEqualTo(snapshots.get(name));
            assertThat(resumed.rows()).isEqualTo(40);
            assertThat(table(name).describe().path("rows").asInt()).isEqualTo(40);
            assertThat(table(name).snapshots()).hasSize(1);
        });
        assertThat(SERVICE.job(jobs.get("created").id()).get("symbols").json().findValuesAsText("rows"))
                .containsExactly("20", "20");
        assertSameRows(table("appended").rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-03-01", "2024-03-31"));
    }

    @Test
    void aStockSparkReadsTheTableByTheDocsAndItsDeleteEndsTheCoverage() throws Exception {
        TableApi table = table("daily_bars");
        String march = bars("1Day", BOTH, "2024-03-01", "2024-03-31");
        table.write("sync", "bars", march);
        List<Map<String, Object>> expected = expectedBars(ALPACA, "1Day", BOTH, "2024-03-01", "2024-03-31");
        long volume =
                expected.stream().mapToLong(row -> (Long) row.get("volume")).sum();

        List<String> seen = new DocumentedSpark()
                .following("tables.md", Map.of("data/", SERVICE.data() + "/"))
                .withJars("iceberg-spark-runtime|sqlite-jdbc")
                .run(
                        "SELECT sum(volume) FROM tickyard.market.daily_bars",
                        "DELETE FROM tickyard.market.daily_bars WHERE day(time) = 5");

        assertThat(seen).containsExactlyInAnyOrder("AAPL 20", "MSFT 20", String.valueOf(volume));
        assertThat(table.describe().path("rows").asInt()).isEqualTo(38);
        assertThat(table.coverage()).isEmpty();
        table.write("sync", "bars", march);
        assertSameRows(table.rows(), expected);
    }

    private static TableApi table(String name) {
        return new TableApi(SERVICE.api(), name);
    }

    private static String store() {
        return "jdbc:sqlite:" + SERVICE.data().resolve("tickyard.db") + "?busy_timeout=10000";
    }

    private static void execute(String sql) throws SQLException {
        try (Connection store = DriverManager.getConnection(store());
                Statement statement = store.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String value(String sql) throws SQLException {
        try (Connection store = DriverManager.getConnection(store());
                Statement statement = store.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            assertThat(rows.next()).isTrue();
            return rows.getString(1);
        }
    }
}
