package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.RateLimit;
import io.tickyard.simulator.Route;
import io.tickyard.streams.TestStream;
import io.tickyard.streams.kafka.Broker;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.S3Server;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.StockSpark;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** A standalone cluster of stock Spark: the executors have only what the service ships to them. */
class ClusterIT extends PackagedService {
    private static final List<String> SYMBOLS = List.of("AAPL", "AMZN", "F", "IBM", "META", "MSFT", "NVDA", "TSLA");

    private final int port = Command.freePort();
    private final String master = "spark://127.0.0.1:" + port;
    private final Path warehouse = Scratch.folder("warehouse");
    private final List<Command> daemons = new ArrayList<>();

    @BeforeEach
    void startMaster() {
        daemons.add(new Command(StockSpark.command(
                List.of(),
                "-Dspark.master.rest.enabled=false",
                "org.apache.spark.deploy.master.Master",
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(port),
                "--webui-port",
                "0")));
        service.set("tickyard.spark.master", master)
                .set("tickyard.warehouse", warehouse)
                .set("logging.level.org.apache.spark.scheduler.cluster", "info")
                .set("tickyard.spark.conf.spark.driver.host", "127.0.0.1")
                .set("tickyard.spark.conf.spark.executor.memory", "700m")
                .set(
                        "tickyard.spark.conf.spark.executor.extraJavaOptions",
                        "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m");
    }

    @AfterEach
    void stopCluster() {
        daemons.forEach(Command::close);
    }

    private Command startWorker(String... prefix) {
        List<String> command = new ArrayList<>(List.of(prefix));
        command.addAll(StockSpark.command(
                List.of(),
                "org.apache.spark.deploy.worker.Worker",
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0",
                "--cores",
                "1",
                "--memory",
                "1g",
                "--work-dir",
                Scratch.folder("worker").toString(),
                master));
        Command worker = new Command(command);
        daemons.add(worker);
        return worker;
    }

    /** A worker that starts before its master waits up to 15 s to try again. */
    private void awaitTwoExecutors() {
        soon().until(() -> service.log()
                        .lines()
                        .filter(line -> line.contains("Registered executor"))
                        .count()
                == 2);
    }

    @Test
    void withTheWarehouseInS3AnExecutorThatDiesCostsNoRowsAndTheBudgetHoldsAcrossAll() throws IOException {
        try (S3Server s3 = new S3Server()) {
            s3.holding(service);
            loseAnExecutor();
            assertThat(s3.bucket().resolve("tickyard/tables")).isNotEmptyDirectory();
            assertThat(service.log()).doesNotContain(S3Server.SECRET_KEY);
        }
    }

    private void loseAnExecutor() {
        List<Map<String, Object>> expected = expectedHourBars(SYMBOLS);
        List<Command> workers = List.of(startWorker(), startWorker());
        Api api = service.start().api();
        awaitTwoExecutors();
        otherKindsOfJobRunOnExecutors(api);
        alpaca.settings().latency(Duration.ofMillis(300)).rateLimit(RateLimit.tokenBucket(150, Duration.ofMinutes(1)));
        api.run("bars", SMALL).succeeded();

        Api.Job job = api.submit("bars", hourBars(SYMBOLS));
        soon().until(() -> job.poll().json().at("/progress/fraction").asDouble() > 0.2);
        assertThat(job.poll().state()).isEqualTo("RUNNING");
        workers.get(0).process().descendants().forEach(ProcessHandle::destroyForcibly);

        assertSameRows(job.awaitEnd().succeeded().table(), expected);
        assertThat(service.log()).contains("Lost executor");
        assertThat(alpaca.traffic().requests()).isGreaterThan(170);
        assertThat(alpaca.traffic().count(429) * 100)
                .isLessThan(alpaca.traffic().requests());
    }

    private void otherKindsOfJobRunOnExecutors(Api api) {
        alpaca.settings().tradesPerDay("KO", 2000);
        api.run(
                        "trades",
                        "{'symbols': 'KO', 'start': '2024-03-04', 'end': '2024-03-05', 'output': {'table': 'trades', 'mode': 'sync'}}")
                .succeeded();
        Api.Job counted = api.run("query", "{'sql': 'SELECT count(*) AS n FROM trades', 'output': {'format': 'csv'}}");
        Api.Job candles =
                api.run("candles", "{'source': {'table': 'trades'}, 'width': '1d', 'output': {'sortBy': 'time desc'}}");
        Api.Job imported = Multipart.file("Symbol;Price\nKO;60,5\n").run(api, "import");

        assertThat(imported.succeeded().table()).containsExactly(Map.of("Symbol", "KO", "Price", 60.5));
        assertThat(counted.succeeded().get("result").text()).isEqualTo("n\n4000\n");
        assertThat(candles.succeeded().table())
                .extracting(row -> row.get("time").toString().substring(0, 10))
                .containsExactly("2024-03-05", "2024-03-04");

        Injection loss = Tampering.drop(alpaca, Tampering.requestsFor(Route.STOCK_TRADES), "2024-03-06T1[67]");
        new TableApi(api, "trades")
                .write("sync", "trades", "'symbols': 'KO', 'start': '2024-03-04', 'end': '2024-03-06'");
        loss.clear();
        assertThat(api.run("audit", "{'table': 'trades', 'repair': true}")
                        .succeeded()
                        .table())
                .singleElement()
                .satisfies(finding -> assertThat(finding)
                        .containsEntry("kind", "SHORT_SESSION")
                        .containsEntry("outcome", "REPAIRED"));
    }

    @Test
    void aStreamIsFlattenedOnExecutorsThroughTheLossOfOne() throws IOException {
        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        List<Command> workers = List.of(startWorker(), startWorker());
        try (Broker broker = new Broker(Scratch.folder("kafka"), 0)) {
            Api api = service.set("tickyard.kafka.bootstrap-servers", broker.address())
                    .start()
                    .api();
            awaitTwoExecutors();
            TestStream stream = TestStream.start(
                    api,
                    "{'source': {'type': 'generator', 'batchSize': 100, 'interval': '50ms'}, 'trigger': '500ms', 'partitions': 2}");
            stream.untilRows(1000);

            workers.get(0).process().descendants().forEach(ProcessHandle::destroyForcibly);
            soon().until(() -> service.log().contains("Lost executor"));
            stream.untilRows(stream.rows() + 5000);
            long total = stream.stop().at("/progress/rows").asLong();

            assertThat(stream.query("SELECT count(*) AS n, count(DISTINCT id) AS ids, max(id) AS last FROM $table"))
                    .containsExactly(Map.of("n", total, "ids", total, "last", total));
            assertThat(stream.read("flattenedTopic")).hasSize((int) total);
            service.kill();
        }
    }

    @Test
    void aWarehouseThatExecutorsDoNotShareIsRefused() {
        try (Command trial = new Command(List.of("unshare", "--mount", "true"))) {
            assumeTrue(trial.awaitExit() == 0, "giving a worker a disk of its own needs root");
        }
        startWorker(
                "unshare", "--mount", "sh", "-c", "mount -t tmpfs tmpfs \"$0\" && exec \"$@\"", warehouse.toString());

        Api.Job job = service.start().api().run("bars", SMALL);

        assertThat(job.failedWith("WAREHOUSE_NOT_SHARED")).contains("tickyard.warehouse");
        assertThat(alpaca.traffic().requests()).isZero();
    }
}
