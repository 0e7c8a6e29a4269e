package io.tickyard.streams.flatten;

import io.tickyard.storage.columns.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What one task found in its share of a batch. It is small, whatever the number of events.
 *
 * @param offsets for each Kafka partition, the one after its last record
 * @param spans of each kind that has events, duplicates included
 * @param symbols their hashes
 * @param duplicates the places, among the task's events, of those to leave out
 */
record TaskSummary(
        long records,
        Map<Integer, Long> offsets,
        long rejects,
        @Nullable String lastReject,
        Map<EventKind, EventSpan> spans,
        RoaringBitmap symbols,
        Map<EventKind, BitSet> duplicates)
        implements Serializable {

    /** How many events there are, and the earliest and latest of their times. */
    record EventSpan(long events, long first, long last) implements Serializable {
        EventSpan plus(EventSpan other) {
            return new EventSpan(events + other.events, Math.min(first, other.first), Math.max(last, other.last));
        }
    }

    /** It finds the duplicates that the records hold of each other. */
    static TaskSummary of(Iterator<Events> decoded) {
        List<EventKeys> parts = new ArrayList<>();
        Map<Integer, Long> offsets = new HashMap<>();
        RoaringBitmap symbols = new RoaringBitmap();
        long records = 0;
        long rejects = 0;
        String lastReject = null;
        while (decoded.hasNext()) {
            Events part = decoded.next();
            records += part.records();
            parts.add(part.keys());
            offsets.put(part.partition(), part.lastOffset() + 1);
            part.batches().values().forEach(batch -> addSymbols(batch, symbols));
            for (Events.DeadLetter reject : part.rejects()) {
                rejects++;
                lastReject = reject.reason();
            }
        }
        EventKeys keys = EventKeys.join(parts);
        TaskSummary summary = new TaskSummary(
                records, offsets, rejects, lastReject, spans(keys), symbols, new EnumMap<>(EventKind.class));
        new DuplicateFilter(keys).duplicates().stream().forEach(event -> summary.drop(keys.kind(event), event));
        return summary;
    }

    private static void addSymbols(Batch batch, RoaringBitmap symbols) {
        long[] hashes = new long[batch.rows()];
        Fingerprint.mix(batch.column(Fingerprint.SYMBOL), hashes);
        for (long hash : hashes) {
            symbols.add((int) hash);
        }
    }

    private static Map<EventKind, EventSpan> spans(EventKeys keys) {
        Map<EventKind, EventSpan> spans = new EnumMap<>(EventKind.class);
        for (int start = 0, end = 0; start < keys.size(); start = end) {
            long first = Long.MAX_VALUE;
            long last = Long.MIN_VALUE;
            for (; end < keys.size() && keys.kind(end) == keys.kind(start); end++) {
                first = Math.min(first, keys.time(end));
                last = Math.max(last, keys.time(end));
            }
            spans.merge(keys.kind(start), new EventSpan(end - start, first, last), EventSpan::plus);
        }
        return spans;
    }

    long events() {
        return spans.values().stream().mapToLong(EventSpan::events).sum();
    }

    void drop(EventKind kind, int place) {
        duplicates.computeIfAbsent(kind, unused -> new BitSet()).set(place);
    }

    int dropped(EventKind kind) {
        return duplicates.getOrDefault(kind, new BitSet()).cardinality();
    }

    BitSet dropped() {
        BitSet all = new BitSet();
        duplicates.values().forEach(all::or);
        return all;
    }
}
