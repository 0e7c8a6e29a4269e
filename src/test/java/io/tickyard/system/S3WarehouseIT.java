package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Postgres;
import io.tickyard.testing.Python;
import io.tickyard.testing.S3Server;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.Secrets;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** The service as it is deployed: its store in PostgreSQL, and its warehouse on a real S3 server. */
class S3WarehouseIT {
    private static final String BOTH = "AAPL,MSFT";
    private static final String PASSWORD = "database-never-show-this";
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();
    private static final String DATABASE = Postgres.newDatabase();
    private static final Path EVENTS = Scratch.folder("events");
    private static S3Server s3;
    private static ServiceProcess service;

    @BeforeAll
    static void start() throws IOException {
        s3 = new S3Server();
        service = s3.holding(new ServiceProcess(ALPACA.url()))
                .set("spring.datasource.url", DATABASE)
                .set("spring.datasource.password", PASSWORD)
                .set("tickyard.spark.conf.eventLog.enabled", true)
                .set("tickyard.spark.conf.eventLog.compress", false)
                .set("tickyard.spark.conf.eventLog.dir", EVENTS.toUri())
                .start();
    }

    @AfterEach
    void noSecretWasWritten() throws IOException {
        ALPACA.reset();
        assertThat(service.log()).doesNotContain("never-show-this");
        Secrets.assertNoneIn(EVENTS, "never-show-this");
        Secrets.assertNoneIn(s3.bucket(), "never-show-this");
    }

    @AfterAll
    static void stop() {
        service.close();
        s3.close();
        ALPACA.close();
    }

    @Test
    void aTableIsSyncedCaredForReadByAStockSparkAndDropped() throws Exception {
        TableApi table = new TableApi(service.api(), "daily_bars");
        table.write("sync", "bars", bars("1Day", BOTH, "2024-02-01", "2024-02-29"));
        table.write("append", "bars", bars("1Day", "AAPL", "2024-02-05", "2024-02-09"));
        String quarter = bars("1Day", BOTH, "2024-01-01", "2024-03-31");
        table.write("sync", "bars", quarter);
        assertThat(Python.run(
                        "src/test/python/catalog_reads.py",
                        service.api().url() + "/iceberg",
                        "any",
                        table.name(),
                        table.snapshots().at("/2/snapshotId").asText(),
                        "s3.endpoint=" + s3.url(),
                        "s3.region=us-east-1",
                        "s3.access-key-id=" + S3Server.KEY_ID,
                        "s3.secret-access-key=" + S3Server.SECRET_KEY))
                .isEqualTo(OtherClientsIT.sums(table.read("").rows()) + " "
                        + OtherClientsIT.sums(expectedBars(ALPACA, "1Day", BOTH, "2024-02-01", "2024-02-29")));
        assertThat(service.api()
                        .get("/iceberg/v1/namespaces/market/tables/daily_bars")
                        .expect(200)
                        .text())
                .doesNotContain(S3Server.KEY_ID, S3Server.SECRET_KEY);
        table.maintain("'operation': 'compact'");
        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        table.maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");

        assertThat(table.write("sync", "bars", quarter)
                        .json()
                        .at("/progress/requests")
                        .asInt(-1))
                .isZero();
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-01-01", "2024-03-31"));
        Path folder = s3.bucket()
                .resolve(URI.create(table.describe().path("location").asText())
                        .getPath()
                        .substring(1));
        assertThat(filesIn(folder.resolve("data"))).hasSize(1);
        assertThat(service.data().resolve("warehouse")).doesNotExist();

        assertThat(new DocumentedSpark()
                        .following("tables.md", Map.of("jdbc:sqlite:data/tickyard.db", DATABASE))
                        .following(
                                "storage.md",
                                Map.of("http://localhost:9000", s3.url().toString()))
                        .withJars("iceberg-spark-runtime|postgresql|httpc|reactive-streams|eventstream|.*-2\\.59\\.")
                        .run())
                .containsExactlyInAnyOrder("AAPL 61", "MSFT 61");

        service.api().delete(table.path()).expect(204);
        assertThat(filesIn(folder)).isEmpty();
    }

