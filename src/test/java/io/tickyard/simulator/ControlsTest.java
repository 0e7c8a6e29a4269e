package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlsTest extends SimulatorFixture {
    @ParameterizedTest
    @CsvSource({"TOKEN_BUCKET, 200", "FIXED_WINDOW, 429"})
    void rateLimitsRenewByTheClock(RateLimit.Model model, int halfwayStatus) throws Exception {
        simulator
                .settings()
                .rateLimit(new RateLimit(model, 2, Duration.ofMinutes(1)))
                .clock(Clock.fixed(START, ZoneOffset.UTC));
        assertThat(get(TRADES).headers().firstValue("X-RateLimit-Remaining")).contains("1");
        assertThat(get(TRADES).headers().firstValueAsLong("X-RateLimit-Reset")).hasValue(START.getEpochSecond() + 60);
        assertThat(get(TRADES).headers().firstValue("X-RateLimit-Limit")).isEmpty();
        assertThat(simulator.traffic().count(429)).isOne();

        simulator.settings().clock(Clock.fixed(START.plusSeconds(30), ZoneOffset.UTC));
        assertThat(get(TRADES).statusCode()).isEqualTo(halfwayStatus);
        simulator.settings().clock(Clock.fixed(START.plusSeconds(60), ZoneOffset.UTC));
        assertThat(get(TRADES).statusCode()).isEqualTo(200);
    }

    @Test
    void latencyHoldsNoThread() {
        simulator.settings().latency(Duration.ofMinutes(1));
        var replies = IntStream.range(0, 120)
                .mapToObj(i -> CLIENT.sendAsync(request(TRADES).build(), BodyHandlers.discarding()))
                .toList();

        await().until(() -> simulator.traffic().count(200) == 120);
        assertThat(simulator.traffic().peakInFlight()).isEqualTo(120);
        replies.forEach(reply -> reply.cancel(true));
        await().until(() -> simulator.traffic().inFlight() == 0);
    }

    @Test
    void aConnectionStillListensAfterAReplyThatNeedsNoWork() throws Exception {
        for (int round = 0; round < 300; round++) {
            assertThat(get(TRADES).statusCode()).isEqualTo(200);
            assertThat(send(anonymous("/simulator/stats").DELETE()).statusCode())
                    .isEqualTo(200);
            assertThat(send(anonymous(TRADES)).statusCode()).isEqualTo(401);
            assertThat(json("/simulator/stats").get("requests").asInt()).isOne();
        }
    }

    @Test
    void cachedPagesLastUntilTheDataChanges() throws Exception {
        simulator.settings().pageCache(1 << 20);
        String page = get(TRADES).body();
        assertThat(List.of(gunzip(TRADES), gunzip(TRADES))).containsOnly(page);
        simulator.settings().seed(2);

        assertThat(gunzip(TRADES)).isNotEqualTo(page);
        assertThat(json("/simulator/stats").get("cacheHits").asInt()).isOne();
    }

    @Test
    void anotherProcessCanChangeSettingsAndResetCounts() throws Exception {
        send(anonymous("/simulator/settings?plan=free&rate-limit=200&latency=5ms")
                .PUT(BodyPublishers.noBody()));
        assertThat(send(anonymous("/simulator/settings?plan=top&latency=soon").PUT(BodyPublishers.noBody()))
                        .statusCode())
                .isEqualTo(400);
        assertThat(simulator.settings().plan()).isEqualTo(Plan.FREE);
        assertThat(simulator.settings().rateLimit()).isEqualTo(RateLimit.tokenBucket(200, Duration.ofMinutes(1)));

        simulator.traffic().logLimit(0);
        get(TRADES);
        assertThat(simulator.traffic().log()).isEmpty();
        assertThat(send(anonymous("/simulator/stats").DELETE()).body()).contains("\"rows\":50");
        assertThat(json("/simulator/stats").get("requests").asInt()).isZero();
    }

    @Test
    void flagsConfigureASimulator() {
        try (AlpacaSimulator other =
                SimulatorMain.start(List.of("--port", "0", "--latency=2s", "--trades", "A=7,B=0"))) {
            assertThat(other.settings().latency()).hasSeconds(2);
            assertThat(other.expected(Route.STOCK_TRADES, Map.of(), List.of("A", "B"), START, END))
                    .hasSize(7);
        }
        assertThatThrownBy(() -> SimulatorMain.start(List.of("--speed", "9"))).hasMessage("unknown setting: speed");
    }
}
