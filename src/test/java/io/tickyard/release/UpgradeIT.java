package io.tickyard.release;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.streams.TestStream;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.SetUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each release stores what it can and is killed. Today's jar must carry on, and offer all that the release did. */
class UpgradeIT {
    private static final String BOTH = "AAPL,MSFT";
    private static final List<String> FORMATS = List.of("parquet", "arrow", "csv", "jsonl");
    private static final List<String> ADJUSTMENTS = List.of("raw", "all");
    private static final String HOURS = bars("1Hour", BOTH, "2024-01-01", "2024-06-30");
    private static final String QUARTER = bars("1Day", BOTH, "2024-01-01", "2024-03-31");

    private final AlpacaSimulator alpaca = AlpacaSimulator.start();
    private final ServiceProcess service = new ServiceProcess(alpaca.url());
    private final RoutineWork routine = new RoutineWork(alpaca, service);
    private final Map<String, byte[]> replies = new LinkedHashMap<>();
    private final Map<String, String> killed = new HashMap<>();
    private Set<String> offered;
    private List<ReceivedRequest> resumption;
    private String stream;
    private long streamed;

    @ParameterizedTest
    @MethodSource("io.tickyard.release.ReleasedBuild#all")
    void todaysJarCarriesOnFrom(ReleasedBuild release) throws IOException {
        storeWithTheReleaseThenStartTodaysJar(release);

        assertAll(
                this::jobsResultsAndSnapshotsAreWhatTheyWere,
                this::killedJobsFinishFromWhatTheyHadStaged,
                this::tablesOpenAtEverySnapshotAndASyncFetchesNothingThatTheyHeld,
                this::noRouteParameterFieldOrMetricHasGone,
                this::theStreamCarriesOnFromItsCheckpoint,
                this::aSplitRefetchesTheOldRowsAsTheirOwnSecurity);
        if (!release.isFirst()) {
            routine.carriesOn(release);
        }
    }

    private void storeWithTheReleaseThenStartTodaysJar(ReleasedBuild release) throws IOException {
        alpaca.listings()
                .dividend("AAPL", 0.25, LocalDate.parse("2024-02-09"))
                .split("MSFT", 1, 2, LocalDate.parse("2024-05-06"));
        service.jar(release.jar()).start();
        storeResults();
        storeTables();
        if (!release.isFirst()) {
            routine.store(this::remember);
        }
        TestStream running = TestStream.start(
                service.api(),
                "{'source': {'type': 'generator', 'batchSize': 100, 'interval': '100ms'}, 'trigger': '500ms'}");
        running.untilRows(500);
        stream = running.id();
        offered = HttpSurface.routes(service.api());
        offered.addAll(HttpSurface.metrics(service.api()));
        killHalfWay(running);
        routine.acceptNotices();

        // Many an upgrade is also a move.
        Path moved = Files.move(service.data(), Scratch.folder("upgraded").resolve("data"));
        assertThat(filesIn(moved.resolve("checkpoints").resolve(stream))).isNotEmpty();
        service.jar(ServiceProcess.JAR).set("tickyard.data-dir", moved).start();
        killed.values().forEach(id -> service.job(id).awaitEnd());
        resumption = asked().toList();
    }

    @AfterEach
    void stop() {
        service.close();
        routine.close();
        alpaca.close();
    }

    private void storeResults() {
        for (String format : FORMATS) {
            Api.Job job = service.api()
                    .run("bars", "{" + QUARTER + ", 'output': {'format': '" + format + "'}}")
                    .succeeded();
            Stream.of("", "/result", "/files", "/symbols", "/result?format=csv")
                    .forEach(route -> remember(job.path() + route));
        }
    }

    private void storeTables() {
        for (String adjustment : ADJUSTMENTS) {
            TableApi table = table(adjustment);
            table.write("sync", "bars", adjusted(bars("1Day", BOTH, "2024-02-01", "2024-02-29"), adjustment));
            table.write("sync", "bars", adjusted(QUARTER, adjustment));
            table.maintain("'operation': 'compact'");
            assertThat(table.snapshots()).hasSize(3);
            remember(table.path() + "/snapshots");
        }
    }

