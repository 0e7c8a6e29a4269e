package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.streams.kafka.Broker;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Streams through dropped sockets, a broker's restart and SIGKILL, audited against the source afterwards. */
class StreamFaultsIT {
    private final AlpacaSimulator alpaca = AlpacaSimulator.start();
    private final ServiceProcess service = new ServiceProcess(alpaca.url());

    @AfterEach
    void stop() {
        service.close();
        alpaca.close();
    }

    @Test
    void theTableEqualsWhatWasTradedThroughADropASilenceABrokerRestartAndAKill() throws IOException {
        alpaca.settings()
                .neverClosesFrom(LocalDate.EPOCH)
                .tradesPerDay("AAPL", 8_000_000)
                .tradesPerDay("IBM", 2_000_000);
        List<String> symbols = List.of("AAPL", "IBM");
        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        Path kafka = Scratch.folder("kafka");
        Broker broker = new Broker(kafka, 0);
        try {
            service.set("tickyard.kafka.bootstrap-servers", broker.address())
                    .set("tickyard.kafka.properties.client.id", "passed-through")
                    .set("tickyard.alpaca.stream-silence", "5s")
                    .start();
            TestStream stream = TestStream.start(service.api(), """
                    {'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': ['AAPL', 'IBM'], 'channels': ['trades', 'bars']},
                     'trigger': '1s', 'partitions': 2}""");
            stream.untilRows(1);
            Instant running = Instant.now();

            alpaca.sockets().refuseNext(2, 406);
            alpaca.sockets().drop();
            stream.untilGapsSettle(1);
            alpaca.sockets().silence();
            stream.untilGapsSettle(2);

            broker.close();
            alpaca.sockets().drop();
            broker = new Broker(kafka, 0);
            stream.untilGapsSettle(3);
            awaitEventsOfNow(stream);

            service.kill();
            stream = new TestStream(service.start().api(), stream.id());
            stream.untilGapsSettle(4);
            Instant stopping = awaitEventsOfNow(stream);
            JsonNode end = stream.stop();

            assertThat(alpaca.sockets().refused()).isGreaterThanOrEqualTo(2);
            assertThat(end.path("gaps").findValuesAsText("state")).containsOnly("FILLED");
            assertThat(end.path("warnings")).isEmpty();
            assertThat(end.at("/progress/duplicates").asLong()).isPositive();
            List<Map<String, Object>> trades =
                    stream.assertHoldsAll("$table", alpaca, Route.STOCK_TRADES, Map.of(), symbols);
            assertThat(trades).anyMatch(trade -> ((Instant) trade.get("time")).isBefore(running));
            assertThat(end.at("/progress/rowsByKind/trades").asInt()).isEqualTo(trades.size());
            assertThat(stream.read("flattenedTopic").stream()
                            .map(trade -> Api.parse(trade.value()).path("i").asLong())
                            .sorted()
                            .toList())
                    .isEqualTo(trades.stream()
                            .map(trade -> trade.get("id"))
                            .sorted()
                            .toList());
            assertThat(stream.query("SELECT * FROM $table_bars"))
                    .doesNotHaveDuplicates()
                    .containsAll(Expected.between(
                            alpaca,
                            Route.STOCK_BARS,
                            Map.of("timeframe", "1Min"),
                            symbols,
                            running.minusSeconds(60),
                            stopping.minusSeconds(60)));
        } finally {
            service.close();
            broker.close();
        }
    }

    private static Instant awaitEventsOfNow(TestStream stream) {
        Instant now = Instant.now();
        stream.until(
                its -> Instant.parse(its.at("/progress/lastEventAt").asText()).isAfter(now));
        return now;
    }
}
