package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/**
 * A real Pinot reads a stream's flattened topic, and must agree with its Iceberg table. Pinot's server listens on every
 * address, so the whole scenario runs in a network namespace that has only a loopback.
 */
class PinotIT {
    private static final Path FIXTURE =
            Path.of("src", "test", "resources", "pinot").toAbsolutePath();
    private static final Api CONTROLLER = new Api(URI.create("http://127.0.0.1:9000"));
    private static final Api BROKER = new Api(URI.create("http://127.0.0.1:8099"));
    private static final int TRADES = 120_000;

    @Test
    void pinotAgreesWithIceberg() throws Exception {
        Path folder = Scratch.folder("pinot");
        Path libraries = Path.of("target", "pinot").toAbsolutePath();
        run(
                folder,
                "mvn",
                "--batch-mode",
                "--quiet",
                "--file",
                FIXTURE.resolve("pom.xml").toString(),
                "dependency:copy-dependencies",
                "-DincludeScope=runtime",
                "-DoutputDirectory=" + libraries);
        // The scenario's JVM empties target/scratch under its own working folder, and looks for the jar there.
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("target")).resolve("tickyard.jar"),
                Path.of("target", "tickyard.jar").toAbsolutePath());

        String output = run(
                folder,
                "unshare",
                "--map-root-user",
                "--net",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "sh",
                ServiceProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                PinotIT.class.getName(),
                libraries.toString(),
                FIXTURE.resolve("RunPinot.java").toString());

        assertThat(output).contains("Pinot and Iceberg agree");
    }

    private static String run(Path folder, String... command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(folder, command[0], ".log");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(6, TimeUnit.MINUTES) && process.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
            return Files.readString(log);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    /** The scenario, inside the namespace. Its arguments are Pinot's libraries and its launcher. */
    public static void main(String[] arguments) throws IOException {
        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        Path data = Scratch.folder("pinot");
        List<String> command = new ArrayList<>(
                List.of(ServiceProcess.JAVA, "-Xmx1500m", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + data));
        Stream.of(
                        "java.nio",
                        "sun.nio.ch",
                        "java.lang",
                        "java.lang.reflect",
                        "java.util",
                        "jdk.internal.ref",
                        "jdk.internal.misc")
                .forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        command.addAll(List.of("-cp", arguments[0] + "/*", arguments[1], data.toString()));
        Path log = data.resolve("pinot.log");
        Process pinot = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                ServiceProcess service = new ServiceProcess(alpaca.url())
                        .set("tickyard.pinot.controller", CONTROLLER.url())
                        .start()) {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> !pinot.isAlive() || Files.readString(log).contains("Pinot is ready"));
            assertThat(pinot.isAlive()).as(Files.readString(log)).isTrue();
            compare(alpaca, service.api());
        } finally {
            pinot.destroyForcibly();
        }
        System.out.println("Pinot and Iceberg agree");
    }

    private static void compare(AlpacaSimulator alpaca, Api api) {
        LocalDate day = LocalDate.now(ZoneOffset.UTC).minusDays(2);
        alpaca.settings()
                .neverClosesFrom(day)
                .tradesPerDay("AAPL", TRADES - 20_000)
                .tradesPerDay("IBM", 20_000);
        Api.Job job = api.run("trades", "{'symbols': ['AAPL', 'IBM'], 'start': '%s', 'end': '%s'}".formatted(day, day))
                .succeeded();

        TestStream stream = TestStream.start(
                api,
                "{'source': {'type': 'replay', 'job': '%s', 'speed': 'max'}, 'table': 'flattened_stocks'}"
                        .formatted(job.id()));
        assertThat(stream.untilState("COMPLETED").path("warnings")).isEmpty();

        await().atMost(Duration.ofSeconds(90)).untilAsserted(() -> {
            assertThat(pinot("SELECT count(*) FROM flattened_stocks")).containsExactly("[" + TRADES + "]");
            // Two segments of 50,000 rows are answered from their star-trees, so only the third's rows are scanned.
            assertThat(ask("SELECT symbol, sum(size) FROM flattened_stocks GROUP BY symbol")
                            .path("numDocsScanned")
                            .asInt())
                    .isBetween(20_000, 20_100);
        });
        for (String sql : List.of(
                "SELECT symbol, count(*), min(price), max(price) FROM flattened_stocks GROUP BY symbol",
                "SELECT exchange, tape, sum(size) FROM flattened_stocks GROUP BY exchange, tape",
                "SELECT id, symbol, price, size FROM flattened_stocks WHERE id > 9007199254740992 AND size < 5")) {
            assertThat(pinot(sql)).isNotEmpty().isEqualTo(texts(stream.query(sql)));
        }
        assertThat(
                        pinot(
                                "SELECT toEpochMinutes(\"timestamp\") AS m, count(*), sum(size) FROM flattened_stocks GROUP BY m"))
                .hasSizeGreaterThan(1300)
                .isEqualTo(
                        texts(
                                stream.query(
                                        "SELECT unix_seconds(time) DIV 60 AS m, count(*), sum(size) FROM flattened_stocks GROUP BY m")));
        assertThat(pinot("SELECT count(*) FROM flattened_stocks WHERE conditions = 'F'"))
                .isEqualTo(texts(stream.query("SELECT count(*) FROM flattened_stocks WHERE conditions LIKE '%F%'")));
        assertThat(CONTROLLER
                        .get("/tables/flattened_stocks")
                        .json()
                        .findPath("retentionTimeValue")
                        .asInt())
                .isEqualTo(7);

        TestStream elsewhere = TestStream.start(
                api, "{'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': ['ZZZ']}, 'table': 'flattened_stocks'}");
        elsewhere.until(its -> its.path("warnings").toString().contains("already has a table flattened_stocks"));
    }

    private static JsonNode ask(String sql) {
        return BROKER.postExactly(
                        "/query/sql",
                        Api.JSON
                                .valueToTree(Map.of("sql", sql + " LIMIT 100000"))
                                .toString())
                .expect(200)
                .json();
    }

    private static List<String> pinot(String sql) {
        JsonNode reply = ask(sql);
        assertThat(reply.path("exceptions")).isEmpty();
        return lines(reply.at("/resultTable/rows"));
    }

    private static List<String> texts(List<Map<String, Object>> rows) {
        return lines(Api.JSON.valueToTree(rows));
    }

    /** Pinot gives sums as doubles, so numbers are compared by value. */
    private static List<String> lines(JsonNode rows) {
        return rows.valueStream()
                .map(row -> row.valueStream()
                        .map(cell -> cell.isNumber()
                                ? cell.decimalValue().stripTrailingZeros().toPlainString()
                                : cell.asText())
                        .toList()
                        .toString())
                .sorted()
                .toList();
    }
}
