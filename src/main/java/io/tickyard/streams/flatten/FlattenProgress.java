package io.tickyard.streams.flatten;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How far a stream's flattening has come. It is kept in the SQL store, and is enough to carry on from should Spark's
 * checkpoint be lost.
 *
 * @param checkpoint counts the checkpoints that the stream has had; batch ids start again with each
 * @param offsets for each partition, the first that no finished batch has read
 * @param records the Kafka records that finished batches have read
 * @param pending the batch under way, which is written down before any of its rows
 */
public record FlattenProgress(
        int checkpoint,
        long lastBatch,
        Map<Integer, Long> startingOffsets,
        Map<Integer, Long> offsets,
        long records,
        MessageCounts counts,
        @Nullable Pending pending,
        Latest latest) {

    /** Where a ledger is kept. */
    public interface Keeper {
        FlattenProgress ledger();

        /** Returns once the ledger is durable. */
        void keep(FlattenProgress ledger);
    }

    /**
     * Enough to try a batch again without Spark's checkpoint.
     *
     * @param offsets where it ends
     * @param counts as first found: a second try finds some of its rows in place, and takes them for duplicates
     */
    public record Pending(long batchId, Map<Integer, Long> offsets, MessageCounts counts) {}

    /** The reason for the last reject, the latest time of any event, and when the last batch finished. */
    public record Latest(
            @Nullable String reject,
            @Nullable Instant event,
            @Nullable Instant commit) {}

    public static FlattenProgress startingAt(Map<Integer, Long> offsets) {
        return new FlattenProgress(0, -1, offsets, offsets, 0, MessageCounts.NONE, null, new Latest(null, null, null));
    }

    FlattenProgress withNewCheckpoint() {
        return new FlattenProgress(checkpoint + 1, -1, startingOffsets, offsets, records, counts, null, latest);
    }

    /** Whether finished batches have read everything before these offsets. */
    boolean covers(Map<Integer, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> end.getValue() <= offsets.getOrDefault(end.getKey(), 0L));
    }

    FlattenProgress begin(long batchId, Map<Integer, Long> ends, MessageCounts found) {
        Map<Integer, Long> reached = new TreeMap<>(offsets);
        reached.putAll(ends);
        return new FlattenProgress(
                checkpoint,
                lastBatch,
                startingOffsets,
                offsets,
                records,
                counts,
                new Pending(batchId, reached, found),
                latest);
    }

    FlattenProgress finish(MicroBatch batch, Instant now) {
        Pending done = Objects.requireNonNull(pending);
        Instant event = batch.spans().values().stream().mapToLong(TaskSummary.EventSpan::last).max().stream()
                .mapToObj(micros -> Instant.EPOCH.plus(micros, ChronoUnit.MICROS))
                .filter(time -> latest.event == null || time.isAfter(latest.event))
                .findFirst()
                .orElse(latest.event);
        return new FlattenProgress(
                checkpoint,
                done.batchId,
                startingOffsets,
                done.offsets,
                records + batch.records(),
                counts.plus(done.counts),
                null,
                new Latest(batch.lastReject().orElse(latest.reject), event, now));
    }
}
