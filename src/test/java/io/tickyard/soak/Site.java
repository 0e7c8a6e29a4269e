package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.ServiceProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** The packaged service, the simulator, and the clock that they share. */
final class Site implements AutoCloseable {
    final AlpacaSimulator alpaca = AlpacaSimulator.start();
    final ServiceProcess service = new ServiceProcess(alpaca.url());
    final SimulatedTime time;

    Site(Instant start) throws IOException {
        time = new SimulatedTime(start);
        alpaca.settings().clock(time.withZone(ZoneOffset.UTC));
        // What the service waits out takes real time, so it is told to wait little.
        service.environment(time.environment())
                .set("tickyard.alpaca.retries", 3)
                // A jump of the clock must not close a connection that the test is about to use.
                .set("server.tomcat.keep-alive-timeout", "-1")
                .set("tickyard.alpaca.outage-timeout", "0s")
                .set("tickyard.scheduler.retries", 1)
                .set("tickyard.upkeep.interval", "1s")
                .set("tickyard.jobs.sweep-interval", "2s");
    }

    static ConditionFactory soon() {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .pollInSameThread();
    }

    Api api() {
        return service.api();
    }

    /** Waits until the table's schedule has ended a run that began at {@code due} or later, and returns that run's jobs. */
    List<Api.Job> awaitRun(Kept table, Instant due) {
        ScheduleApi schedule = new ScheduleApi(api(), table.label());
        List<Api.Job> jobs = soon().until(
                        () -> {
                            JsonNode run = schedule.describe().at("/runs/0");
                            if (run.path("state").asText().equals("retrying")) {
                                time.advanceTo(Instant.parse(run.path("retryAt").asText()));
                            }
                            return !run.hasNonNull("endedAt")
                                            || Instant.parse(run.path("endedAt").asText())
                                                    .isBefore(due)
                                    ? List.<Api.Job>of()
                                    : run.path("jobs")
                                            .valueStream()
                                            .map(id -> service.job(id.asText()))
                                            .toList();
                        },
                        ended -> !ended.isEmpty() && isSince(ended.get(0).json(), due));
        assertThat(api().get("/jobs?limit=3&type=bars&schedule=" + table.label())
                        .json()
                        .path("jobs"))
                .as("the syncs of one night")
                .filteredOn(job -> isSince(job, due))
                .hasSize(1);
        return jobs;
    }

    private static boolean isSince(JsonNode job, Instant time) {
        return !Instant.parse(job.path("createdAt").asText()).isBefore(time);
    }

    void requireNoErrorLogged() {
        assertThat(service.log().lines().filter(line -> line.contains(" ERROR ")))
                .as("errors in the log")
                .isEmpty();
    }

    /** Linux shows the names of Java's threads. */
    boolean hasThread(String name) {
        return Stream.of(new File("/proc/" + service.pid() + "/task").listFiles())
                .anyMatch(task -> {
                    try {
                        return Files.readString(task.toPath().resolve("comm")).startsWith(name);
                    } catch (IOException ended) {
                        return false;
                    }
                });
    }

    @Override
    public void close() {
        service.close();
        alpaca.close();
    }
}
