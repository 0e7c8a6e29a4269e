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
record Survey(
        long records,
        Map<Integer, Long> offsets,
        long rejects,
        @Nullable String lastReject,
        Map<EventKind, Span> spans,
        RoaringBitmap symbols,
        Map<EventKind, BitSet> duplicates)
        implements Serializable {

    /** How many events there are, and the earliest and latest of their times. */
    record Span(long events, long first, long last) implements Serializable {
        Span plus(Span other) {
            return new Span(events + other.events, Math.min(first, other.first), Math.max(last, other.last));
        }
    }

    /** It finds the duplicates that the records hold of each other. */
    static Survey of(Iterator<Events> decoded) {
        List<Keys> parts = new ArrayList<>();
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
        Keys keys = Keys.join(parts);
        Survey survey =
                new Survey(records, offsets, rejects, lastReject, spans(keys), symbols, new EnumMap<>(EventKind.class));
        new DuplicateFilter(keys).duplicates().stream().forEach(event -> survey.drop(keys.kind(event), event));
        return survey;
    }

    private static void addSymbols(Batch batch, RoaringBitmap symbols) {
        long[] hashes = new long[batch.rows()];
        Fingerprint.mix(batch.column(Fingerprint.SYMBOL), hashes);
        for (long hash : hashes) {
            symbols.add((int) hash);
        }
    }

    private static Map<EventKind, Span> spans(Keys keys) {
        Map<EventKind, Span> spans = new EnumMap<>(EventKind.class);
        for (int start = 0, end = 0; start < keys.size(); start = end) {
            long first = Long.MAX_VALUE;
            long last = Long.MIN_VALUE;
            for (; end < keys.size() && keys.kind(end) == keys.kind(start); end++) {
                first = Math.min(first, keys.time(end));
                last = Math.max(last, keys.time(end));
            }
            spans.merge(keys.kind(start), new Span(end - start, first, last), Span::plus);
        }
        return spans;
    }

    long events() {
        return spans.values().stream().mapToLong(Span::events).sum();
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
