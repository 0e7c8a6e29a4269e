package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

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

    @Test
    void rowsStayWholeThroughKillsAroundACommitAndALostCheckpoint() throws Exception {
        service.set("tickyard.streams.tidy-interval", "3s")
                .set("tickyard.streams.snapshot-retention", "5s")
                .start();
        String source =
                "{'source': {'type': 'generator', 'batchSize': 100, 'interval': '100ms'}, 'trigger': '500ms', 'partitions': 2, 'outputMode': '%s'}";
        TestStream both = TestStream.start(service.api(), source.formatted("both"));
        TestStream topicOnly = TestStream.start(service.api(), source.formatted("kafka-only"));
        alpaca.settings().tradesPerDay("IBM", 5000);
        Api.Job job = service.api()
                .run("trades", "{'symbols': ['IBM'], 'start': '2024-03-04', 'end': '2024-03-04'}")
                .succeeded();
        List<Map<String, Object>> history = job.table();
        TestStream replay = TestStream.start(
                service.api(),
                "{'source': {'type': 'replay', 'job': '%s', 'speed': 2000}, 'trigger': '2s'}".formatted(job.id()));
        replay.untilRows(1);
        for (int batch = 0; batch < 6; batch++) {
            both.untilRows(both.rows() + 1);
        }

        killWhileRefusing("iceberg_tables", both);
        // As after a power cut: Spark has forgotten its last batches.
        forgetBatches(both, 3);
        service.start();
        both = resumed(both);
        killWhileRefusing(
                "streams WHEN OLD.ledger LIKE '%\"pending\":{%' AND NEW.ledger LIKE '%\"pending\":null%'", both);
        FileSystemUtils.deleteRecursively(service.data().resolve("checkpoints"));
        service.start();
        both = resumed(both);
        topicOnly = new TestStream(service.api(), topicOnly.id());
        topicOnly.untilRows(topicOnly.rows() + 1000);
        JsonNode topicEnd = topicOnly.stop();
        assertWhole(flattenedIds(topicOnly), topicEnd);

        service.terminate();
        assertThat(service.log()).doesNotContain("ERROR");
        service.start();
        both = resumed(both);
        TestStream tidied = both;
        await().atMost(Duration.ofMinutes(1))
                .until(() -> tidied.query("SELECT operation FROM $table.snapshots")
                        .contains(Map.of("operation", "replace")));
        JsonNode end = both.stop();

        List<Long> ids = both.query("SELECT id FROM $table ORDER BY id").stream()
                .map(row -> (Long) row.get("id"))
                .toList();
        assertWhole(ids, end);
        assertThat(end.at("/progress/duplicates").asLong()).isPositive();
        assertThat(both.query("SELECT count(*) AS roots FROM $table.snapshots WHERE parent_id IS NULL"))
                .containsExactly(Map.of("roots", 0L));
        assertWhole(flattenedIds(both), end);
        replay = new TestStream(service.api(), replay.id());
        assertThat(replay.untilState("COMPLETED").at("/progress/rows").asInt()).isEqualTo(history.size());
        Expected.assertSameRows(TestStream.sorted(replay.query("SELECT * FROM $table")), TestStream.sorted(history));
    }

    /**
     * Makes the store refuse some updates until the stream shows that it has met the refusal, and kills the service
     * there: with the batch in Kafka but not in the table, or in both but not counted.
     */
    private void killWhileRefusing(String updates, TestStream stream) throws SQLException {
        execute("CREATE TRIGGER fault BEFORE UPDATE ON " + updates + " BEGIN SELECT RAISE(ABORT, 'fault'); END");
        stream.until(its -> its.path("warnings").toString().contains("The flattening is being tried again"));
        service.kill();
        execute("DROP TRIGGER fault");
    }

    private void forgetBatches(TestStream stream, int count) throws IOException {
        Path checkpoint =
                service.data().resolve("checkpoints").resolve(stream.id()).resolve("1");
        int last = Scratch.filesIn(checkpoint.resolve("offsets")).stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.matches("\\d+"))
                .mapToInt(Integer::parseInt)
                .max()
                .orElseThrow();
        assertThat(last).isGreaterThan(count);
        for (int batch = last; batch > last - count; batch--) {
            Files.delete(checkpoint.resolve("offsets/" + batch));
            Files.deleteIfExists(checkpoint.resolve("commits/" + batch));
        }
    }

    private void execute(String sql) throws SQLException {
        try (Connection store = DriverManager.getConnection(
                        "jdbc:sqlite:" + service.data().resolve("tickyard.db") + "?busy_timeout=30000");
                Statement statement = store.createStatement()) {
            statement.execute(sql);
        }
    }

    private TestStream resumed(TestStream before) {
        TestStream stream = new TestStream(service.api(), before.id());
        awaitEventsOfNow(stream);
        return stream;
    }

    private static Instant awaitEventsOfNow(TestStream stream) {
        Instant now = Instant.now();
        stream.until(
                its -> Instant.parse(its.at("/progress/lastEventAt").asText()).isAfter(now));
        return now;
    }

    private static List<Long> flattenedIds(TestStream stream) {
        return stream.read("flattenedTopic").stream()
                .map(trade -> Api.parse(trade.value()).path("i").asLong())
                .sorted()
                .toList();
    }

    private static void assertWhole(List<Long> ids, JsonNode stream) {
        assertThat(ids)
                .isNotEmpty()
                .isEqualTo(LongStream.rangeClosed(1, stream.at("/progress/rows").asLong())
                        .boxed()
                        .toList());
    }
}