    private void remember(String path) {
        replies.put(path, service.api().get(path).expect(200).bytes());
    }

    /** Both jobs have staged all of AAPL, and wait for MSFT. */
    private void killHalfWay(TestStream running) {
        Injection stall = alpaca.faults()
                .always(
                        Fault.stalledBody(),
                        request -> isOfHours(request) && request.symbols().contains("MSFT"));
        killed.put("files", service.api().submit("bars", "{" + HOURS + "}").id());
        killed.put(
                "table",
                service.api().submit("bars", table("hours").body("sync", HOURS)).id());
        await().atMost(Duration.ofSeconds(25))
                .until(() -> killed.values().stream().allMatch(this::hasStagedApple));
        streamed = running.rows();
        service.kill();
        assertThat(stall.fired()).isPositive();
        stall.clear();
        await().until(() -> alpaca.traffic().inFlight() == 0);
        alpaca.traffic().clear();
    }

    private boolean hasStagedApple(String job) {
        Path staging = service.data().resolve("warehouse/staging/" + job);
        return filesIn(staging).stream()
                .filter(file -> file.toString().endsWith("plan.json"))
                .anyMatch(plan -> Api.parse(contentOf(plan.toFile()))
                        .findValue("slices")
                        .valueStream()
                        .filter(slice -> slice.path("symbols").toString().equals("[\"AAPL\"]"))
                        .allMatch(slice -> Files.exists(staging.resolve("slice-%08d.parquet"
                                .formatted(slice.path("index").asInt())))));
    }

    private void jobsResultsAndSnapshotsAreWhatTheyWere() {
        replies.forEach((path, before) -> {
            Api.Reply now = service.api().get(path).expect(200);
            if (now.header("Content-Type").startsWith("application/json")) {
                assertHasAllOf(path, now.json(), Api.parse(new String(before, UTF_8)));
            } else {
                assertThat(now.bytes()).as(path).isEqualTo(before);
            }
        });
    }

    /** A later release may add fields. */
    static void assertHasAllOf(String place, JsonNode now, JsonNode before) {
        if (before.isObject()) {
            before.forEachEntry((name, value) -> assertHasAllOf(place + "." + name, now.path(name), value));
        } else if (before.isArray() && before.size() == now.size()) {
            IntStream.range(0, before.size()).forEach(i -> assertHasAllOf(place + "." + i, now.get(i), before.get(i)));
        } else {
            assertThat(now).as(place).isEqualTo(before);
        }
    }

    private void tablesOpenAtEverySnapshotAndASyncFetchesNothingThatTheyHeld() {
        for (String adjustment : ADJUSTMENTS) {
            TableApi table = table(adjustment);
            table.snapshots()
                    .forEach(snapshot -> assertThat(TableApi.query(
                                            service.api(),
                                            "SELECT * FROM " + table.name() + " VERSION AS OF "
                                                    + snapshot.path("snapshotId")
                                                            .asText())
                                    .succeeded()
                                    .rows())
                            .isEqualTo(snapshot.path("rows").asLong()));
            alpaca.traffic().clear();

            table.write("sync", "bars", adjusted(QUARTER, adjustment));
            assertThat(asked())
                    .as(adjustment)
                    .allMatch(request -> Tampering.confirmsNames(request)
                            || (adjustment.equals("all")
                                    && (request.path().endsWith("corporate-actions") || isForOneBar(request))));

            assertSameRows(table.rows(), expected("1Day", adjustment, "2024-03-31"));
        }
    }

