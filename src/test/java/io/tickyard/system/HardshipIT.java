package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.testing.Api;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class HardshipIT extends PackagedService {
    private static final List<String> SYMBOLS = List.of("AAPL", "IBM");

    @Test
    void anOutageOfMinutesFillsTheQueueAndLosesNothing() {
        alpaca.settings().latency(Duration.ofMillis(200));
        Api api = service.set("tickyard.jobs.max-running", 1)
                .set("tickyard.jobs.max-queued", 1)
                .set("tickyard.jobs.result-ttl", "20s")
                .set("tickyard.jobs.sweep-interval", "1s")
                .start()
                .api();
        Api.Job old = api.run("bars", SMALL).succeeded();
        Injection outage = alpaca.faults()
                .always(Fault.serverError(503), request -> alpaca.traffic().requests() > 8);
        Api.Job running = api.submit("bars", hourBars(SYMBOLS));
        Api.Job queued = api.submit("bars", hourBars(SYMBOLS));

        Api.Reply refused = api.post("/jobs/bars", hourBars(SYMBOLS));
        refused.problem(429, "QUEUE_FULL");
        assertThat(refused.header("Retry-After")).containsOnlyDigits();
        soon().until(() -> running.poll().json().path("progress").has("waiting"));
        soon().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofSeconds(1))
                .during(Duration.ofMinutes(2))
                .until(() -> running.poll().state().equals("RUNNING"));
        assertThat(outage.fired()).isBetween(10, 60);
        outage.clear();

        assertSameRows(running.awaitEnd().succeeded().table(), expectedHourBars(SYMBOLS));
        queued.awaitEnd().succeeded();
        old.get("result").problem(410, "RESULT_EXPIRED");
        assertThat(old.poll().state()).isEqualTo("SUCCEEDED");
        assertThat(service.data().resolve("warehouse/results/" + old.id())).doesNotExist();
    }
}
