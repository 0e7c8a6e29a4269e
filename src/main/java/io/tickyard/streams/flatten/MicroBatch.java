package io.tickyard.streams.flatten;

import com.google.common.collect.AbstractIterator;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.Rows;
import io.tickyard.market.AssetClass;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * One micro-batch, decoded once and cached where it was decoded. Each task drops its own duplicates. Only the keys of
 * events that may repeat something outside their task come to the driver.
 */
final class MicroBatch implements AutoCloseable {
    private final AssetClass assetClass;
    private final JavaRDD<Events> records;
    private final List<TaskSummary> summaries;
    private final Map<EventKind, TaskSummary.EventSpan> spans = new EnumMap<>(EventKind.class);
    private int suspected;

    /** Decodes the rows of Spark's Kafka source. */
    MicroBatch(Dataset<Row> kafka, AssetClass assetClass) {
        this.assetClass = assetClass;
        this.records = decode(kafka, assetClass).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            this.summaries = List.copyOf(
                    records.mapPartitions(its -> List.of(TaskSummary.of(its)).iterator())
                            .collect());
        } catch (Throwable e) {
            records.unpersist(false);
            throw e;
        }
        summaries.forEach(summary ->
                summary.spans().forEach((kind, span) -> spans.merge(kind, span, TaskSummary.EventSpan::plus)));
    }

    private static JavaRDD<Events> decode(Dataset<Row> kafka, AssetClass assetClass) {
        StructType schema = kafka.schema();
        int partition = schema.fieldIndex("partition");
        int offset = schema.fieldIndex("offset");
        int received = schema.fieldIndex("timestamp");
        int value = schema.fieldIndex("value");
        return DataFrames.uncopiedRows(kafka).mapPartitions(rows -> new AbstractIterator<Events>() {
            private final MessageDecoder decoder = new MessageDecoder(assetClass);

            @Override
            protected @Nullable Events computeNext() {
                if (!rows.hasNext()) {
                    return endOfData();
                }
                do {
                    InternalRow row = rows.next();
                    decoder.add(
                            row.getInt(partition),
                            row.getLong(offset),
                            row.getLong(received),
                            row.isNullAt(value) ? new byte[0] : row.getBinary(value));
                } while (!decoder.hasEnough() && rows.hasNext());
                return decoder.take();
            }
        });
    }

    /** Of each kind that has events, duplicates included. */
    Map<EventKind, TaskSummary.EventSpan> spans() {
        return spans;
    }

    long events() {
        return summaries.stream().mapToLong(TaskSummary::events).sum();
    }

    /** In events. One whose key came to the driver takes twice the memory, and counts as two. */
    long weight() {
        return events() + suspected;
    }

    long records() {
        return summaries.stream().mapToLong(TaskSummary::records).sum();
    }

    long rejects() {
        return summaries.stream().mapToLong(TaskSummary::rejects).sum();
    }

    Optional<String> lastReject() {
        return summaries.stream()
                .map(TaskSummary::lastReject)
                .filter(Objects::nonNull)
                .findFirst();
    }

    Map<Integer, Long> offsets() {
        Map<Integer, Long> offsets = new TreeMap<>();
        summaries.forEach(
                summary -> summary.offsets().forEach((partition, next) -> offsets.merge(partition, next, Math::max)));
        return offsets;
    }

    /**
     * Leaves out, of everything below, the events that the output already holds or that an earlier task has.
     *
     * @param heldUpTo for each kind of which the output may hold any of these events, the time of the last
     * @param recall shows a filter what the output holds of the given keys
     * @return the keys that it has looked at and kept
     */
    EventKeys dropDuplicates(Map<EventKind, Long> heldUpTo, BiConsumer<EventKeys, DuplicateFilter> recall) {
        Map<EventKind, Long> upTo = tasksShareASymbol() ? EventKind.forEver() : heldUpTo;
        if (upTo.isEmpty()) {
            return new EventKeys(0);
        }
        List<PossibleDuplicates> possible = records.mapPartitions(
                        its -> List.of(PossibleDuplicates.of(its, upTo)).iterator())
                .collect();
        EventKeys keys =
                EventKeys.join(possible.stream().map(PossibleDuplicates::keys).toList());
        DuplicateFilter filter = new DuplicateFilter(keys);
        recall.accept(keys, filter);
        BitSet duplicates = filter.duplicates();
        suspected = keys.size();
        EventKeys kept = new EventKeys(keys.size() - duplicates.cardinality());
        int event = 0;
        for (int task = 0; task < summaries.size(); task++) {
            BitSet places = possible.get(task).places();
            for (int place = places.nextSetBit(0); place >= 0; place = places.nextSetBit(place + 1), event++) {
                if (duplicates.get(event)) {
                    summaries.get(task).drop(keys.kind(event), place);
                } else {
                    kept.add(keys.kind(event), keys.time(event), keys.hash(event), 0);
                }
            }
        }
        return kept;
    }

    /** Where a topic is divided by symbol, as the built-in sources' are, no two tasks can have the same event. */
    private boolean tasksShareASymbol() {
        Set<Integer> seen = new HashSet<>();
        return summaries.stream()
                .flatMap(summary -> summary.symbols().stream().boxed())
                .anyMatch(symbol -> !seen.add(symbol));
    }

    long duplicates() {
        return spans.keySet().stream().mapToLong(this::duplicates).sum();
    }

    long duplicates(EventKind kind) {
        return summaries.stream().mapToLong(summary -> summary.dropped(kind)).sum();
    }

    /** How many events are left of each kind that has any. */
    Map<EventKind, Long> kept() {
        Map<EventKind, Long> kept = new EnumMap<>(EventKind.class);
        spans.forEach((kind, span) -> kept.put(kind, span.events() - duplicates(kind)));
        kept.values().removeIf(count -> count == 0);
        return kept;
    }

    /** The records, each with the events that are left of it. A task has one Kafka partition's, in order. */
    JavaRDD<KeptEvents> keptEvents() {
        List<BitSet> dropped =
                summaries.stream().map(summary -> summary.dropped()).toList();
        List<Long> events = summaries.stream().map(TaskSummary::events).toList();
        return records.mapPartitionsWithIndex(
                (task, its) -> KeptEvents.all(its, dropped.get(task), events.get(task)), true);
    }

    Rows.Streamed rows(EventKind kind) {
        return new Rows.Streamed(
                keptEvents().flatMap(records -> records.batch(kind).stream().iterator()), kind.specs(assetClass));
    }

    /** Duplicates included. */
    Rows.Streamed sent(EventKind kind) {
        return new Rows.Streamed(
                records.flatMap(
                        events -> Stream.ofNullable(events.batches().get(kind)).iterator()),
                kind.specs(assetClass));
    }

    @Override
    public void close() {
        records.unpersist(false);
    }
}
