package io.tickyard.streams.flatten;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.SparkEngine;
import io.tickyard.streams.kafka.Kafka;
import io.tickyard.streams.kafka.KafkaConnection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.streaming.Trigger;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** Runs one stream's Structured Streaming query, and starts it again whenever its {@link BatchPace} changes. */
public final class Flattening {
    public static final Duration SHORTEST_TRIGGER = Duration.ofMillis(100);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration LAST_BATCH_AT_SHUTDOWN = Duration.ofSeconds(5);
    private static final long EARLIEST = -2;
    private static final long RECORDS_REMEMBERED = 1000;

    private final FlattenTarget target;
    private final FlattenProgress.Keeper keeper;
    private final Path checkpoints;
    private final FlattenServices services;

    /** Held by a batch from start to end. */
    private final ReentrantLock inBatch = new ReentrantLock(true);

    private volatile BatchPace pace = BatchPace.FIRST;

    private volatile boolean reachedABatch;
    private volatile Map<Integer, Long> passed = Map.of();

    /** What all streams' flattenings share. */
    @Component
    public record FlattenServices(
            SparkEngine spark, Kafka kafka, StreamTables tables, BacklogTurns turns, Clock clock) {}

    public Flattening(FlattenTarget target, FlattenProgress.Keeper keeper, Path checkpoints, FlattenServices services) {
        this.target = target;
        this.keeper = keeper;
        this.checkpoints = checkpoints;
        this.services = services;
    }

    /**
     * Flattens until {@code draining} holds, and then whatever the topic has at that time.
     *
     * @param healthy is told whenever a batch has gone through, or the query has found nothing to do
     */
    public void run(BooleanSupplier draining, Runnable healthy)
            throws InterruptedException, IOException, TimeoutException, StreamingQueryException {
        SparkSession spark = services.spark.session();
        KafkaConnection kafka = services.kafka.connection();
        BatchWriter writer = new BatchWriter(target, keeper, kafka, services.tables, spark, services.clock);
        if (!target.mode().writesIceberg() && keeper.ledger().counts().received() > 0) {
            writer.remember(alreadyPassedOn(spark, kafka));
        }
        FlattenProgress.Pending pending = keeper.ledger().pending();
        if (pending != null) {
            writer.write(read(spark, kafka, keeper.ledger().offsets(), pending.offsets()), pending.batchId());
        }
        reachedABatch = false;
        pace = BatchPace.FIRST;
        try {
            boolean drained = false;
            while (!drained) {
                boolean last = draining.getAsBoolean();
                BatchPace used = pace;
                StreamingQuery query = start(spark, kafka, writer, used, last, healthy);
                drained = watch(
                        query,
                        healthy,
                        () -> last ? pace.records() != used.records() : draining.getAsBoolean() || hasChanged(used));
            }
        } catch (StreamingQueryException e) {
            // A checkpoint that a power cut has damaged would fail for ever, and the ledger knows all that it does.
            boolean suspect =
                    !reachedABatch || NestedExceptionUtils.getMostSpecificCause(e) instanceof BatchWriter.OutOfStep;
            if (suspect && !services.spark.isStopping()) {
                FileSystemUtils.deleteRecursively(checkpoints);
            }
            throw e;
        }
    }

    private boolean hasChanged(BatchPace used) {
        return pace.records() != used.records() || !triggerAt(pace).equals(triggerAt(used));
    }

    private Duration triggerAt(BatchPace at) {
        return at.behind() ? SHORTEST_TRIGGER : target.trigger();
    }

    private StreamingQuery start(
            SparkSession spark, KafkaConnection kafka, BatchWriter writer, BatchPace at, boolean last, Runnable healthy)
            throws InterruptedException, IOException, TimeoutException {
        if (!Files.exists(checkpoints.resolve(String.valueOf(keeper.ledger().checkpoint())))) {
            FileSystemUtils.deleteRecursively(checkpoints);
            keeper.keep(keeper.ledger().withNewCheckpoint());
        }
        Path checkpoint = checkpoints.resolve(String.valueOf(keeper.ledger().checkpoint()));
        Map<Integer, Long> from = new TreeMap<>();
        services.kafka
                .latest(target.topic())
                .keySet()
                .forEach(partition ->
                        from.put(partition, keeper.ledger().offsets().getOrDefault(partition, EARLIEST)));
        VoidFunction2<Dataset<Row>, Long> handler = (records, batchId) -> {
            inBatch.lockInterruptibly();
            try (BacklogTurns.BacklogTurn ignored = services.turns.take(at)) {
                reachedABatch = true;
                BatchWriter.BatchSize size = writer.write(records, batchId);
                pace = at.after(size.records(), size.weight());
                healthy.run();
            } finally {
                inBatch.unlock();
            }
        };

        return spark.readStream()
                .format("kafka")
                .options(kafka.sparkOptions())
                .option("subscribe", target.topic())
                .option("startingOffsets", offsets(from))
                .option("maxOffsetsPerTrigger", at.records())
                // Stopping for good would not bring back what Kafka has deleted. The stream warns of it instead.
                .option("failOnDataLoss", false)
                .load()
                .writeStream()
                .queryName(target.group())
                .option("checkpointLocation", "file://" + checkpoint.toAbsolutePath())
                .trigger(
                        last
                                ? Trigger.AvailableNow()
                                : Trigger.ProcessingTime(triggerAt(at).toMillis()))
                .foreachBatch(quietAtShutdown(handler))
                .start();
    }

