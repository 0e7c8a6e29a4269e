package io.tickyard.streams.flatten;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.Batch;
import io.tickyard.streams.kafka.KafkaConnection;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/**
 * A task that writes one input partition's share of a batch to the flattened and dead-letter topics.
 *
 * <p>It does so in one transaction, which also commits the input's offset under the stream's consumer group, marked
 * with the batch. A later try at the same batch aborts a transaction that was left open, or finds the mark and writes
 * nothing.
 *
 * @param batch names the batch among all that the stream has had
 * @param isRetry whether an earlier try may have reached Kafka
 */
record KafkaOutput(KafkaConnection kafka, FlattenTarget target, String batch, boolean isRetry) implements Serializable {
    private static final int LARGEST_DEAD_LETTER = 512 << 10;

    void write(Iterator<KeptEvents> records) throws IOException, InterruptedException, ExecutionException {
        if (!records.hasNext()) {
            return;
        }
        PeekingIterator<KeptEvents> all = Iterators.peekingIterator(records);
        TopicPartition input =
                new TopicPartition(target.topic(), all.peek().records().partition());
        KafkaProducer<byte[], byte[]> producer =
                kafka.producer(kafka.transactions() ? target.group() + "-" + input.partition() : null);
        try {
            if (!kafka.transactions()) {
                send(all, producer);
                return;
            }
            producer.initTransactions();
            if ((isRetry || TaskContext.get().attemptNumber() > 0) && isWritten(input)) {
                return;
            }
            producer.beginTransaction();
            long next = send(all, producer);
            producer.sendOffsetsToTransaction(
                    Map.of(input, new OffsetAndMetadata(next, batch)), new ConsumerGroupMetadata(target.group()));
            producer.commitTransaction();
        } catch (KafkaException e) {
            throw new TickyardException(
                    ErrorCode.KAFKA_UNAVAILABLE,
                    "Kafka did not take the flattened output: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage()
                            + (kafka.transactions()
                                    ? " (If the cluster cannot do transactions, set tickyard.kafka.transactions=false.)"
                                    : ""),
                    e);
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private boolean isWritten(TopicPartition input) throws InterruptedException, ExecutionException {
        try (Admin admin = kafka.admin()) {
            var specification = new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(input));
            OffsetAndMetadata mark = admin.listConsumerGroupOffsets(
                            Map.of(target.group(), specification),
                            new ListConsumerGroupOffsetsOptions().requireStable(true))
                    .partitionsToOffsetAndMetadata(target.group())
                    .get()
                    .get(input);
            return mark != null && mark.metadata().equals(batch);
        }
    }

    /** Returns the offset after the last record, once Kafka has confirmed every write. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    private long send(Iterator<KeptEvents> records, KafkaProducer<byte[], byte[]> producer) throws IOException {
        AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
        Callback keepFailure = (written, error) -> failure.compareAndSet(null, error);
        FlatTrade flat = new FlatTrade(target.origin().assetClass());
        long next = 0;
        while (records.hasNext() && failure.get() == null) {
            KeptEvents kept = records.next();
            Batch trades =
                    target.mode().writesKafka() ? kept.batch(EventKind.TRADES).orElse(null) : null;
            for (int row = 0; trades != null && row < trades.rows() && failure.get() == null; row++) {
                producer.send(
                        new ProducerRecord<>(target.flattenedTopic(), flat.key(trades, row), flat.value(trades, row)),
                        keepFailure);
            }
            kept.records().rejects().forEach(reject -> producer.send(deadLetter(kept.records(), reject), keepFailure));
            next = kept.records().lastOffset() + 1;
        }
        producer.flush();
        if (failure.get() != null) {
            throw new KafkaException(failure.get());
        }
        return next;
    }

    private ProducerRecord<byte[], byte[]> deadLetter(Events records, Events.DeadLetter reject) {
        byte[] message = Arrays.copyOf(reject.message(), Math.min(reject.message().length, LARGEST_DEAD_LETTER));
        ProducerRecord<byte[], byte[]> letter = new ProducerRecord<>(target.deadLetterTopic(), message);
        letter.headers()
                .add("tickyard.reason", reject.reason().getBytes(UTF_8))
                .add("tickyard.topic", target.topic().getBytes(UTF_8))
                .add("tickyard.partition", String.valueOf(records.partition()).getBytes(UTF_8))
                .add("tickyard.offset", String.valueOf(reject.offset()).getBytes(UTF_8));
        return letter;
    }
}
