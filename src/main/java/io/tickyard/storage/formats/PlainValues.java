package io.tickyard.storage.formats;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;

/** Puts a column's values, less its nulls, in Parquet's plain encoding, and notes their least and greatest. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
final class PlainValues {
    private PlainValues() {}

    static BytesInput encode(BatchColumn column, int count, Statistics<?> statistics) {
        if (count == 0) {
            return BytesInput.empty();
        }
        if (column.type().isBytes()) {
            return BytesInput.from(binaries(column, count, statistics));
        }
        long[] values = column.hasNulls()
                ? IntStream.range(0, column.rows())
                        .filter(row -> !column.isNull(row))
                        .mapToLong(column::number)
                        .toArray()
                : column.numbers();
        return BytesInput.from(
                switch (statistics.type().getPrimitiveTypeName()) {
                    case BOOLEAN -> booleans(values, count, statistics);
                    case INT32, FLOAT -> narrow(values, count, column.type() == ValueType.FLOAT, statistics);
                    case DOUBLE -> doubles(values, count, statistics);
                    default -> longs(values, count, statistics);
                });
    }

    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] wide(long[] values, int count) {
        ByteBuffer bytes = buffer(count * Long.BYTES);
        bytes.asLongBuffer().put(values, 0, count);
        return bytes.array();
    }

    private static byte[] longs(long[] values, int count, Statistics<?> statistics) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
        }
        statistics.updateStats(least);
        statistics.updateStats(greatest);
        return wide(values, count);
    }

    /** A NaN makes both bounds NaN. */
    private static byte[] doubles(long[] values, int count, Statistics<?> statistics) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, Double.longBitsToDouble(values[i]));
            greatest = Math.max(greatest, Double.longBitsToDouble(values[i]));
        }
        statistics.updateStats(least);
        statistics.updateStats(greatest);
        return wide(values, count);
    }

    private static byte[] narrow(long[] values, int count, boolean floats, Statistics<?> statistics) {
        ByteBuffer bytes = buffer(count * Integer.BYTES);
        for (int i = 0; i < count; i++) {
            if (floats) {
                float value = (float) Double.longBitsToDouble(values[i]);
                bytes.putFloat(value);
                statistics.updateStats(value);
            } else {
                bytes.putInt((int) values[i]);
                statistics.updateStats((int) values[i]);
            }
        }
        return bytes.array();
    }

    private static byte[] booleans(long[] values, int count, Statistics<?> statistics) {
        byte[] bits = new byte[(count + 7) / 8];
        for (int i = 0; i < count; i++) {
            bits[i >> 3] |= (byte) (values[i] << (i & 7));
            statistics.updateStats(values[i] != 0);
        }
        return bits;
    }

    /** Each follows its length, except decimals, which are all of one length. */
    private static byte[] binaries(BatchColumn column, int count, Statistics<?> statistics) {
        boolean lengths = column.type() != ValueType.DECIMAL;
        ByteBuffer bytes = buffer(column.offsets()[column.rows()] + (lengths ? count * Integer.BYTES : 0));
        for (int row = 0; row < column.rows(); row++) {
            if (!column.isNull(row)) {
                int start = column.offsets()[row];
                (lengths ? bytes.putInt(column.length(row)) : bytes).put(column.bytes(), start, column.length(row));
                statistics.updateStats(Binary.fromReusedByteArray(column.bytes(), start, column.length(row)));
            }
        }
        return bytes.array();
    }
}
