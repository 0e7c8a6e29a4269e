package io.tickyard.results;

import io.tickyard.alpaca.Words;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/** One column of a {@link Block}: texts end to end, or the 64 bits of each number. */
public final class BlockColumn implements Serializable {
    private static final long serialVersionUID = 1;

    private final ValueType type;
    private final BitSet nulls = new BitSet();
    private long[] numbers = new long[0];
    private int[] offsets = new int[1];
    private byte[] text = new byte[0];
    private int rows;

    BlockColumn(ValueType type) {
        this.type = type;
    }

    ValueType type() {
        return type;
    }

    public void addNull() {
        nulls.set(rows);
        if (type == ValueType.TEXT) {
            addText(text, 0, 0);
        } else {
            addLong(0);
        }
    }

    public void addLong(long value) {
        if (rows == numbers.length) {
            numbers = Arrays.copyOf(numbers, Math.max(16, 2 * rows));
        }
        numbers[rows++] = value;
    }

    public void addDouble(double value) {
        addLong(Double.doubleToLongBits(value));
    }

    public void addText(byte[] utf8, int from, int length) {
        int start = offsets[rows];
        if (rows + 1 == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * offsets.length);
        }
        if (start + length > text.length) {
            text = Arrays.copyOf(text, 2 * (start + length));
        }
        Words.copy(utf8, from, text, start, length);
        offsets[++rows] = start + length;
    }

    void truncate(int count) {
        nulls.clear(count, rows);
        rows = count;
    }

    /** A copy with no room to spare. */
    BlockColumn copy() {
        BlockColumn copy = new BlockColumn(type);
        copy.nulls.or(nulls);
        copy.rows = rows;
        if (type == ValueType.TEXT) {
            copy.offsets = Arrays.copyOf(offsets, rows + 1);
            copy.text = Arrays.copyOf(text, offsets[rows]);
        } else {
            copy.numbers = Arrays.copyOf(numbers, rows);
        }
        return copy;
    }

    BlockColumn select(int[] chosen, int count) {
        BlockColumn copy = new BlockColumn(type);
        for (int i = 0; i < count; i++) {
            int row = chosen[i];
            if (isNull(row)) {
                copy.addNull();
            } else if (type == ValueType.TEXT) {
                copy.addText(text, offsets[row], offsets[row + 1] - offsets[row]);
            } else {
                copy.addLong(numbers[row]);
            }
        }
        return copy;
    }

    boolean isNull(int row) {
        return nulls.get(row);
    }

    /** A double's bits, or any other number itself. */
    public long number(int row) {
        return numbers[row];
    }

    UTF8String text(int row) {
        return UTF8String.fromBytes(text, offsets[row], offsets[row + 1] - offsets[row]);
    }

    /** Mixes each row's value into that row's hash. Null differs from an empty text, and from 0. */
    public void hashInto(long[] hashes) {
        for (int row = 0; row < rows; row++) {
            if (isNull(row)) {
                hashes[row] = XXH64.hashInt(0, ~hashes[row]);
            } else if (type == ValueType.TEXT) {
                hashes[row] = XXH64.hashUnsafeBytes(
                        text,
                        Platform.BYTE_ARRAY_OFFSET + (long) offsets[row],
                        offsets[row + 1] - offsets[row],
                        hashes[row]);
            } else {
                hashes[row] = XXH64.hashLong(numbers[row], hashes[row]);
            }
        }
    }

    long bytes() {
        return (long) Long.BYTES * numbers.length + (long) Integer.BYTES * offsets.length + text.length;
    }

    Presence presence() {
        BitSet present = new BitSet(rows);
        present.set(0, rows);
        present.andNot(nulls);
        return new Presence(Arrays.copyOf(present.toByteArray(), (rows + 7) / 8), rows, present.cardinality());
    }

    Texts texts() {
        return new Texts(text, offsets);
    }

    /** The numbers, little-endian, with the gaps of nulls closed. */
    ByteBuffer denseNumbers() {
        ByteBuffer dense =
                ByteBuffer.allocate((rows - nulls.cardinality()) * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        var longs = dense.asLongBuffer();
        for (int start = nulls.nextClearBit(0), end; start < rows; start = nulls.nextClearBit(end)) {
            int nextNull = nulls.nextSetBit(start);
            end = nextNull < 0 ? rows : nextNull;
            longs.put(numbers, start, end - start);
        }
        return dense;
    }
}
