package io.tickyard.streams.flatten;

import java.util.Map;
import java.util.TreeMap;

/**
 * What became of some messages. Each is a row, a duplicate, a reject, or skipped.
 *
 * @param rows by the label of their kind
 * @param skipped events that the output mode has no place for, such as quotes in {@code kafka-only}
 */
public record MessageCounts(Map<String, Long> rows, long duplicates, long rejects, long skipped) {
    static final MessageCounts NONE = new MessageCounts(Map.of(), 0, 0, 0);

    public long allRows() {
        return rows.values().stream().mapToLong(Long::longValue).sum();
    }

    public long received() {
        return allRows() + duplicates + rejects + skipped;
    }

    MessageCounts plus(MessageCounts more) {
        Map<String, Long> sum = new TreeMap<>(rows);
        more.rows.forEach((kind, count) -> sum.merge(kind, count, Long::sum));
        return new MessageCounts(sum, duplicates + more.duplicates, rejects + more.rejects, skipped + more.skipped);
    }
}
