package io.tickyard.streams;

import static java.util.Objects.requireNonNullElse;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.Durations;
import io.tickyard.storage.tables.TableName;
import io.tickyard.streams.flatten.FlattenTarget;
import io.tickyard.streams.flatten.Flattening;
import io.tickyard.streams.flatten.OutputMode;
import io.tickyard.streams.kafka.Kafka;
import io.tickyard.streams.source.MessageOrigin;
import io.tickyard.streams.source.SourceSpec;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link StreamRequest}, understood, with nothing left open. */
record StreamDefinition(
        String id,
        SourceSpec source,
        String topic,
        String flattenedTopic,
        String deadLetterTopic,
        String table,
        OutputMode mode,
        Duration trigger,
        boolean fromEarliest,
        int partitions,
        @Nullable Integer replicationFactor) {
    private static final int MOST_PARTITIONS = 256;
    private static final int MOST_REPLICAS = 32;

    /** Leaves room for the longest suffix, {@code _updated_bars}. */
    private static final int LONGEST_TABLE = 50;

    static StreamDefinition parse(String id, StreamRequest request) {
        if (request.source() == null) {
            throw TickyardException.invalid("source is missing: give one such as {\"type\": \"generator\"}");
        }
        StreamDefinition definition = new StreamDefinition(
                id,
                SourceSpec.parse(request.source()),
                topic("topic", request.topic(), prefix(id) + "raw"),
                topic("flattenedTopic", request.flattenedTopic(), prefix(id) + "flattened"),
                topic("deadLetterTopic", request.deadLetterTopic(), prefix(id) + "dead-letters"),
                table(requireNonNullElse(
                        request.table(), "stream_" + id.substring(0, 13).replace("-", ""))),
                OutputMode.parse(requireNonNullElse(request.outputMode(), "both")),
                trigger(requireNonNullElse(request.trigger(), "10s")),
                Choices.parse(
                                "startingOffsets",
                                requireNonNullElse(request.startingOffsets(), "latest"),
                                List.of("latest", "earliest"))
                        .equals("earliest"),
                within("partitions", requireNonNullElse(request.partitions(), 1), MOST_PARTITIONS),
                request.replicationFactor() == null
                        ? null
                        : within("replicationFactor", request.replicationFactor(), MOST_REPLICAS));
        if (Stream.of(definition.topic, definition.flattenedTopic, definition.deadLetterTopic)
                        .distinct()
                        .count()
                < 3) {
            throw TickyardException.invalid(
                    "topic, flattenedTopic and deadLetterTopic must all differ: the stream would read its own output");
        }
        return definition;
    }

    private static String prefix(String id) {
        return "tickyard-" + id + "-";
    }

    private static String topic(String field, @Nullable String given, String byDefault) {
        return given == null ? byDefault : Kafka.topicName(field, given);
    }

    private static String table(String text) {
        String name = TableName.parse("table", text).text();
        if (name.length() > LONGEST_TABLE) {
            throw TickyardException.invalid(
                    "table",
                    text,
                    "use at most " + LONGEST_TABLE + " characters, since quotes and bars add to the name");
        }
        return name;
    }

    /** Spark's users write 0 for "as often as possible", which is the shortest here. */
    private static Duration trigger(String text) {
        Duration trigger = Durations.parse("trigger", text, ChronoUnit.SECONDS);
        if (trigger.compareTo(Duration.ofHours(1)) > 0) {
            throw TickyardException.invalid("trigger", text, "use at most 1h; a bare number counts seconds");
        }
        return Collections.max(List.of(trigger, Flattening.SHORTEST_TRIGGER));
    }

    private static int within(String field, int value, int most) {
        if (value < 1 || value > most) {
            throw TickyardException.invalid(field, value, "use 1 to " + most);
        }
        return value;
    }

    StreamRequest toRequest() {
        return new StreamRequest(
                source.toRequest(),
                topic,
                flattenedTopic,
                deadLetterTopic,
                table,
                mode.label(),
                SourceSpec.text(trigger),
                fromEarliest ? "earliest" : "latest",
                partitions,
                replicationFactor);
    }

    FlattenTarget target(MessageOrigin origin) {
        return new FlattenTarget(id, origin, topic, flattenedTopic, deadLetterTopic, table, mode, trigger);
    }

    /** Whether someone else fills the topic. */
    boolean readsOnly() {
        return source instanceof SourceSpec.Outside;
    }

    /** The topics that must exist. */
    List<String> topics() {
        return mode.writesKafka() ? List.of(topic, flattenedTopic, deadLetterTopic) : List.of(topic, deadLetterTopic);
    }

    /** Those of the topics that were named after this stream. */
    List<String> ownTopics() {
        return topics().stream().filter(name -> name.startsWith(prefix(id))).toList();
    }

    /**
     * A topic that the two streams cannot both use. They may share one only to read it: one's source or none fills
     * it, and the other's source is {@code kafka}. Dead letters, which say where they came from, may be pooled.
     */
    Optional<String> clashWith(StreamDefinition other) {
        boolean bothFill = !readsOnly() && !other.readsOnly();
        return topics().stream()
                .filter(other.topics()::contains)
                .filter(name -> bothFill || !name.equals(topic) || !name.equals(other.topic))
                .filter(name -> !name.equals(deadLetterTopic) || !name.equals(other.deadLetterTopic))
                .findFirst();
    }
}