    @Test
    void aResultOfSeveralUploadPartsComesBackWholeOrByRangeAndIsDeleted() throws Exception {
        Job job = service.api()
                .run(
                        "query",
                        "{'sql': 'SELECT id, sha2(string(id), 256) AS h FROM range(0, 600000, 1, 1)',"
                                + " 'output': {'format': 'csv'}}")
                .succeeded();
        JsonNode file = job.get("files").json().at("/files/0");

        byte[] whole = service.api().get(file.path("url").asText()).expect(200).bytes();
        Api.Reply part = service.api()
                .with("Range", "bytes=35000000-35000099")
                .get(file.path("url").asText());

        assertThat(DigestUtils.sha256Hex(whole)).isEqualTo(file.path("sha256").asText());
        assertThat(part.expect(206).bytes()).isEqualTo(Arrays.copyOfRange(whole, 35_000_000, 35_000_100));
        assertThat(job.get("rows?limit=2").json().findValuesAsText("id")).containsExactly("0", "1");
        Path folder = s3.bucket().resolve("tickyard/results/" + job.id());
        assertThat(filesIn(folder)).isNotEmpty();
        service.api().delete(job.path()).expect(204);
        assertThat(filesIn(folder)).isEmpty();
    }

    @Test
    void anUploadBecomesCandlesAndAParquetResultCanBeUploadedInTurn() {
        Job candles = Multipart.file("symbol,time,price\nKO,2024-03-04 10:00,60\nKO,2024-03-04 10:01,61\n")
                .run(service.api(), "candles")
                .succeeded();

        Job imported = Multipart.file(candles.get("result").expect(200).bytes()).run(service.api(), "import");

        assertThat(candles.table())
                .singleElement()
                .satisfies(
                        candle -> assertThat(candle).containsEntry("open", 60.0).containsEntry("close", 61.0));
        assertSameRows(imported.succeeded().table(), candles.table());
    }

    @Test
    void aKillKeepsStagedWorkAndACommitWhoseAnswerNeverCame() throws Exception {
        Injection stall = ALPACA.faults()
                .always(
                        Fault.stalledBody(),
                        request -> request.path().endsWith("/trades")
                                && request.symbols().contains("MSFT"));
        Job download = service.api()
                .submit(
                        "trades",
                        "{'symbols': 'AAPL,MSFT', 'start': '2024-03-05T15:00:00Z', 'end': '2024-03-05T15:40:00Z'}");
        Path staging = s3.bucket().resolve("tickyard/staging/" + download.id());
        await().atMost(Duration.ofSeconds(60))
                .until(() -> stall.fired() > 0 && Files.exists(staging.resolve("slice-00000000.parquet")));
        Job append;
        try (Connection store = DriverManager.getConnection(DATABASE);
                Statement statement = store.createStatement()) {
            // The commit waits behind this lock, and PostgreSQL carries it out after its sender is dead.
            store.setAutoCommit(false);
            statement.execute("LOCK TABLE iceberg_tables IN SHARE MODE");
            append = service.api()
                    .submit(
                            "bars",
                            new TableApi(service.api(), "unanswered")
                                    .body("append", bars("1Day", BOTH, "2024-03-01", "2024-03-31")));
            await().atMost(Duration.ofSeconds(60)).until(() -> Postgres.any(DATABASE, "pg_locks WHERE NOT granted"));
            service.kill();
            store.commit();
            await().until(() -> Postgres.any(DATABASE, "iceberg_tables WHERE table_name = 'unanswered'"));
        }
        ALPACA.reset();

        service.start();

        assertThat(service.job(append.id()).awaitEnd().succeeded().rows()).isEqualTo(40);
        assertSameRows(
                new TableApi(service.api(), "unanswered").rows(),
                expectedBars(ALPACA, "1Day", BOTH, "2024-03-01", "2024-03-31"));
        Job resumed = service.job(download.id()).awaitEnd().succeeded();
        assertThat(ALPACA.traffic().rows()).as("rows fetched after the restart").isLessThan(resumed.rows());
        assertSameRows(
                resumed.table(),
                Expected.between(
                        ALPACA,
                        Route.STOCK_TRADES,
                        Map.of(),
                        List.of("AAPL", "MSFT"),
                        Instant.parse("2024-03-05T15:00:00Z"),
                        Instant.parse("2024-03-05T15:40:00Z")));
        await().until(() -> filesIn(staging).isEmpty());
    }

