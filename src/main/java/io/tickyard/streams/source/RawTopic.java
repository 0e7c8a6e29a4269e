package io.tickyard.streams.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.streams.kafka.KafkaConnection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes messages to a stream's topic as JSON arrays. A symbol keeps to one partition, and so keeps its order. */
public final class RawTopic implements AutoCloseable {
    static final int MESSAGES_A_RECORD = 1000;
    private static final int CHARACTERS_A_RECORD = 256 << 10;

    private final KafkaProducer<byte[], byte[]> producer;
    private final String name;
    private final int partitions;
    private final AtomicLong sent;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** Opens a producer, which adds the messages that it sends to {@code sent}. */
    public RawTopic(KafkaConnection kafka, String name, int partitions, AtomicLong sent) {
        this.producer = kafka.producer(null);
        this.name = name;
        this.partitions = partitions;
        this.sent = sent;
    }

    /** Hands the messages to the producer. They are safe only after {@link #flush}. */
    void send(List<LiveMessage> messages) {
        Map<Integer, List<LiveMessage>> byPartition = messages.stream()
                .collect(Collectors.groupingBy(
                        message -> Math.floorMod(message.symbol().hashCode(), partitions)));
        byPartition.forEach((partition, its) -> {
            for (int next = 0; next < its.size(); ) {
                StringJoiner array = new StringJoiner(",", "[", "]");
                int end = Math.min(its.size(), next + MESSAGES_A_RECORD);
                while (next < end && array.length() < CHARACTERS_A_RECORD) {
                    array.add(its.get(next++).json());
                }
                write(partition, array.toString());
            }
        });
        sent.addAndGet(messages.size());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    private void write(int partition, String array) {
        requireNoFailure();
        producer.send(
                new ProducerRecord<>(name, partition, null, array.getBytes(UTF_8)),
                (written, error) -> failure.compareAndSet(null, error));
    }

    /** Returns once Kafka has everything sent so far. */
    void flush() {
        producer.flush();
        requireNoFailure();
    }

    private void requireNoFailure() {
        Exception error = failure.get();
        if (error != null) {
            throw new TickyardException(
                    ErrorCode.KAFKA_UNAVAILABLE,
                    "Kafka did not take a write to " + name + ": " + error.getMessage(),
                    error);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
