package io.tickyard.streams.flatten;

import java.util.Map;
import java.util.TreeMap;

/**
 * What became of some messages. Each is a row, a duplicate, a reject, or skipped.
 *
 * @param rows by the label of their kind
 * @param skipped events that the output mode has no place for, such as quotes in {@code kafka-only}
 */
public record Counts(Map<String, Long> rows, long duplicates, long rejects, long skipped) {
    static final Counts NONE = new Counts(Map.of(), 0, 0, 0);

    public long allRows() {
        return rows.values().stream().mapToLong(Long::longValue).sum();
    }

    public long received() {
        return allRows() + duplicates + rejects + skipped;
    }

    Counts plus(Counts more) {
        Map<String, Long> sum = new TreeMap<>(rows);
        more.rows.forEach((kind, count) -> sum.merge(kind, count, Long::sum));
        return new Counts(sum, duplicates + more.duplicates, rejects + more.rejects, skipped + more.skipped);
    }
}