    /**
     * Iceberg shuts its thread pools as soon as the process begins to exit, which fails the batch under way. That is
     * no fault to log, so the batch waits to be interrupted by the query's stop. The next start finishes it.
     */
    private VoidFunction2<Dataset<Row>, Long> quietAtShutdown(VoidFunction2<Dataset<Row>, Long> handler) {
        return (records, batchId) -> {
            try {
                handler.call(records, batchId);
            } catch (Exception e) {
                if (services.spark.isStopping() && !(e instanceof InterruptedException)) {
                    Thread.sleep(LAST_BATCH_AT_SHUTDOWN.toMillis());
                }
                throw e;
            }
        };
    }

    /** Returns true if the query ran out of records, and false if it was stopped because {@code outdated} held. */
    private boolean watch(StreamingQuery query, Runnable healthy, BooleanSupplier outdated)
            throws InterruptedException, IOException, TimeoutException, StreamingQueryException {
        try {
            while (!query.awaitTermination(SHORTEST_TRIGGER.toMillis())) {
                notePassed(query.lastProgress());
                if (query.status().message().startsWith("Waiting for")) {
                    healthy.run();
                }
                if (outdated.getAsBoolean()) {
                    stopBetweenBatches(query, Duration.ofDays(1));
                    return false;
                }
            }
            if (services.spark.isStopping()) {
                throw new InterruptedException("Spark is stopping");
            }
            notePassed(query.lastProgress());
            return true;
        } finally {
            if (query.isActive()) {
                stopBetweenBatches(query, LAST_BATCH_AT_SHUTDOWN);
            }
        }
    }

    /** A batch that outlasts the patience is cut short, and the next run finishes it. */
    private void stopBetweenBatches(StreamingQuery query, Duration patience)
            throws InterruptedException, TimeoutException {
        boolean isBetween = inBatch.tryLock(patience.toMillis(), TimeUnit.MILLISECONDS);
        try {
            query.stop();
        } finally {
            if (isBetween) {
                inBatch.unlock();
            }
        }
    }

    private void notePassed(@Nullable StreamingQueryProgress progress) throws IOException {
        String end = progress == null || progress.sources().length == 0 ? null : progress.sources()[0].endOffset();
        if (end != null) {
            Map<Integer, Long> offsets = new HashMap<>();
            JSON.readTree(end)
                    .path(target.topic())
                    .properties()
                    .forEach(entry -> offsets.put(
                            Integer.valueOf(entry.getKey()), entry.getValue().asLong()));
            passed = offsets;
        }
    }

    /** For each partition, the first offset that is still to be flattened. Transactions leave offsets with no record. */
    public Map<Integer, Long> position() {
        Map<Integer, Long> position = new TreeMap<>(keeper.ledger().offsets());
        passed.forEach((partition, offset) -> position.merge(partition, offset, Math::max));
        return position;
    }

    /** The last records that finished batches have read: what a source sends again after a restart is among them. */
    private Dataset<Row> alreadyPassedOn(SparkSession spark, KafkaConnection kafka) throws InterruptedException {
        FlattenProgress ledger = keeper.ledger();
        long reach = Math.max(
                        RECORDS_REMEMBERED,
                        BatchPace.fitting(ledger.records(), 2 * ledger.counts().received()))
                / ledger.offsets().size();
        Map<Integer, Long> from = new TreeMap<>();
        ledger.offsets()
                .forEach((partition, end) -> from.put(
                        partition, Math.max(ledger.startingOffsets().getOrDefault(partition, 0L), end - reach)));
        return read(spark, kafka, from, ledger.offsets());
    }

    /** The records between two sets of offsets, as far as Kafka still has them. */
    private Dataset<Row> read(
            SparkSession spark, KafkaConnection kafka, Map<Integer, Long> starts, Map<Integer, Long> ends)
            throws InterruptedException {
        Map<Integer, Long> latest = services.kafka.latest(target.topic());
        Map<Integer, Long> from = new TreeMap<>();
        Map<Integer, Long> to = new TreeMap<>();
        services.kafka.earliest(target.topic()).forEach((partition, earliest) -> {
            long end =
                    Math.max(earliest, Math.min(ends.getOrDefault(partition, 0L), latest.getOrDefault(partition, 0L)));
            from.put(partition, Math.min(end, Math.max(earliest, starts.getOrDefault(partition, 0L))));
            to.put(partition, end);
        });
        return spark.read()
                .format("kafka")
                .options(kafka.sparkOptions())
                .option("subscribe", target.topic())
                .option("startingOffsets", offsets(from))
                .option("endingOffsets", offsets(to))
                .option("failOnDataLoss", false)
                .load();
    }

    private String offsets(Map<Integer, Long> byPartition) {
        return JSON.valueToTree(Map.of(target.topic(), byPartition)).toString();
    }
}
