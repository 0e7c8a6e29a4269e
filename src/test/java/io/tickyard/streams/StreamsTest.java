package io.tickyard.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Streams through the real broker, Spark and Iceberg. */
class StreamsTest extends ServiceTest {
    private static final String TRADE =
            "{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'t':1699564800000,'c':['@'],'z':'C'}";

    @AfterEach
    void purge() {
        TestStream.purgeAll(API);
    }

    @Test
    void aGeneratorFillsATableAndATopicAndCompletes() {
        TestStream stream = TestStream.start(API, """
                {'source': {'type': 'generator', 'symbols': ['aapl', 'MSFT'], 'batchSize': 50, 'interval': '10ms', 'batchCount': 8}, 'partitions': 2}""");
        JsonNode end = stream.untilState("COMPLETED");

        assertThat(end.at("/progress/rows").asLong()).isEqualTo(400);
        assertThat(end.path("warnings")).isEmpty();
        assertThat(stream.query("SELECT count(*) AS n, count(DISTINCT id) AS ids, max(id) AS last FROM $table"))
                .containsExactly(Map.of("n", 400L, "ids", 400L, "last", 400L));
        assertThat(stream.read("flattenedTopic"))
                .hasSize(400)
                .allMatch(trade -> Api.parse(trade.value()).path("S").asText().equals(trade.key()));
        assertThat(API.get("/tables/" + end.at("/tables/trades").asText())
                        .expect(200)
                        .text())
                .contains("\"generator\"", "day(time)");
        assertThat(API.delete(stream.path()).expect(200).json().path("state").asText())
                .isEqualTo("COMPLETED");
        assertThat(API.post(
                                "/streams",
                                "{'source': {'type': 'kafka'}, 'table': '"
                                        + end.at("/tables/trades").asText() + "'}")
                        .problem(409, "TABLE_MISMATCH"))
                .contains("simulated");
    }

    @Test
    void someoneElsesTopicIsFlattenedOnceHoweverOftenItIsSent() {
        TestStream stream = TestStream.start(API, "{'source': {'type': 'kafka'}, 'trigger': '200ms', 'partitions': 2}");
        String twin = TRADE.replace("123", "124");
        String batch = "[" + TRADE + "," + twin + "," + twin + "]";

        stream.send(batch, batch, "not JSON", "[{'T':'t','S':'IBM','p':1,'s':0.5,'t':1699564800000}]");
        stream.untilRows(3);
        stream.send(batch, "[" + TRADE + "]");
        stream.until(its -> its.at("/progress/received").asLong() == 12
                && its.at("/progress/lag").asLong() == 0);
        assertThat(API.get("/actuator/prometheus").expect(200).text())
                .contains("tickyard_stream_lag{stream=\"" + stream.id());
        JsonNode end = stream.stop();

        assertThat(Stream.of("rows", "duplicates", "rejects")
                        .map(count -> end.path("progress").path(count).asInt()))
                .containsExactly(3, 7, 2);
        assertThat(end.path("warnings").findValuesAsText("code")).containsExactly("MESSAGES_REJECTED");
        assertThat(stream.query("SELECT id FROM $table ORDER BY id"))
                .extracting(row -> row.get("id"))
                .containsExactly(123L, 124L, 124L);
        assertThat(stream.read("flattenedTopic"))
                .extracting(ConsumerRecord::value)
                .hasSize(3)
                .contains(TRADE.replace("'t':16", "'timestamp':16").replace('\'', '"'));
        assertThat(stream.read("deadLetterTopic"))
                .hasSize(2)
                .filteredOn(letter -> letter.value().equals("not JSON"))
                .extracting(letter -> new String(
                        letter.headers().lastHeader("tickyard.reason").value(), UTF_8))
                .containsExactly("the record is not valid JSON");
    }

