package io.tickyard.streams;

import io.tickyard.errors.Code;
import io.tickyard.jobs.Outcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** What is known of a running stream only while it runs: its lag, its rate, and what is holding it up. */
final class StreamVitals {
    private final Map<String, Outcome.Warning> troubles = new ConcurrentHashMap<>();
    private final Deque<RowsAt> samples = new ArrayDeque<>();
    private volatile long lag;
    private volatile double rate;

    private record RowsAt(long nanos, long rows) {}

    /** Shows a warning until the same {@code part} is cleared; returns whether it is news. */
    boolean trouble(String part, Code code, String message) {
        Outcome.Warning warning = new Outcome.Warning(code, message);
        return !warning.equals(troubles.put(part, warning));
    }

    void clear(String part) {
        troubles.remove(part);
    }

    Optional<String> troubleOf(String part) {
        return Optional.ofNullable(troubles.get(part)).map(Outcome.Warning::message);
    }

    List<Outcome.Warning> warnings() {
        return new TreeMap<>(troubles).values().stream().distinct().toList();
    }

    void lag(long records) {
        lag = records;
    }

    /** Kafka records that are still to be flattened. */
    long lag() {
        return lag;
    }

    /** Takes note of the rows committed so far. The rate is their growth over the window. */
    synchronized void sample(long rows, Duration window) {
        long now = System.nanoTime();
        samples.add(new RowsAt(now, rows));
        while (now - samples.getFirst().nanos > window.toNanos()) {
            samples.removeFirst();
        }
        RowsAt first = samples.getFirst();
        rate = now == first.nanos ? 0 : Math.round((rows - first.rows) * 1e10 / (now - first.nanos)) / 10.0;
    }

    /** Rows a second. */
    double rate() {
        return rate;
    }
}
