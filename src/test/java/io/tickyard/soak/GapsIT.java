package io.tickyard.soak;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.expectedBars;
import static io.tickyard.testing.Tampering.requestsFor;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.Injection;
import io.tickyard.testing.Api;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How often a gap is asked for shows only on a moving clock. */
class GapsIT {
    private static final String READ = "/data/bars?symbols=AAPL&timeframe=1Day&start=2024-02-05&end=2024-02-09";

    @Test
    void aGapIsAskedForAtGrowingIntervalsAndToldOfUntilItsDayComes() throws IOException {
        Instant first = Instant.parse("2024-03-01T15:00:00Z");
        try (Site site = new Site(first)) {
            Injection lost = Tampering.drop(
                    site.alpaca,
                    requestsFor("1Day")
                            .and(request ->
                                    request.parameter("start").orElseThrow().startsWith("2024-02-0")),
                    "2024-02-07");
            site.service.start();
            assertThat(site.api().get(READ).warningCodes()).containsExactly("SESSIONS_MISSING");
            List<Integer> asked = new ArrayList<>();
            for (int day = 0; day < 16; day++) {
                site.time.advanceTo(first.plusSeconds(3600).plus(Duration.ofDays(day)));
                int before = lost.fired();
                assertThat(site.api().get(READ).warningCodes())
                        .as("day %d", day)
                        .containsExactly("SESSIONS_MISSING");
                if (lost.fired() > before) {
                    asked.add(day);
                }
            }
            assertThat(asked).containsExactly(0, 1, 2, 4, 8);

            lost.clear();
            site.time.advanceTo(first.plus(Duration.ofDays(16)));
            Api.Reply whole = site.api().get(READ);
            assertThat(whole.warningCodes()).isEmpty();
            assertSameRows(whole.rows(), expectedBars(site.alpaca, "1Day", "AAPL", "2024-02-05", "2024-02-09"));
        }
    }
}
