package io.tickyard.results;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;

/** Puts a vector's values, less its nulls, in Parquet's plain encoding, and notes their least and greatest. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
final class PlainValues {
    private PlainValues() {}

    static BytesInput encode(FieldVector vector, Presence present, Statistics<?> statistics) {
        if (present.values() == 0) {
            return BytesInput.empty();
        }
        return BytesInput.from(
                switch (ValueType.of(vector.getField())) {
                    case TEXT, BINARY ->
                        texts(Texts.of((BaseVariableWidthVector) vector, present.rows()), present, statistics);
                    case BOOLEAN -> booleans((BitVector) vector, present, statistics);
                    case INT, DATE -> ints(dense(vector, present), statistics);
                    case LONG, TIMESTAMP, LOCAL_TIMESTAMP -> longs(dense(vector, present), statistics);
                    case FLOAT -> floats(dense(vector, present), statistics);
                    case DOUBLE -> doubles(dense(vector, present), statistics);
                    case DECIMAL -> decimals(dense(vector, present).array(), statistics);
                });
    }

    static BytesInput encode(BlockColumn column, Presence present, Statistics<?> statistics) {
        if (present.values() == 0) {
            return BytesInput.empty();
        }
        return BytesInput.from(
                switch (column.type()) {
                    case TEXT -> texts(column.texts(), present, statistics);
                    case DOUBLE -> doubles(column.denseNumbers(), statistics);
                    default -> longs(column.denseNumbers(), statistics);
                });
    }

    /** Fixed-width values with the gaps of nulls closed. Both formats are little-endian. */
    private static ByteBuffer dense(FieldVector vector, Presence present) {
        int width = ((BaseFixedWidthVector) vector).getTypeWidth();
        byte[] bytes = new byte[present.rows() * width];
        vector.getDataBuffer().getBytes(0, bytes);
        if (present.values() < present.rows()) {
            for (int row = 0, next = 0; row < present.rows(); row++) {
                if (present.at(row)) {
                    System.arraycopy(bytes, row * width, bytes, next++ * width, width);
                }
            }
            bytes = Arrays.copyOf(bytes, present.values() * width);
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] longs(ByteBuffer values, Statistics<?> statistics) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int at = 0; at < values.limit(); at += Long.BYTES) {
            least = Math.min(least, values.getLong(at));
            greatest = Math.max(greatest, values.getLong(at));
        }
        statistics.updateStats(least);
        statistics.updateStats(greatest);
        return values.array();
    }

    /** A NaN makes both bounds NaN, which tells readers not to rely on them. */
    private static byte[] doubles(ByteBuffer values, Statistics<?> statistics) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int at = 0; at < values.limit(); at += Double.BYTES) {
            least = Math.min(least, values.getDouble(at));
            greatest = Math.max(greatest, values.getDouble(at));
        }
        statistics.updateStats(least);
        statistics.updateStats(greatest);
        return values.array();
    }

    private static byte[] ints(ByteBuffer values, Statistics<?> statistics) {
        while (values.hasRemaining()) {
            statistics.updateStats(values.getInt());
        }
        return values.array();
    }

    private static byte[] floats(ByteBuffer values, Statistics<?> statistics) {
        while (values.hasRemaining()) {
            statistics.updateStats(values.getFloat());
        }
        return values.array();
    }

    /** Parquet's decimals, alone among its numbers, are big-endian. */
    private static byte[] decimals(byte[] values, Statistics<?> statistics) {
        for (int at = 0; at < values.length; at += ValueType.DECIMAL_BYTES) {
            ArrayUtils.reverse(values, at, at + ValueType.DECIMAL_BYTES);
            statistics.updateStats(Binary.fromReusedByteArray(values, at, ValueType.DECIMAL_BYTES));
        }
        return values;
    }

    private static byte[] booleans(BitVector vector, Presence present, Statistics<?> statistics) {
        byte[] bits = new byte[(present.values() + 7) / 8];
        for (int row = 0, next = 0; row < present.rows(); row++) {
            if (present.at(row)) {
                int bit = vector.get(row);
                bits[next >> 3] |= (byte) (bit << (next & 7));
                statistics.updateStats(bit != 0);
                next++;
            }
        }
        return bits;
    }

    private static byte[] texts(Texts texts, Presence present, Statistics<?> statistics) {
        ByteBuffer values = ByteBuffer.allocate(texts.bytes().length + present.values() * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int row = 0; row < present.rows(); row++) {
            if (present.at(row)) {
                values.putInt(texts.length(row)).put(texts.bytes(), texts.start(row), texts.length(row));
                statistics.updateStats(Binary.fromReusedByteArray(texts.bytes(), texts.start(row), texts.length(row)));
            }
        }
        return Arrays.copyOf(values.array(), values.position());
    }
}