    private void killedJobsFinishFromWhatTheyHadStaged() {
        List<Map<String, Object>> expected = expected("1Hour", "raw", "2024-06-30");

        assertSameRows(service.job(killed.get("files")).succeeded().table(), expected);
        assertThat(service.job(killed.get("table")).succeeded().warningCodes()).isEmpty();
        assertSameRows(table("hours").rows(), expected);
        assertThat(resumption)
                .filteredOn(UpgradeIT::isOfHours)
                .isNotEmpty()
                .allMatch(request -> request.symbols().contains("MSFT"));
    }

    private void theStreamCarriesOnFromItsCheckpoint() {
        TestStream resumed = new TestStream(service.api(), stream);
        resumed.untilRows(streamed + 2000);

        long total = resumed.stop().at("/progress/rows").asLong();

        assertThat(resumed.query("SELECT count(*) AS n, count(DISTINCT id) AS ids, max(id) AS last FROM $table"))
                .containsExactly(Map.of("n", total, "ids", total, "last", total));
    }

    private void noRouteParameterFieldOrMetricHasGone() {
        new TestStream(service.api(), stream).untilRows(streamed + 500);
        Set<String> today = HttpSurface.routes(service.api());
        today.addAll(HttpSurface.metrics(service.api()));

        assertThat(offered)
                .contains(
                        "route post /jobs/bars query dryRun",
                        "route post /jobs/bars takes application/json $.output.table",
                        "metric tickyard_health by component");
        assertThat(SetUtils.difference(offered, today)).isEmpty();
    }

    private void aSplitRefetchesTheOldRowsAsTheirOwnSecurity() {
        alpaca.listings().split("AAPL", 1, 4, LocalDate.parse("2024-09-03"));

        assertThat(table("all").write("sync", "bars", adjusted(QUARTER, "all")).rows())
                .isEqualTo(61);

        assertSameRows(table("all").rows(), expected("1Day", "all", "2024-03-31"));
    }

    @ParameterizedTest
    @MethodSource("io.tickyard.release.ReleasedBuild#all")
    void noSettingCodeConnectorOptionOrOfferedClassHasGone(ReleasedBuild release) throws Exception {
        Set<String> released = JarSurface.of(release.jar());
        String docs = release.docs();
        released.removeIf(
                line -> line.startsWith("code ") && !docs.contains("`" + line.substring("code ".length()) + "`"));
        // Any text in capitals is taken for a code. This one was a type of SQL, in the schema of candles.
        released.remove("code BIGINT");

        assertThat(released)
                .contains(
                        "setting tickyard.jobs.result-ttl",
                        "setting tickyard.tables.settle-time",
                        "setting tickyard.api-keys",
                        "setting tickyard.warm-up",
                        "error STORAGE_FULL INTERNAL 507",
                        "code ROWS_OVERLAP",
                        "option page_limit of Alpaca_Stocks_Bars",
                        "column vwap DOUBLE of Alpaca_Stocks_Bars",
                        "member public static void io.tickyard.Tickyard.main(java.lang.String[])");
        assertThat(SetUtils.difference(released, JarSurface.of(ServiceProcess.JAR)))
                .isEmpty();
    }

    private TableApi table(String name) {
        return new TableApi(service.api(), "bars_" + name);
    }

    private static String adjusted(String fields, String adjustment) {
        return fields + ", 'adjustment': '" + adjustment + "'";
    }

    /** That is how a sync checks the basis of adjusted prices. */
    private static boolean isForOneBar(ReceivedRequest request) {
        return request.parameter("start").equals(request.parameter("end"));
    }

    private static boolean isOfHours(ReceivedRequest request) {
        return "1Hour".equals(request.parameters().get("timeframe"));
    }

    private Stream<ReceivedRequest> asked() {
        return alpaca.traffic().log().stream().map(LoggedRequest::request);
    }

    private List<Map<String, Object>> expected(String timeframe, String adjustment, String end) {
        return Expected.days(
                alpaca,
                Route.STOCK_BARS,
                Map.of("timeframe", timeframe, "adjustment", adjustment),
                List.of(BOTH.split(",")),
                "2024-01-01",
                end);
    }
}