    @Test
    void anOutageFailsTheJobByNameAndItsRetrySucceeds() {
        s3.close();
        Job job;
        try {
            job = service.api().run("bars", "{" + bars("1Day", BOTH, "2024-03-01", "2024-03-31") + "}");
        } finally {
            s3.start();
        }
        assertThat(job.failedWith("STORAGE_FAILED")).contains(s3.url().toString(), "tickyard.s3");

        service.api().post(job.path() + "/retry");

        assertThat(job.awaitEnd().succeeded().rows()).isEqualTo(40);
    }

    /** A route that waited for Iceberg's or the SDK's retries would give their message, or outlast the client. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inAnOutageTableRoutesDoNotWaitForRetries(boolean hangs) {
        TableApi table = new TableApi(service.api(), "away");
        String march = bars("1Day", BOTH, "2024-03-01", "2024-03-31");
        table.write("sync", "bars", march);
        List<Supplier<Api.Reply>> routes = List.of(
                () -> table.api().get("/tables"),
                () -> table.api().get(table.path()),
                () -> table.api().get(table.path() + "/coverage"),
                () -> table.read("symbols=AAPL"),
                () -> table.api().delete(table.path()),
                () -> table.api().post("/jobs/bars", table.body("sync", march)),
                () -> TableApi.ask(table.api(), "SELECT * FROM away"));

        s3.during(
                hangs,
                () -> routes.stream()
                        .map(route -> CompletableFuture.supplyAsync(route, work -> new Thread(work).start()))
                        .toList()
                        .forEach(reply -> assertThat(reply.join().problem(500, "STORAGE_FAILED"))
                                .contains("out of reach")));

        await().until(() -> table.read("").status() == 200);
        assertSameRows(table.read("").rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-03-01", "2024-03-31"));
    }

    @Test
    void aSecondStoreIsRefusedTheBucket() {
        try (ServiceProcess other = s3.holding(new ServiceProcess(ALPACA.url()))) {
            assertThat(other.refusal()).contains("belongs to another store", "s3://market-data/tickyard/owner.json");
        }
    }

    @Test
    void aWarehouseThatIsCopiedIntoTheBucketWorksThere() throws IOException {
        try (ServiceProcess moving = new ServiceProcess(ALPACA.url())) {
            new TableApi(moving.start().api(), "moved")
                    .write("sync", "bars", bars("1Day", BOTH, "2024-02-01", "2024-02-29"));
            moving.kill();
            s3.upload(moving.data().resolve("warehouse"), "moved");
            FileSystemUtils.deleteRecursively(moving.data().resolve("warehouse"));

            TableApi table = new TableApi(
                    s3.holding(moving)
                            .set("tickyard.warehouse", "s3://market-data/moved")
                            .start()
                            .api(),
                    "moved");

            assertThat(table.write("sync", "bars", bars("1Day", BOTH, "2024-02-01", "2024-03-31"))
                            .rows())
                    .isEqualTo(40);
            assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-02-01", "2024-03-31"));
            assertThat(moving.data().resolve("warehouse")).doesNotExist();
        }
    }

    @Test
    void wrongKeysStopTheStartWithTheServersReason() {
        try (ServiceProcess other = s3.holding(new ServiceProcess(ALPACA.url()))) {
            assertThat(other.set("tickyard.s3.secret-access-key", "wrong-never-show-this")
                            .refusal())
                    .contains("403 SignatureDoesNotMatch", "tickyard.s3")
                    .doesNotContain("never-show-this");
        }
    }
}
