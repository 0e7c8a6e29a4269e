package io.tickyard.streams.kafka;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka, from the service or from a Spark task. The properties may hold secrets, and are never printed.
 *
 * @param properties the operator's, which override Tickyard's tuning but not what its promises rest on
 */
public record KafkaConnection(String bootstrapServers, boolean transactions, Map<String, String> properties)
        implements Serializable {
    static final int LARGEST_RECORD = 32 << 20;

    /**
     * Spark asks the broker for its offsets after every poll, so a poll should take a whole fetch. A fetch stays under
     * half a megabyte, from where the garbage collector treats a buffer as huge; a larger record still comes whole.
     */
    private static final Map<String, String> READING = Map.of(
            "isolation.level", "read_committed",
            "max.poll.records", "100000",
            "max.partition.fetch.bytes", "450000",
            "receive.buffer.bytes", "-1");

    public KafkaConnection {
        properties = Map.copyOf(properties);
    }

    public Admin admin() {
        return Admin.create(client(Map.of("default.api.timeout.ms", "15000", "request.timeout.ms", "10000")));
    }

    /** A producer whose own retries neither repeat nor reorder records. */
    public KafkaProducer<byte[], byte[]> producer(@Nullable String transactionalId) {
        Map<String, Object> client = client(Map.of(
                "compression.type",
                "lz4",
                "linger.ms",
                "5",
                "batch.size",
                String.valueOf(256 << 10),
                "buffer.memory",
                String.valueOf(LARGEST_RECORD),
                "max.request.size",
                String.valueOf(LARGEST_RECORD),
                "retry.backoff.ms",
                "10"));
        client.put("acks", "all");
        client.put("enable.idempotence", "true");
        if (transactionalId != null) {
            client.put("transactional.id", transactionalId);
        }
        return new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** The options of Spark's Kafka source. */
    public Map<String, String> sparkOptions() {
        Map<String, String> options = new HashMap<>();
        client(READING).forEach((key, value) -> options.put("kafka." + key, value.toString()));
        // Spark sets these itself, and refuses a query that names them.
        Stream.of(
                        "group.id",
                        "auto.offset.reset",
                        "enable.auto.commit",
                        "key.deserializer",
                        "value.deserializer",
                        "interceptor.classes")
                .forEach(key -> options.remove("kafka." + key));
        return options;
    }

    private Map<String, Object> client(Map<String, String> tuning) {
        Map<String, Object> client = new HashMap<>(tuning);
        client.put("enable.metrics.push", "false");
        client.putAll(properties);
        client.put("bootstrap.servers", bootstrapServers);
        return client;
    }

    @Override
    public String toString() {
        return bootstrapServers;
    }
}
