package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FaultsTest extends SimulatorFixture {
    /** A broken reply is made on one thread and sent on another, in no fixed order. */
    private static final int RACES = 50;

    @Test
    void faultsStrikeOnScheduleAndOnlyWhereTheyMatch() throws Exception {
        Injection first = simulator.faults().next(1, Fault.serverError(502));
        Injection later = simulator.faults().every(2, Fault.tooManyRequests(), ReceivedRequest::hasPageToken);
        get(TRADES);
        String second = following(TRADES, json(TRADES));
        get(second);
        get(second);
        later.clear();
        get(second);
        get(second);

        assertThat(simulator.traffic().log())
                .extracting(LoggedRequest::status)
                .containsExactly(502, 200, 200, 429, 200, 200);
        assertThat(List.of(first.fired(), later.fired())).containsExactly(1, 1);
    }

    @RepeatedTest(RACES)
    @Timeout(30)
    void brokenTransfersFailTheRead() {
        for (Fault fault : List.of(Fault.connectionReset(), Fault.truncatedBody(), Fault.badGzip())) {
            Injection injection = simulator.faults().always(fault);
            assertThatThrownBy(() -> gunzip(TRADES), "%s", fault).isInstanceOf(IOException.class);
            assertThat(injection.fired()).isPositive();
            injection.clear();
        }
    }

    @RepeatedTest(RACES)
    void aStalledBodyStaysInFlightUntilTheClientLeaves() throws Exception {
        simulator.faults().next(1, Fault.stalledBody());
        try (var body = CLIENT.send(request(TRADES).build(), BodyHandlers.ofInputStream())
                .body()) {
            assertThat(body.read()).isEqualTo('{');
            assertThat(simulator.traffic().inFlight()).isOne();
        }
        await().pollInterval(Duration.ofMillis(1))
                .until(() -> simulator.traffic().inFlight() == 0);
    }

    @Test
    void aHoldKeepsOnlyItsOwnRepliesBack() throws Exception {
        String second = following(TRADES, json(TRADES));
        Hold hold = simulator.faults().hold(ReceivedRequest::hasPageToken);

        var held = CLIENT.sendAsync(request(second).build(), BodyHandlers.ofString());
        await().until(() -> hold.waiting() == 1);

        assertThat(get(TRADES).statusCode()).isEqualTo(200);
        assertThat(held).isNotDone();
        hold.close();
        assertThat(held.get().body()).isEqualTo(get(second).body());
    }

    @Test
    void cannedRepliesCarryTheirHeadersAndBodies() throws Exception {
        URI elsewhere = simulator.url().resolve("/elsewhere");
        Stream.of(
                        Fault.tooManyRequests(Duration.ofMillis(1500)),
                        Fault.redirect(elsewhere),
                        Fault.notJson(),
                        Fault.missingDataKey(),
                        Fault.reply(418, "tea"))
                .forEach(fault -> simulator.faults().next(1, fault));

        assertThat(get(TRADES).headers().map())
                .containsEntry("Retry-After", List.of("2"))
                .containsEntry("X-RateLimit-Remaining", List.of("0"));
        assertThat(get(TRADES).headers().firstValue("Location")).contains(elsewhere.toString());
        assertThat(get(TRADES).body()).startsWith("<html>");
        assertThat(json(TRADES).has("trades")).isFalse();
        assertThat(get(TRADES).body()).isEqualTo("tea");
    }

    @Test
    void emptyPagesLoseNothing() throws Exception {
        simulator.settings().tradesPerDay("IBM", 200);
        simulator.faults().next(2, Fault.emptyPage());
        Injection later = simulator.faults().every(2, Fault.emptyPage());

        assertThat(readAll(Route.STOCK_TRADES, "symbols=IBM&limit=50" + DAY).get("IBM"))
                .isEqualTo(expected(Route.STOCK_TRADES, Map.of(), "IBM"));
        assertThat(later.fired()).isEqualTo(3);
    }

    @Test
    void aRepeatingTokenLeadsBackToItself() throws Exception {
        simulator.faults().next(1, Fault.repeatingToken());
        JsonNode page = json(TRADES);

        assertThat(json(following(TRADES, page))).isEqualTo(page);
    }
}
