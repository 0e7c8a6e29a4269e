package io.tickyard.streams.flatten;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;

/** One Kafka record's events. Their rows lie end to end in one array, which keeps a cached batch cheap to collect. */
final class Decoded implements Serializable {
    private static final long serialVersionUID = 1;

    private final int partition;
    private final long offset;
    private final Keys keys;
    private final byte[] rows;
    private final int[] ends;
    private final List<Reject> rejects;

    /** A message that is no event, with its bytes as they came. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Reject(String reason, byte[] message) implements Serializable {}

    private Decoded(int partition, long offset, Builder builder) {
        this.partition = partition;
        this.offset = offset;
        this.keys = Keys.join(List.of(builder.keys));
        this.rows = Arrays.copyOf(builder.rows, builder.length);
        this.ends = Arrays.copyOf(builder.ends, keys.size());
        this.rejects = List.copyOf(builder.rejects);
    }

    int partition() {
        return partition;
    }

    long offset() {
        return offset;
    }

    Keys keys() {
        return keys;
    }

    List<Reject> rejects() {
        return rejects;
    }

    /** Makes {@code row}, which must have as many fields as the event's kind, a view of the event. */
    UnsafeRow point(UnsafeRow row, int event) {
        int start = event == 0 ? 0 : ends[event - 1];
        row.pointTo(rows, Platform.BYTE_ARRAY_OFFSET + (long) start, ends[event] - start);
        return row;
    }

    /** Collects one record after another in the same buffers. */
    static final class Builder {
        private final Keys keys = new Keys();
        private final List<Reject> rejects = new ArrayList<>();
        private byte[] rows = new byte[1 << 12];
        private int[] ends = new int[64];
        private int length;

        void clear() {
            keys.clear();
            keys.startRecord();
            rejects.clear();
            length = 0;
        }

        void add(EventKind kind, UnsafeRow row, long hash, int repeat) {
            if (length + row.getSizeInBytes() > rows.length) {
                rows = Arrays.copyOf(rows, 2 * (length + row.getSizeInBytes()));
            }
            if (keys.size() == ends.length) {
                ends = Arrays.copyOf(ends, 2 * ends.length);
            }
            row.writeToMemory(rows, Platform.BYTE_ARRAY_OFFSET + (long) length);
            length += row.getSizeInBytes();
            ends[keys.size()] = length;
            keys.add(kind, row.getLong(Fingerprint.TIME), hash, repeat);
        }

        void reject(String reason, byte[] message) {
            rejects.add(new Reject(reason, message));
        }

        Decoded build(int partition, long offset) {
            return new Decoded(partition, offset, this);
        }
    }
}
