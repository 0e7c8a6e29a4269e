package io.tickyard.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.LoggerFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.FileSystemUtils;

class MonitoringTest extends ServiceTest {
    private static final String BARS =
            "{'symbols': ['IBM', 'KO'], 'timeframe': '1Hour', 'start': '2024-03-04', 'end': '2024-03-08'}";
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Test
    void countsAJobAndItsRequestsExactly() {
        Map<String, Double> before = scrape();
        Injection outage = ALPACA.faults().next(2, Fault.serverError(503));

        Api.Job job = API.run("bars", BARS).succeeded();

        Map<String, Double> grown = growthSince(before);
        assertThat(outage.fired()).isEqualTo(2);
        assertThat(job.rows()).isPositive();
        assertThat(grown)
                .containsEntry("tickyard_job_rows_total{type=bars}", (double) job.rows())
                .containsEntry(
                        "tickyard_job_result_bytes_total{type=bars}",
                        job.json().at("/result/bytes").asDouble())
                .containsEntry("tickyard_job_duration_seconds_count{state=SUCCEEDED,type=bars}", 1.0)
                .containsEntry("tickyard_alpaca_requests_total{status=503}", 2.0)
                .containsEntry("tickyard_alpaca_requests_total{status=200}", (double)
                        ALPACA.traffic().count(200))
                .containsEntry("tickyard_alpaca_latency_seconds_count", (double)
                        ALPACA.traffic().requests());
        int succeeded =
                API.get("/jobs?state=SUCCEEDED&limit=1000").json().path("jobs").size();
        await().atMost(PATIENCE)
                .untilAsserted(
                        () -> assertThat(scrape()).containsEntry("tickyard_jobs{state=SUCCEEDED}", (double) succeeded));
    }

    @Test
    void countsAFailureOnceByItsCode() {
        Map<String, Double> before = scrape();
        ALPACA.settings().keys("other", "keys");

        Api.Job job = API.run("bars", BARS);
        job.failedWith("ALPACA_KEYS_REFUSED");
        API.delete(job.path()).expect(204);

        assertThat(growthSince(before))
                .containsEntry("tickyard_job_failures_total{code=ALPACA_KEYS_REFUSED,kind=USER}", 1.0)
                .containsEntry("tickyard_job_duration_seconds_count{state=FAILED,type=bars}", 1.0);
    }

    @Test
    void staysAliveAndReadyWhileAlpacaIsDown() {
        Injection outage = ALPACA.faults().always(Fault.serverError(503));
        Api.Job job = API.submit("bars", BARS);

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(scrape())
                        .containsEntry("tickyard_alpaca_breaker_state{state=open}", 1.0)
                        .containsEntry("tickyard_jobs_paused", 1.0));
        API.get("/actuator/health/liveness").expect(200);
        API.get("/actuator/health/readiness").expect(200);

        outage.clear();
        job.awaitEnd().succeeded();
        assertThat(scrape())
                .containsEntry("tickyard_alpaca_breaker_state{state=closed}", 1.0)
                .containsEntry("tickyard_jobs_paused", 0.0);
    }

    @Test
    void isNotReadyWhileTheWarehouseTakesNoFiles() throws IOException {
        awaitReadiness(200);
        Path folder = DATA.resolve("warehouse/health");
        FileSystemUtils.deleteRecursively(folder);
        Files.createFile(folder);
        try {
            assertAliveButNotReady("warehouse");
        } finally {
            Files.delete(folder);
        }
        awaitReadiness(200);
    }

    @Test
    void isNotReadyWhileTheStoreFailsAndStillAnswersAScrape() {
        awaitReadiness(200);
        JdbcClient sql = SERVICE.getBean(JdbcClient.class);
        sql.sql("ALTER TABLE jobs RENAME TO mislaid").update();
        try {
            assertAliveButNotReady("store");
            await().untilAsserted(() ->
                    assertThat(scrape().get("tickyard_jobs{state=QUEUED}")).isNaN());
        } finally {
            sql.sql("ALTER TABLE mislaid RENAME TO jobs").update();
        }
        awaitReadiness(200);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void putsTheJobsIdInItsLogLinesAndThoseOfItsTasks(CapturedOutput output) {
        Logger sparkTasks = (Logger) LoggerFactory.getLogger("org.apache.spark.executor.Executor");
        Level level = sparkTasks.getLevel();
        sparkTasks.setLevel(Level.INFO);
        try {
            String succeeded = API.run("bars", BARS).succeeded().id();
            ALPACA.settings().keys("other", "keys");
            String failed = API.run("bars", BARS).id();

            assertThat(output.getOut())
                    .contains("[" + succeeded + "] Executor: Running task")
                    .contains("[" + failed + "] JobRun: Failed with ALPACA_KEYS_REFUSED");
        } finally {
            sparkTasks.setLevel(level);
        }
    }

    private static void assertAliveButNotReady(String component) {
        Api.Reply readiness = awaitReadiness(503);
        assertThat(readiness.json().at("/components/" + component + "/status").asText())
                .isEqualTo("DOWN");
        assertThat(scrape())
                .containsEntry("tickyard_health{component=" + component + "}", 0.0)
                .containsEntry("tickyard_health{component=spark}", 1.0);
        API.get("/actuator/health/liveness").expect(200);
    }

    private static Api.Reply awaitReadiness(int status) {
        return await().atMost(PATIENCE)
                .until(() -> API.get("/actuator/health/readiness"), reply -> reply.status() == status);
    }

    /** Each series, written without quotes, and its value. */
    private static Map<String, Double> scrape() {
        return API.get("/actuator/prometheus")
                .expect(200)
                .text()
                .lines()
                .filter(line -> line.startsWith("tickyard_"))
                .map(line -> line.replace("\"", "").split(" "))
                .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
    }

    /** Only of the series that were there before, as Prometheus would see it. */
    private static Map<String, Double> growthSince(Map<String, Double> before) {
        Map<String, Double> after = scrape();
        return before.keySet().stream()
                .filter(after::containsKey)
                .collect(Collectors.toMap(series -> series, series -> after.get(series) - before.get(series)));
    }
}