    @Test
    void theQueriesInTheDocsGiveTheCurrentTruth() throws IOException {
        TestStream stream = TestStream.start(
                API, "{'source': {'type': 'kafka'}, 'table': 'live', 'outputMode': 'iceberg-only', 'trigger': '1h'}");
        String at = "'S':'AAPL','x':'V','z':'C','t':'2024-03-04T15:00:0";
        String bar = "'S':'AAPL','o':1,'h':2,'l':1,'c':2,'vw':1.5,'t':'2024-03-04T15:0";
        stream.send(
                "[{'T':'t','i':1,'p':10,'s':1," + at + "1Z'},{'T':'t','i':2,'p':20,'s':2," + at
                        + "2Z'},{'T':'t','i':3,'p':30,'s':3," + at + "3Z'}]",
                "[{'T':'x','i':2,'p':20,'s':2,'a':'C'," + at
                        + "8Z'},{'T':'c','oi':3,'op':30,'os':3,'oc':['@'],'ci':4,'cp':31,'cs':5,'cc':['@']," + at
                        + "9Z'}]",
                "[{'T':'b','v':10,'n':1," + bar + "0:00Z'},{'T':'b','v':20,'n':1," + bar
                        + "1:00Z'},{'T':'u','v':11,'n':2," + bar + "0:00Z'}]",
                "[{'T':'u','v':12,'n':3," + bar + "0:00Z'}]");
        assertThat(stream.stop().path("tables").fieldNames())
                .toIterable()
                .containsExactly("trades", "bars", "corrections", "cancels", "updated_bars");

        List<String> queries = Pattern.compile("(?s)```sql\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/streams.md")))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(stream.query(queries.get(0)))
                .extracting(row -> row.get("id") + " at " + row.get("price"))
                .containsExactlyInAnyOrder("1 at 10.0", "4 at 31.0");
        assertThat(stream.query(queries.get(1)))
                .extracting(row -> row.get("volume"))
                .containsExactlyInAnyOrder(12L, 20L);
    }

    @Test
    void aDroppedSocketIsFilledFromHistoryForEveryStreamThatSharesIt() {
        ALPACA.settings()
                .neverClosesFrom(LocalDate.EPOCH)
                .tradesPerDay("AAPL", 5_000_000)
                .tradesPerDay("IBM", 2_000_000)
                .tradesPerDay("BTC/USD", 2_000_000);
        String request =
                "{'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': %s}, 'outputMode': '%s', 'trigger': '2s'}";
        TestStream table = TestStream.start(
                API, request.formatted("['AAPL', 'IBM'], 'channels': ['trades', 'quotes']", "iceberg-only"));
        TestStream topic = TestStream.start(API, request.formatted("['IBM']", "kafka-only"));
        TestStream all = TestStream.start(API, request.formatted("['*'], 'channels': ['bars']", "console-debug"));
        TestStream crypto = TestStream.start(
                API, "{'source': {'type': 'alpaca', 'symbols': ['BTC/USD']}, 'outputMode': 'iceberg-only'}");
        topic.untilRows(1);
        all.untilState("RUNNING");
        crypto.untilState("RUNNING");
        assertThat(ALPACA.sockets().accepted())
                .as("one connection for each feed")
                .isEqualTo(2);

        ALPACA.sockets().refuseNext(1, 406);
        ALPACA.sockets().drop();
        assertThat(table.untilGapsSettle(1).at("/gaps/0/state").asText()).isEqualTo("FILLED");
        assertThat(all.untilGapsSettle(1).path("warnings").toString()).contains("GAP_UNFILLED", "subscribes to *");
        Receiver.Post notice = RECEIVER.awaitPost("alerts", "subscribes to *");
        assertThat(notice.type()).isEqualTo("stream.gap");
        assertThat(notice.json().at("/data/gap"))
                .isEqualTo(all.untilGapsSettle(1).at("/gaps/0"));
        JsonNode end = table.stop();
        topic.stop();
        crypto.stop();

        assertThat(ALPACA.sockets().refused()).isOne();
        assertThat(end.at("/progress/duplicates").asLong()).isPositive();
        table.assertHoldsAll("$table", ALPACA, Route.STOCK_TRADES, Map.of(), List.of("AAPL", "IBM"));
        crypto.assertHoldsAll("$table", ALPACA, Route.CRYPTO_TRADES, Map.of(), List.of("BTC/USD"));
        table.assertHoldsAll("$table_quotes", ALPACA, Route.STOCK_QUOTES, Map.of(), List.of("AAPL", "IBM"));
        List<Long> times = topic.read("flattenedTopic").stream()
                .map(trade -> Api.parse(trade.value()).path("timestamp").asLong())
                .sorted()
                .toList();
        long first = times.get(0);
        long last = times.get(times.size() - 1);
        assertThat(times.stream().filter(time -> time > first && time < last))
                .containsExactlyElementsOf(ALPACA
                        .expected(
                                Route.STOCK_TRADES,
                                Map.of(),
                                List.of("IBM"),
                                Instant.ofEpochMilli(first + 1),
                                Instant.ofEpochMilli(last).minusNanos(1))
                        .stream()
                        .map(trade -> trade.time().toEpochMilli())
                        .toList());
    }

    @Test
    void refusedKeysFailTheStreamAndSayWhatToCheck() {
        ALPACA.settings().keys("other", "keys");

        JsonNode end = TestStream.start(
                        API, "{'source': {'type': 'alpaca', 'symbols': ['btc/usd']}, 'outputMode': 'kafka-only'}")
                .untilState("FAILED");

        assertThat(end.at("/request/source/assetClass").asText()).isEqualTo("crypto");
        assertThat(end.at("/error/code").asText()).isEqualTo("ALPACA_KEYS_REFUSED");
        assertThat(end.at("/error/message").asText()).contains("402", "tickyard.alpaca.key-id");
        JsonNode notice = RECEIVER.awaitPost(
                        "alerts", "stream " + end.path("id").asText() + " failed")
                .json();
        assertThat(notice.path("type").asText()).isEqualTo("stream.failed");
        assertThat(notice.at("/data/error")).isEqualTo(end.path("error"));
    }

    @Test
    void aReplayedJobGivesATableOfTheSameRowsAndATopicInTimeOrder() {
        ALPACA.settings().tradesPerDay("BTC/USD", 1500).tradesPerDay("ETH/USD", 700);
        Api.Job job = API.run(
                        "trades",
                        "{'assetClass': 'crypto', 'symbols': ['BTC/USD', 'ETH/USD'], 'start': '2024-03-04', 'end': '2024-03-05'}")
                .succeeded();

        TestStream stream =
                TestStream.start(API, "{'source': {'type': 'replay', 'job': '" + job.id() + "', 'speed': 'max'}}");
        stream.untilState("COMPLETED");

        Expected.assertSameRows(
                TestStream.sorted(stream.query("SELECT * FROM $table")), TestStream.sorted(job.table()));
        assertThat(stream.read("flattenedTopic").stream()
                        .map(trade -> Api.parse(trade.value()).path("timestamp").asLong())
                        .toList())
                .hasSize(4400)
                .isSorted();
    }

    @Test
    void replayedBarsComeBackAsTheyWere() {
        Api.Job job = API.run(
                        "bars",
                        "{'symbols': ['AAPL', 'F'], 'timeframe': '1Min', 'start': '2024-03-04', 'end': '2024-03-04'}")
                .succeeded();

        TestStream stream =
                TestStream.start(API, "{'source': {'type': 'replay', 'job': '" + job.id() + "', 'speed': 'max'}}");
        stream.untilState("COMPLETED");

        assertThat(job.rows()).isGreaterThan(1000);
        Expected.assertSameRows(
                TestStream.sorted(stream.query("SELECT * FROM $table_bars")), TestStream.sorted(job.table()));
    }

    @Test
    void aReplayedFileKeepsItsPaceAndItsIdenticalRowsAndItsTableCanBeReplayedInTurn() {
        Multipart form = Multipart.file("""
                Symbol;Time;Price;Size
                IBM;2024-03-04T15:01:00Z;11,5;3
                IBM;2024-03-04T15:00:00Z;10,5;1
                IBM;2024-03-04T15:00:00Z;10,5;1
                """)
                .request("{'source': {'type': 'replay', 'speed': 30}, 'outputMode': 'iceberg-only'}");
        TestStream file = TestStream.created(API, form.post(API, "/streams"));
        String table = file.untilState("COMPLETED").at("/tables/trades").asText();
        TestStream again = TestStream.start(
                API,
                "{'source': {'type': 'replay', 'table': '" + table + "', 'speed': 0}, 'outputMode': 'kafka-only'}");
        again.untilState("COMPLETED");

        List<ConsumerRecord<String, String>> sent = file.read("topic");
        assertThat(sent.get(sent.size() - 1).timestamp() - sent.get(0).timestamp())
                .isGreaterThan(500);
        assertThat(again.read("flattenedTopic"))
                .extracting(trade -> Api.parse(trade.value()).path("p").asDouble())
                .containsExactly(10.5, 10.5, 11.5);
    }

    @Test
    void twoStreamsShareATopicOnlyToReadIt() {
        String generator =
                "{'source': {'type': 'generator', 'batchSize': 1, 'interval': '1h'}, 'outputMode': 'kafka-only', %s}";
        TestStream first = TestStream.start(API, generator.formatted("'topic': 'shared', 'flattenedTopic': 'flat'"));

        for (String clash : List.of("'topic': 'shared'", "'flattenedTopic': 'flat'", "'flattenedTopic': 'shared'")) {
            assertThat(API.post("/streams", generator.formatted(clash)).problem(409, "WRONG_STATE"))
                    .contains(first.id());
        }
        TestStream reader = TestStream.start(
                API,
                "{'source': {'type': 'kafka'}, 'topic': 'shared', 'startingOffsets': 'earliest', 'outputMode': 'console-debug', 'trigger': 0}");
        assertThat(reader.untilRows(1).path("source").asText()).isEqualTo("generator");
    }

    @Test
    void recordsThatKafkaDeletesUnreadAreReportedAndTheRestIsFlattened() throws Exception {
        String request =
                "{'source': {'type': 'kafka'}, 'topic': 'lossy', 'startingOffsets': 'earliest', 'outputMode': 'kafka-only', 'trigger': '1h'}";
        TestStream filler = TestStream.start(API, request);
        filler.send(TRADE);
        filler.stop();
        TestStream stream = TestStream.start(API, request);
        String brokers = stream.untilRows(1).path("bootstrapServers").asText();

        stream.send(TRADE.replace("123", "124"), TRADE.replace("123", "125"));
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", brokers))) {
            admin.deleteRecords(Map.of(new TopicPartition("lossy", 0), RecordsToDelete.beforeOffset(2)))
                    .all()
                    .get();
        }
        stream.until(its -> its.path("warnings").toString().contains("deleted offsets 1 to 1"));

        assertThat(stream.stop().path("warnings").findValuesAsText("code")).containsExactly("RECORDS_LOST");
        assertThat(stream.read("flattenedTopic"))
                .extracting(trade -> Api.parse(trade.value()).path("i").asInt())
                .containsExactly(123, 125);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {} | source is missing
            {'source': {'type': 'generater'}} | did you mean "generator"
            {'source': {'type': 'alpaca'}} | source.symbols is missing
            {'source': {'type': 'alpaca', 'symbols': ['A'], 'channels': ['trade']}} | did you mean "trades"
            {'source': {'type': 'alpaca', 'symbols': ['BTC/USD'], 'feed': 'iex'}} | crypto has a location
            {'source': {'type': 'alpaca', 'symbols': ['BTC/USD'], 'channels': ['lulds']}} | crypto has no statuses
            {'source': {'type': 'alpaca', 'symbols': ['A'], 'seed': 1}} | source.seed does not apply
            {'source': {'type': 'generator', 'batchSize': 0}} | use 1 to 100000
            {'source': {'type': 'replay'}} | A replay needs
            {'source': {'type': 'replay', 'job': 'x', 'speed': -1}} | source.speed "-1"
            {'source': {'type': 'kafka'}, 'topic': 'a b'} | topic "a b"
            {'source': {'type': 'kafka'}, 'topic': 'a', 'flattenedTopic': 'a'} | must all differ
            {'source': {'type': 'kafka'}, 'table': '../x'} | table "../x"
            {'source': {'type': 'kafka'}, 'outputMode': 'iceberg'} | did you mean "iceberg-only"
            {'source': {'type': 'kafka'}, 'trigger': 10000} | a bare number counts seconds
            {'source': {'type': 'kafka'}, 'replicationFactor': 3} | replicationFactor "3"
            """)
    void aMistakeIsNamed(String request, String message) {
        assertThat(API.post("/streams", request).problem(400, "INVALID_REQUEST"))
                .contains(message);
    }
}
