package io.tickyard.streams.flatten;

import com.google.common.collect.Iterators;
import io.tickyard.market.AssetClass;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** One micro-batch, decoded once and cached where it was decoded. Only its keys come to the driver. */
final class Batch implements AutoCloseable {
    private final AssetClass assetClass;
    private final JavaRDD<Decoded> records;
    private final List<Survey> surveys;
    private final Keys keys;
    private BitSet duplicates = new BitSet();

    /**
     * What one task found.
     *
     * @param offsets for each Kafka partition, the one after its last record
     */
    private record Survey(
            Keys keys,
            long records,
            Map<Integer, Long> offsets,
            long rejects,
            @Nullable String lastReject) implements Serializable {
        static Iterator<Survey> of(Iterator<Decoded> records) {
            List<Keys> keys = new ArrayList<>();
            Map<Integer, Long> offsets = new HashMap<>();
            long rejects = 0;
            String lastReject = null;
            while (records.hasNext()) {
                Decoded record = records.next();
                keys.add(record.keys());
                offsets.put(record.partition(), record.offset() + 1);
                for (Decoded.Reject reject : record.rejects()) {
                    rejects++;
                    lastReject = reject.reason();
                }
            }
            return List.of(new Survey(Keys.join(keys), keys.size(), offsets, rejects, lastReject))
                    .iterator();
        }
    }

    /** Decodes the rows of Spark's Kafka source. */
    Batch(Dataset<Row> kafka, AssetClass assetClass) {
        this.assetClass = assetClass;
        this.records = decode(kafka, assetClass).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            this.surveys = List.copyOf(records.mapPartitions(Survey::of).collect());
        } catch (Throwable e) {
            records.unpersist(false);
            throw e;
        }
        this.keys = Keys.join(surveys.stream().map(Survey::keys).toList());
    }

    private static JavaRDD<Decoded> decode(Dataset<Row> kafka, AssetClass assetClass) {
        return kafka.select("partition", "offset", "timestamp", "value")
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(rows -> {
                    Decoder decoder = new Decoder(assetClass);
                    return Iterators.transform(
                            rows,
                            row -> decoder.decode(
                                    row.getInt(0),
                                    row.getLong(1),
                                    row.getLong(2),
                                    row.isNullAt(3) ? new byte[0] : row.getBinary(3)));
                });
    }

    Keys keys() {
        return keys;
    }

    long records() {
        return surveys.stream().mapToLong(Survey::records).sum();
    }

    long rejects() {
        return surveys.stream().mapToLong(Survey::rejects).sum();
    }

    Optional<String> lastReject() {
        return surveys.stream().map(Survey::lastReject).filter(Objects::nonNull).findFirst();
    }

    Map<Integer, Long> offsets() {
        Map<Integer, Long> offsets = new TreeMap<>();
        surveys.forEach(
                survey -> survey.offsets.forEach((partition, next) -> offsets.merge(partition, next, Math::max)));
        return offsets;
    }

    /** Leaves these events, by their place in {@link #keys}, out of everything below. */
    void drop(BitSet events) {
        duplicates = events;
    }

    long duplicates() {
        return duplicates.cardinality();
    }

    /** The keys of the events that are left. */
    Keys keptKeys() {
        Keys kept = new Keys();
        for (int event = duplicates.nextClearBit(0); event < keys.size(); event = duplicates.nextClearBit(event + 1)) {
            kept.add(keys.kind(event), keys.time(event), keys.hash(event), 0);
        }
        return kept;
    }

    /** How many events are left of each kind that has any. */
    @SuppressWarnings("EnumOrdinal")
    Map<EventKind, Long> kept() {
        long[] counts = new long[EventKind.values().length];
        for (int event = duplicates.nextClearBit(0); event < keys.size(); event = duplicates.nextClearBit(event + 1)) {
            counts[keys.kind(event).ordinal()]++;
        }
        Map<EventKind, Long> kept = new EnumMap<>(EventKind.class);
        Stream.of(EventKind.values())
                .filter(kind -> counts[kind.ordinal()] > 0)
                .forEach(kind -> kept.put(kind, counts[kind.ordinal()]));
        return kept;
    }

    /** The records, each with the events that are left of it. A task has one Kafka partition's, in order. */
    JavaRDD<Sifted> sifted() {
        List<BitSet> dropped = new ArrayList<>();
        int start = 0;
        for (Survey survey : surveys) {
            dropped.add(duplicates.get(start, start + survey.keys.size()));
            start += survey.keys.size();
        }
        return records.mapPartitionsWithIndex((task, its) -> Sifted.all(its, dropped.get(task)), true);
    }

    Dataset<Row> rows(EventKind kind, SparkSession spark) {
        StructType schema = kind.schema(assetClass);
        int width = schema.size();
        JavaRDD<InternalRow> rows = sifted().flatMap(record -> record.rows(kind, width));
        return ((org.apache.spark.sql.classic.SparkSession) spark).internalCreateDataFrame(rows.rdd(), schema, false);
    }

    @Override
    public void close() {
        records.unpersist(false);
    }
}
