package io.tickyard.system;

import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Python;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Programs that know nothing of Tickyard but a URL, a key, or {@code openapi.yaml}. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OtherClientsIT {
    private static final String KEY = "key-of-other-clients";
    private static final String GENERATOR = "org.openapitools:openapi-generator-cli:7.27.0";
    private static final String DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:";

    @AutoClose
    private static final AlpacaSimulator ALPACA = AlpacaSimulator.start();

    @AutoClose
    private static final ServiceProcess SERVICE =
            new ServiceProcess(ALPACA.url()).set("tickyard.api-keys", KEY).set("tickyard.reads.refresh", "1s");

    private static Api api;

    @BeforeAll
    static void start() {
        api = SERVICE.start().api().with("Authorization", "Bearer " + KEY);
    }

    /** Rows and shares, as the scripts print them. */
    static String sums(List<Map<String, Object>> bars) {
        return bars.size() + "/"
                + bars.stream().mapToLong(bar -> (Long) bar.get("volume")).sum();
    }

    @Test
    void duckDbAndPandasReadAUrl() {
        String printed = Python.run(
                "src/test/python/url_reads.py",
                api.url() + "/data/bars?symbols=AAPL&timeframe=1Day&start=2024-01-01&end=2024-12-31",
                KEY);

        assertThat(printed.split(" ", -1))
                .hasSize(4)
                .containsOnly(sums(expectedBars(ALPACA, "1Day", "AAPL", "2024-01-01", "2024-12-31")));
    }

    @Test
    void pyIcebergDuckDbAndSparkAttachToTheCatalog() throws IOException {
        TableApi table = new TableApi(api, "daily_bars");
        String old = table.write("sync", "bars", bars("1Day", "AAPL", "2024-02-01", "2024-02-29"))
                .json()
                .at("/result/snapshotId")
                .asText();
        table.write("sync", "bars", bars("1Day", "AAPL,MSFT", "2024-01-01", "2024-03-31"));
        String both = sums(expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-01-01", "2024-03-31")) + " "
                + sums(expectedBars(ALPACA, "1Day", "AAPL", "2024-02-01", "2024-02-29"));

        assertThat(Python.run("src/test/python/catalog_reads.py", api.url() + "/iceberg", KEY, table.name(), old))
                .isEqualTo(both + " " + both);
        assertThat(new DocumentedSpark()
                        .following(
                                "reading.md",
                                Map.of("http://localhost:8080", api.url().toString(), "=KEY", "=" + KEY))
                        .withJars("iceberg-spark-runtime")
                        .run("SELECT 'then', count(*) FROM tickyard.market.daily_bars VERSION AS OF " + old))
                .containsExactlyInAnyOrder("AAPL 61", "MSFT 61", "then 20");
    }

    @Test
    void aClientThatKeepsAskingForTodayLeavesLittleBehind() throws IOException {
        ALPACA.settings().neverClosesFrom(LocalDate.of(2025, 1, 1));
        TableApi table = new TableApi(api, "stocks_trades_sip");
        Set<String> snapshots = new HashSet<>();
        Instant start = Instant.now().minusSeconds(600);
        await().pollInterval(Duration.ofMillis(100)).until(() -> {
            snapshots.add(api.get("/data/trades?symbols=AAPL&start=" + start.plusMillis(snapshots.size()))
                    .expect(200)
                    .header("Tickyard-Snapshot-Id"));
            return snapshots.size() == 10;
        });

        Path folder =
                Path.of(URI.create(table.describe().path("location").asText())).resolve("data");
        await().ignoreException(UncheckedIOException.class).untilAsserted(() -> {
            assertThat(api.get("/jobs?type=trades").json().path("jobs")).hasSize(3);
            assertThat(table.snapshots()).hasSize(3);
            try (Stream<Path> files = Files.walk(folder)) {
                // Around midnight, the rows lie in two partitions.
                assertThat(files.filter(Files::isRegularFile)).hasSizeBetween(3, 6);
            }
        });
        Instant end = Instant.parse(table.coverage().at("/0/unsettled/0/end").asText());
        Expected.assertSameRows(
                table.read("").rows(),
                Expected.between(ALPACA, Route.STOCK_TRADES, Map.of(), List.of("AAPL"), start, end));
    }

    @Test
    void generatedClientsExtractSyncAndUpload() throws IOException {
        Path folder = Scratch.folder("generated");
        Path trades = Files.writeString(
                folder.resolve("trades.csv"), "symbol,time,price\nKO,2024-03-04 10:00,60\nKO,2024-03-04 10:01,61\n");
        Command.run(List.of(
                "mvn",
                "--batch-mode",
                "--quiet",
                DEPENDENCIES + "copy",
                "-Dartifact=" + GENERATOR,
                "-Dmdep.stripVersion",
                "-DoutputDirectory=" + folder));
        for (String language : List.of("java", "python")) {
            Command.run(List.of(
                    ServiceProcess.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-jar",
                    folder + "/openapi-generator-cli.jar",
                    "generate",
                    "--input-spec=openapi.yaml",
                    "--generator-name=" + language,
                    "--output=" + folder.resolve(language),
                    "--global-property=apiTests=false,modelTests=false,apiDocs=false,modelDocs=false"));
        }
        Command.run(List.of(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--file=" + folder + "/java/pom.xml",
                "compile",
                DEPENDENCIES + "copy-dependencies"));
        String expected = "6 5 5 2 1 SUCCEEDED Estimate trades";

        assertThat(Python.run("src/test/python/generated_client.py", folder.resolve("python"), api.url(), KEY, trades))
                .isEqualTo(expected);
        assertThat(Command.run(List.of(
                        ServiceProcess.JAVA,
                        "-cp",
                        "%1$s/classes:%1$s/dependency/*".formatted(folder + "/java/target"),
                        "src/test/resources/generated-client/UseClient.java",
                        api.url().toString(),
                        KEY,
                        trades.toString())))
                .endsWith(expected);
    }

    /** Last, since it starts jobs and streams at random, and drops the tables that it finds. */
    @Test
    @Order(Integer.MAX_VALUE)
    void schemathesisFindsNoServerErrorAndNoReplyOutsideTheSchema() {
        new TableApi(api, "trades")
                .write("sync", "trades", "'symbols': 'AAPL', 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:05'");

        assertThat(
                        Command.run(
                                List.of(
                                        "env",
                                        "--chdir=" + Scratch.folder("schemathesis"),
                                        Path.of(".ci/python").toAbsolutePath().toString(),
                                        "-m",
                                        "schemathesis.cli",
                                        "run",
                                        Path.of("openapi.yaml").toAbsolutePath().toString(),
                                        "--url=" + api.url(),
                                        "--header=Authorization: Bearer " + KEY,
                                        "--seed=" + Long.getLong("seed", 7),
                                        "--max-examples=15",
                                        "--phases=examples,coverage,fuzzing",
                                        "--request-timeout=170",
                                        "--generation-database=none",
                                        "--no-shrink",
                                        "--no-color",
                                        "--checks=not_a_server_error,status_code_conformance,content_type_conformance,response_headers_conformance,response_schema_conformance")))
                .containsPattern("\\d{4} generated");
    }
}
