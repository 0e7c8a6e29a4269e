package io.tickyard.streams.flatten;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What tells a run of events apart, in flat arrays, with no object for an event. */
final class EventKeys implements Serializable {
    /** In place of a repeat number: two such events that are alike are always one. */
    static final int NO_TWINS = -1;

    private static final long serialVersionUID = 1;
    private static final EventKind[] KINDS = EventKind.values();

    private final BitSet recordStarts = new BitSet();
    private byte[] kinds = new byte[0];
    private long[] times = new long[0];
    private long[] hashes = new long[0];
    private int[] repeats = new int[0];
    private int size;

    EventKeys(int expected) {
        resize(expected);
    }

    @SuppressWarnings("EnumOrdinal") // The number never outlives the batch.
    void add(EventKind kind, long time, long hash, int repeat) {
        if (size == kinds.length) {
            resize(Math.max(16, 2 * size));
        }
        kinds[size] = (byte) kind.ordinal();
        times[size] = time;
        hashes[size] = hash;
        repeats[size++] = repeat;
    }

    /** Takes the next event for the first of a Kafka record. */
    void startRecord() {
        recordStarts.set(size);
    }

    static EventKeys join(List<EventKeys> parts) {
        EventKeys all = new EventKeys(parts.stream().mapToInt(EventKeys::size).sum());
        for (EventKeys part : parts) {
            System.arraycopy(part.kinds, 0, all.kinds, all.size, part.size);
            System.arraycopy(part.times, 0, all.times, all.size, part.size);
            System.arraycopy(part.hashes, 0, all.hashes, all.size, part.size);
            System.arraycopy(part.repeats, 0, all.repeats, all.size, part.size);
            for (int start = part.recordStarts.nextSetBit(0);
                    start >= 0;
                    start = part.recordStarts.nextSetBit(start + 1)) {
                all.recordStarts.set(all.size + start);
            }
            all.size += part.size;
        }
        return all;
    }

    private void resize(int capacity) {
        kinds = Arrays.copyOf(kinds, capacity);
        times = Arrays.copyOf(times, capacity);
        hashes = Arrays.copyOf(hashes, capacity);
        repeats = Arrays.copyOf(repeats, capacity);
    }

    int size() {
        return size;
    }

    EventKind kind(int event) {
        return KINDS[kinds[event]];
    }

    long time(int event) {
        return times[event];
    }

    LongStream times(EventKind kind) {
        return IntStream.range(0, size).filter(event -> kind(event) == kind).mapToLong(this::time);
    }

    long hash(int event) {
        return hashes[event];
    }

    int repeat(int event) {
        return repeats[event];
    }

    boolean startsRecord(int event) {
        return recordStarts.get(event);
    }
}
