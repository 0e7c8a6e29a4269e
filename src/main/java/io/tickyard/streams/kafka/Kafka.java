package io.tickyard.streams.kafka;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.DataDirectory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** The service's Kafka: the outside cluster if one is set, or else a {@link Broker} that starts whenever it is needed and not running. */
@Component
public final class Kafka implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Kafka.class);
    private static final Pattern TOPIC = Pattern.compile("(?!__|\\.\\.?$)[A-Za-z0-9._-]{1,249}");
    private static final int TRIES_FOR_A_NEW_TOPIC = 100;

    private final KafkaSettings settings;
    private final Path folder;
    private volatile @Nullable Broker broker;
    private @Nullable Admin admin;
    private boolean closed;

    Kafka(KafkaSettings settings, DataDirectory data) {
        this.settings = settings;
        this.folder = data.path().resolve("kafka");
    }

    public static String topicName(String field, String text) {
        if (!TOPIC.matcher(text.strip()).matches()) {
            throw TickyardException.invalid(
                    field,
                    text,
                    "a topic's name is 1 to 249 letters, digits, dots, hyphens or underscores, and does not begin with __");
        }
        return text.strip();
    }

    /** Where consumers find the topics; empty until the in-process broker has started. */
    public Optional<String> address() {
        return settings.bootstrapServers().isEmpty()
                ? Optional.ofNullable(broker).map(Broker::address)
                : Optional.of(String.join(",", settings.bootstrapServers()));
    }

    public synchronized KafkaConnection connection() {
        if (closed) {
            throw new TickyardException(ErrorCode.KAFKA_UNAVAILABLE, "The service is stopping.");
        }
        if (address().isEmpty() || (broker != null && broker.isClosed())) {
            closeAdmin();
            try {
                broker = new Broker(folder, settings.port());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            LOG.info("Kafka is listening on {}", address().orElseThrow());
        }
        return new KafkaConnection(address().orElseThrow(), settings.transactions(), settings.properties());
    }

    private synchronized Admin admin() {
        KafkaConnection connection = connection();
        try {
            admin = admin == null ? connection.admin() : admin;
            return admin;
        } catch (KafkaException e) {
            throw unavailable(e);
        }
    }

    /**
     * Creates the topic unless it exists, and returns how many partitions it has.
     *
     * @param replicationFactor null for the cluster's default
     */
    public int ensure(String topic, int partitions, @Nullable Integer replicationFactor) throws InterruptedException {
        // Looking first spares an account that may not create topics from having to.
        Optional<Integer> found = partitions(topic);
        if (found.isEmpty()) {
            create(new NewTopic(
                    topic,
                    Optional.of(partitions),
                    Optional.ofNullable(replicationFactor).map(Integer::shortValue)));
        }
        for (int tries = 0; found.isEmpty() && tries < TRIES_FOR_A_NEW_TOPIC; tries++) {
            Thread.sleep(10L * tries);
            found = partitions(topic);
        }
        return found.orElseThrow(() -> missing(topic));
    }

    private void create(NewTopic topic) throws InterruptedException {
        try {
            admin().createTopics(List.of(topic)).all().get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof InvalidReplicationFactorException refusal) {
                throw TickyardException.invalid(
                        "replicationFactor", topic.replicationFactor(), "Kafka says: " + refusal.getMessage());
            } else if (e.getCause() instanceof InvalidTopicException refusal) {
                throw TickyardException.invalid("topic", topic.name(), "Kafka says: " + refusal.getMessage());
            } else if (!(e.getCause() instanceof TopicExistsException)) {
                throw unavailable(e);
            }
        }
    }

    private Optional<Integer> partitions(String topic) throws InterruptedException {
        try {
            Collection<TopicDescription> found =
                    admin().describeTopics(List.of(topic)).allTopicNames().get().values();
            return found.stream()
                    .findFirst()
                    .map(description -> description.partitions().size());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw unavailable(e);
        }
    }

    /** The offset of each partition's oldest record. */
    public Map<Integer, Long> earliest(String topic) throws InterruptedException {
        return offsets(topic, OffsetSpec.earliest());
    }

    /** The offset that each partition's next record will have. */
    public Map<Integer, Long> latest(String topic) throws InterruptedException {
        return offsets(topic, OffsetSpec.latest());
    }

    private Map<Integer, Long> offsets(String topic, OffsetSpec which) throws InterruptedException {
        Map<TopicPartition, OffsetSpec> asked = IntStream.range(
                        0, partitions(topic).orElseThrow(() -> missing(topic)))
                .boxed()
                .collect(Collectors.toMap(partition -> new TopicPartition(topic, partition), partition -> which));
        Map<Integer, Long> offsets = new TreeMap<>();
        try {
            admin().listOffsets(asked)
                    .all()
                    .get()
                    .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
        } catch (ExecutionException e) {
            throw unavailable(e);
        }
        return offsets;
    }

    /** Deletes the topic if it exists. */
    public void delete(String topic) throws InterruptedException {
        try {
            admin().deleteTopics(List.of(topic)).all().get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                throw unavailable(e);
            }
        }
    }

    private TickyardException missing(String topic) {
        return new TickyardException(
                ErrorCode.KAFKA_UNAVAILABLE, "Kafka at " + address().orElse("") + " has no topic " + topic + ".");
    }

    /** Names the failure's kind only: the text of a client's error can quote its configuration, secrets included. */
    private TickyardException unavailable(Exception failure) {
        return new TickyardException(
                ErrorCode.KAFKA_UNAVAILABLE,
                "Kafka at " + address().orElse("") + " cannot be used ("
                        + NestedExceptionUtils.getMostSpecificCause(failure)
                                .getClass()
                                .getSimpleName()
                        + "). Check that it runs, and check tickyard.kafka.bootstrap-servers and tickyard.kafka.properties.");
    }

    @Override
    public synchronized void close() {
        closed = true;
        closeAdmin();
        Optional.ofNullable(broker).ifPresent(Broker::close);
    }

    private void closeAdmin() {
        if (admin != null) {
            admin.close(Duration.ZERO);
            admin = null;
        }
    }
}
