package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A stream as its user sees it: over HTTP, through SQL and with Kafka's own clients. */
public record TestStream(Api api, String id) {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    public static TestStream start(Api api, String json) {
        return created(api, api.post("/streams", json));
    }

    static TestStream created(Api api, Api.Reply reply) {
        TestStream stream =
                new TestStream(api, reply.expect(201).json().path("id").asText());
        assertThat(reply.header("Location")).isEqualTo(stream.path());
        return stream;
    }

    static void purgeAll(Api api) {
        api.get("/streams")
                .json()
                .path("streams")
                .forEach(stream -> api.delete(stream.at("/links/self").asText() + "?purge=true")
                        .expect(204));
        assertThat(api.get("/streams").json().path("streams")).isEmpty();
    }

    public String path() {
        return "/streams/" + id;
    }

    public JsonNode json() {
        return api.get(path()).expect(200).json();
    }

    public long rows() {
        return json().at("/progress/rows").asLong();
    }

    /** Waits for a condition, and gives up at once if the stream ends without it. */
    public JsonNode until(Predicate<JsonNode> condition) {
        JsonNode last = await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .until(this::json, stream -> condition.test(stream) || stream.hasNonNull("finishedAt"));
        assertThat(condition.test(last)).as(last::toString).isTrue();
        return last;
    }

    public JsonNode untilState(String state) {
        return until(stream -> stream.path("state").asText().equals(state));
    }

    public JsonNode untilRows(long rows) {
        return until(stream -> stream.at("/progress/rows").asLong() >= rows);
    }

    /** Waits until there have been this many gaps, and none is open. */
    JsonNode untilGapsSettle(int count) {
        return until(stream -> stream.path("gaps").size() >= count
                && !stream.path("gaps").findValuesAsText("state").contains("OPEN"));
    }

    public JsonNode stop() {
        api.delete(path());
        return untilState("STOPPED");
    }

    /** Runs SQL in which {@code $table} stands for the stream's table. */
    public List<Map<String, Object>> query(String sql) {
        String body = Api.JSON
                .valueToTree(Map.of(
                        "sql", sql.replace("$table", json().at("/request/table").asText())))
                .toString();
        return new Api.Job(
                        api,
                        api.postExactly("/jobs/query?wait=120s", body)
                                .expect(200)
                                .json())
                .succeeded()
                .table();
    }

    /** Sends records to the stream's topic, to each partition in turn. Single quotes stand for double ones. */
    void send(String... records) {
        JsonNode stream = json();
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", stream.path("bootstrapServers").asText()),
                new StringSerializer(),
                new StringSerializer())) {
            for (int i = 0; i < records.length; i++) {
                int partition = i % stream.at("/request/partitions").asInt();
                producer.send(new ProducerRecord<>(
                                stream.at("/request/topic").asText(), partition, null, records[i].replace('\'', '"')))
                        .get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A reader of committed records, at the start of one of the request's topics, such as {@code flattenedTopic}. */
    public KafkaConsumer<String, String> consumer(String field) {
        JsonNode stream = json();
        KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers", stream.path("bootstrapServers").asText(),
                        "isolation.level", "read_committed",
                        "auto.offset.reset", "earliest",
                        "fetch.max.wait.ms", "20"),
                new StringDeserializer(),
                new StringDeserializer());
        consumer.assign(
                consumer.partitionsFor(stream.path("request").path(field).asText()).stream()
                        .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                        .toList());
        return consumer;
    }

    public List<ConsumerRecord<String, String>> read(String field) {
        List<ConsumerRecord<String, String>> records = new ArrayList<>();
        try (KafkaConsumer<String, String> consumer = consumer(field)) {
            // A transaction's end marker is written just after its commit returns.
            do {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            } while (consumer.endOffsets(consumer.assignment()).entrySet().stream()
                    .anyMatch(end -> consumer.position(end.getKey()) < end.getValue()));
        }
        return records;
    }

    /**
     * Checks a table against what the simulator traded between the table's first and last times. Only history says what
     * became of a trade, so {@code update} is left out.
     */
    List<Map<String, Object>> assertHoldsAll(
            String table, AlpacaSimulator alpaca, Route route, Map<String, String> parameters, List<String> symbols) {
        List<Map<String, Object>> rows = query("SELECT * FROM " + table);
        LongSummaryStatistics times =
                rows.stream().mapToLong(row -> (Long) row.get("time_ns")).summaryStatistics();
        List<Map<String, Object>> expected = Expected.between(
                alpaca,
                route,
                parameters,
                symbols,
                Instant.EPOCH.plusNanos(times.getMin()),
                Instant.EPOCH.plusNanos(times.getMax()));
        Stream.of(rows, expected).flatMap(List::stream).forEach(row -> row.remove("update"));
        Expected.assertSameRows(sorted(rows), sorted(expected));
        return rows;
    }

    static List<Map<String, Object>> sorted(List<Map<String, Object>> rows) {
        return rows.stream()
                .map(row -> Map.entry(row.toString(), row))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }
}
