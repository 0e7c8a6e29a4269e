package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.util.KnownSizeEstimation;

/** The events of consecutive records of one Kafka partition: a batch for each kind, and the order in which they came. */
@SuppressWarnings("EnumOrdinal") // The numbers never outlive the micro-batch.
final class Events implements Serializable, KnownSizeEstimation {
    private static final long serialVersionUID = 1;
    private static final int BYTES_OF_OBJECTS = 200;
    private static final EventKind[] KINDS = EventKind.values();

    private final AssetClass assetClass;
    private final int partition;
    private final long lastOffset;
    private final int records;
    private final Map<EventKind, Batch> batches = new EnumMap<>(EventKind.class);
    private final byte[] kinds;
    private final int[] repeats;
    private final BitSet recordStarts;
    private final List<DeadLetter> rejects;

    /** A message that is no event. Unlike a result's reject it is no text: it goes back to Kafka byte for byte. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record DeadLetter(long offset, String reason, byte[] message) implements Serializable {}

    private Events(Builder builder) {
        this.assetClass = builder.assetClass;
        this.partition = builder.partition;
        this.lastOffset = builder.offset;
        this.records = builder.records;
        this.kinds = Arrays.copyOf(builder.kinds, builder.events);
        this.repeats = Arrays.copyOf(builder.repeats, builder.events);
        this.recordStarts = (BitSet) builder.recordStarts.clone();
        this.rejects = List.copyOf(builder.rejects);
        Stream.of(KINDS)
                .filter(kind -> builder.batch(kind).rows() > 0)
                .forEach(kind -> batches.put(
                        kind, builder.batch(kind).copy(0, builder.batch(kind).rows())));
    }

    int partition() {
        return partition;
    }

    long lastOffset() {
        return lastOffset;
    }

    int records() {
        return records;
    }

    int events() {
        return kinds.length;
    }

    EventKind kind(int event) {
        return KINDS[kinds[event]];
    }

    /** Of each kind that has events. */
    Map<EventKind, Batch> batches() {
        return batches;
    }

    List<DeadLetter> rejects() {
        return rejects;
    }

    boolean hasAnyUpTo(EventKind kind, long time) {
        Batch batch = batches.get(kind);
        return batch != null
                && IntStream.range(0, batch.rows())
                        .anyMatch(row -> batch.column(Fingerprint.TIME).number(row) <= time);
    }

    /** Works them out, which is quicker than keeping them would be. */
    EventKeys keys() {
        long[][] hashes = new long[KINDS.length][];
        BatchColumn[] times = new BatchColumn[KINDS.length];
        batches.forEach((kind, batch) -> {
            hashes[kind.ordinal()] = new Fingerprint(kind, assetClass).hashes(batch);
            times[kind.ordinal()] = batch.column(Fingerprint.TIME);
        });
        int[] rows = new int[KINDS.length];
        EventKeys keys = new EventKeys(events());
        for (int event = 0; event < events(); event++) {
            if (recordStarts.get(event)) {
                keys.startRecord();
            }
            int kind = kinds[event];
            int row = rows[kind]++;
            keys.add(KINDS[kind], times[kind].number(row), hashes[kind][row], repeats[event]);
        }
        return keys;
    }

    /** Spares Spark's cache from measuring it by reflection. */
    @Override
    public long estimatedSize() {
        return BYTES_OF_OBJECTS
                + (1L + Integer.BYTES) * events()
                + batches.values().stream().mapToLong(Batch::bytes).sum()
                + rejects.stream()
                        .mapToLong(reject -> BYTES_OF_OBJECTS + (long) reject.message.length)
                        .sum();
    }

    /** Collects records, in buffers that it uses again after each {@link #build}. */
    static final class Builder {
        private static final int ENOUGH = 8000;

        private final AssetClass assetClass;
        private final Batch[] batches;
        private final BitSet recordStarts = new BitSet();
        private final List<DeadLetter> rejects = new ArrayList<>();
        private byte[] kinds = new byte[64];
        private int[] repeats = new int[64];
        private int events;
        private int records;
        private int partition;
        private long offset;
        private int eventsBeforeRecord;
        private int rejectsBeforeRecord;

        Builder(AssetClass assetClass) {
            this.assetClass = assetClass;
            this.batches = Stream.of(KINDS)
                    .map(kind -> new Batch(ColumnSpec.of(kind.columns(assetClass))))
                    .toArray(Batch[]::new);
        }

        void startRecord(int inPartition, long atOffset) {
            if (records > 0 && inPartition != partition) {
                throw new IllegalStateException("A task has records of more than one Kafka partition");
            }
            partition = inPartition;
            offset = atOffset;
            records++;
            recordStarts.set(events);
            eventsBeforeRecord = events;
            rejectsBeforeRecord = rejects.size();
        }

        /** Takes back all that the record has added. */
        void restartRecord() {
            for (; events > eventsBeforeRecord; events--) {
                Batch batch = batches[kinds[events - 1]];
                batch.truncate(batch.rows() - 1);
            }
            rejects.subList(rejectsBeforeRecord, rejects.size()).clear();
        }

        Batch batch(EventKind kind) {
            return batches[kind.ordinal()];
        }

        /** Ends the row that has been put in the kind's batch. */
        void add(EventKind kind, int repeat) {
            if (events == kinds.length) {
                kinds = Arrays.copyOf(kinds, 2 * events);
                repeats = Arrays.copyOf(repeats, 2 * events);
            }
            batch(kind).endRow();
            kinds[events] = (byte) kind.ordinal();
            repeats[events++] = repeat;
        }

        void reject(String reason, byte[] message) {
            rejects.add(new DeadLetter(offset, reason, message));
        }

        boolean hasEnough() {
            return events + rejects.size() >= ENOUGH;
        }

        Events build() {
            Events built = new Events(this);
            Stream.of(batches).forEach(batch -> batch.truncate(0));
            recordStarts.clear();
            rejects.clear();
            events = 0;
            records = 0;
            return built;
        }
    }
}
