package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.TimeRange;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KillIT extends PackagedService {
    private static final int KILLS = 20;
    private static final List<String> SYMBOLS = List.of("AAPL", "F", "IBM", "KO", "MSFT");

    @Test
    void twentyKillsLoseAndDoubleNothingAndRepeatNoCommittedWork() throws IOException {
        Random random = new Random(20);
        List<Map<String, Object>> expected = expectedHourBars(SYMBOLS);
        alpaca.settings().latency(Duration.ofMillis(40));
        service.set("tickyard.alpaca.max-in-flight", 4).start();
        List<String> finished = new ArrayList<>();
        int slicesSpared = 0;
        String id = submit();
        for (int kill = 0; kill < KILLS; kill++) {
            // From straight after the 202, through planning and fetching, to while the result is being published.
            long moment = kill % 7 == 0 ? 0 : kill % 7 == 6 ? Long.MAX_VALUE : random.nextInt(40);
            Path result = service.data().resolve("warehouse/results/" + id);
            soon().pollInterval(Duration.ofMillis(1))
                    .until(() -> alpaca.traffic().requests() >= moment || Files.exists(result));
            service.kill();
            Set<String> committed = committedSlices(id);
            slicesSpared += committed.size();
            soon().until(() -> alpaca.traffic().inFlight() == 0);
            alpaca.traffic().clear();

            service.start();

            Api.Job job = service.job(id);
            if (Files.exists(result) || moment == Long.MAX_VALUE || kill == KILLS - 1) {
                job = job.awaitEnd();
            } else {
                soon().until(() -> alpaca.traffic().requests() > 2 || Files.exists(result));
            }
            assertThat(alpaca.traffic().log()).noneMatch(entry -> committed.contains(sliceOf(entry.request())));
            if (!List.of("QUEUED", "RUNNING").contains(job.state())) {
                finished.add(job.succeeded().id());
                id = submit();
            }
        }

        assertThat(slicesSpared).isGreaterThan(KILLS);
        assertThat(finished).hasSizeGreaterThan(2);
        for (String done : finished) {
            assertSameRows(service.job(done).table(), expected);
            soon().until(() -> !Files.exists(service.data().resolve("warehouse/staging/" + done)));
        }
    }

    private String submit() {
        alpaca.traffic().clear();
        return service.api().submit("bars", hourBars(SYMBOLS)).id();
    }

    private static String sliceOf(ReceivedRequest request) {
        return request.parameters().get("timeframe")
                + request.symbols().get(0)
                + request.parameters().get("start");
    }

    private Set<String> committedSlices(String id) throws IOException {
        Path staging = service.data().resolve("warehouse/staging/" + id);
        Set<String> committed = new HashSet<>();
        if (Files.exists(staging.resolve("plan.json"))) {
            for (JsonNode slice :
                    Api.parse(Files.readString(staging.resolve("plan.json"))).findValue("slices")) {
                if (Files.exists(staging.resolve(
                        "slice-%08d.parquet".formatted(slice.get("index").asInt())))) {
                    committed.add("1Hour" + slice.at("/symbols/0").asText()
                            + TimeRange.instant(slice.at("/range/start").asLong()));
                }
            }
        }
        return committed;
    }
}
