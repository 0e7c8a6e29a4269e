package io.tickyard.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.tickyard.deployment.Release;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A real Prometheus scrapes the service, with the rules and the dashboard as the chart renders them. */
class PrometheusIT {
    private static final String KEY = "key-for-prometheus";
    private static final String BARS =
            "{'symbols': 'IBM', 'timeframe': '1Min', 'start': '2024-03-04', 'end': '2024-03-04'}";
    private static final Pattern SELECTOR = Pattern.compile("\\w+\\{[^}]*}");
    private static final Release RELEASE = Release.of(
            "monitoring: {serviceMonitor: {enabled: true}, alerts: {enabled: true}, dashboard: {enabled: true}}");
    private static final JsonNode RULES = RELEASE.get("PrometheusRule").path("spec");

    private static final Receiver RECEIVER = new Receiver();

    private static AlpacaSimulator alpaca;
    private static ServiceProcess service;
    private static Command server;
    private static Api prometheus;

    @BeforeAll
    static void scrapeAServiceAtWork() throws IOException {
        alpaca = AlpacaSimulator.start();
        service = new ServiceProcess(alpaca.url())
                .set("tickyard.api-keys", KEY)
                .set("tickyard.webhooks.ops.url", RECEIVER.url("ops"))
                .start();
        service.api().get("/actuator/prometheus").expect(401);
        Api api = service.api().with("Authorization", "Bearer " + KEY);
        api.get("/jobs").expect(200);
        startPrometheus();
        await().atMost(Duration.ofMinutes(2))
                .ignoreExceptions()
                .until(() -> !query("tickyard_health{component='spark'} == 1").isEmpty());

        alpaca.faults().next(1, Fault.serverError(503));
        api.run("bars", BARS).succeeded();
        ScheduleApi schedule = new ScheduleApi(api, "nightly");
        String sync = new TableApi(api, "daily").body("sync", "'symbols': 'IBM', 'timeframe': '1Day', 'start': '-10d'");
        schedule.put(ScheduleApi.RARELY, ScheduleApi.step("bars", sync), "'notify': ['ops']")
                .expect(201);
        schedule.run();
        schedule.until("succeeded");
        alpaca.settings().keys("other", "keys");
        api.run("bars", BARS).failedWith("ALPACA_KEYS_REFUSED");
        api.post("/streams", "{'source': {'type': 'generator'}, 'outputMode': 'kafka-only'}")
                .expect(201);
    }

    /** The job and the namespace are those that the Prometheus Operator would give. */
    private static void startPrometheus() throws IOException {
        Path folder = Scratch.folder("prometheus");
        new YAMLMapper().writeValue(folder.resolve("rules.yaml").toFile(), RULES);
        Path settings = Files.writeString(folder.resolve("prometheus.yaml"), """
                global: {scrape_interval: 2s, evaluation_interval: 1s}
                rule_files: [rules.yaml]
                scrape_configs:
                  - job_name: %s
                    metrics_path: %s
                    authorization: {credentials: %s}
                    static_configs: [{targets: ["%s"], labels: {namespace: %s}}]
                """.formatted(
                RELEASE.get("Service").at("/metadata/name").asText(),
                RELEASE.get("ServiceMonitor").at("/spec/endpoints/0/path").asText(),
                KEY,
                service.api().url().getAuthority(),
                Release.NAMESPACE));
        String address = "127.0.0.1:" + Command.freePort();
        server = new Command(List.of(
                "prometheus",
                "--config.file=" + settings,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address));
        prometheus = new Api(URI.create("http://" + address));
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {server, service, alpaca, RECEIVER}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @Test
    void everyDashboardQueryGivesNumbers() {
        JsonNode dashboard = Api.parse(RELEASE.get("ConfigMap", Release.NAME + "-dashboard")
                .at("/data/tickyard.json")
                .asText());
        List<String> queries = dashboard.findValuesAsText("expr");
        assertThat(queries).hasSizeGreaterThanOrEqualTo(dashboard.path("panels").size());

        for (String written : queries) {
            String query = written.replace("$job", Release.NAME)
                    .replace("$namespace", Release.NAMESPACE)
                    .replace("$__rate_interval", "10m");
            eventually(() -> assertThat(query(query))
                    .as(query)
                    .isNotEmpty()
                    .allSatisfy(
                            series -> assertThat(series.at("/value/1").asText()).matches("[0-9.e+-]+")));
        }
        for (JsonNode variable : dashboard.at("/templating/list")) {
            if (variable.path("type").asText().equals("query")) {
                String[] words = variable.path("query").asText().split("[(), ]+", -1);
                assertThat(query(words[1]).findValuesAsText(words[2])).isNotEmpty();
            }
        }
    }

    /** A rule on a misspelt metric or label evaluates without complaint, and never fires. */
    @Test
    void everyRuleEvaluatesOnSeriesThatExist() {
        List<String> expressions = RULES.findValuesAsText("expr");
        eventually(() -> assertThat(prometheus.get("/api/v1/rules").json().findValuesAsText("health"))
                .hasSameSizeAs(expressions)
                .containsOnly("ok"));

        for (String expression : expressions) {
            assertThat(SELECTOR.matcher(expression).results().map(MatchResult::group))
                    .isNotEmpty()
                    .allSatisfy(selector -> eventually(
                            () -> assertThat(query(selector)).as(selector).isNotEmpty()));
        }
    }

    @Test
    void onlyTheRefusedKeysRaiseAnAlert() {
        eventually(() -> assertThat(query("ALERTS{alertstate='firing'}").findValuesAsText("alertname"))
                .containsExactly("TickyardAlpacaKeysRefused"));
    }

    @Test
    void everyAlertFiresPastItsThresholdAndNotBefore() throws IOException {
        Path cases = Path.of("src/test/resources/monitoring/alerts-test.yaml");

        Command.run(List.of("promtool", "test", "rules", cases.toString()));

        assertThat(Files.readString(cases)).contains(RULES.findValuesAsText("alert"));
    }

    private static JsonNode query(String query) {
        return prometheus
                .get("/api/v1/query?query=" + URLEncoder.encode(query, UTF_8))
                .expect(200)
                .json()
                .at("/data/result");
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().pollDelay(Duration.ZERO).atMost(Duration.ofSeconds(60)).untilAsserted(assertion);
    }
}
