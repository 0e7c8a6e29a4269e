package io.tickyard.alpaca;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VarCharVector;

/**
 * One column of the page being decoded, in arrays that are reused from page to page. A row can be taken back, and
 * the copy into Arrow puts the rows in symbol order and allocates exactly what they need.
 */
final class ColumnBuffer {
    /** A number's bits, or a text's place in {@link #text} as start and length. */
    private long[] values = new long[0];

    private boolean[] present = new boolean[0];
    private byte[] text = new byte[1024];
    private int textLength;

    void reset() {
        Arrays.fill(present, false);
        textLength = 0;
    }

    void grow(int rows) {
        if (rows > values.length) {
            values = Arrays.copyOf(values, rows);
            present = Arrays.copyOf(present, rows);
        }
    }

    boolean has(int row) {
        return present[row];
    }

    long get(int row) {
        return values[row];
    }

    void clear(int row) {
        present[row] = false;
    }

    void set(int row, long value) {
        values[row] = value;
        present[row] = true;
    }

    void setDouble(int row, double value) {
        set(row, Double.doubleToRawLongBits(value));
    }

    void setText(int row, String value) {
        int start = textLength;
        append(value.getBytes(UTF_8));
        set(row, textSince(start));
    }

    /** Where the next appended text will start. */
    int textEnd() {
        return textLength;
    }

    /** The value that stands for all text appended from {@code start} on. Any number of rows may be set to it. */
    long textSince(int start) {
        return ((long) start << Integer.SIZE) | (textLength - start);
    }

    void append(char[] chars, int from, int length) {
        reserve(length);
        for (int i = 0; i < length; i++) {
            if (chars[from + i] >= 0x80) {
                append(new String(chars, from, length).getBytes(UTF_8));
                return;
            }
            text[textLength + i] = (byte) chars[from + i];
        }
        textLength += length;
    }

    void append(byte[] bytes) {
        reserve(bytes.length);
        System.arraycopy(bytes, 0, text, textLength, bytes.length);
        textLength += bytes.length;
    }

    private void reserve(int bytes) {
        if (textLength + bytes > text.length) {
            text = Arrays.copyOf(text, 2 * (textLength + bytes));
        }
    }

    /** Fills an empty vector with the first {@code count} of the rows listed in {@code order}. */
    void copyTo(FieldVector vector, int[] order, int count) {
        if (count == 0) {
            return;
        }
        if (vector instanceof VarCharVector texts) {
            copyTexts(texts, order, count);
        } else {
            copyNumbers((BaseFixedWidthVector) vector, order, count);
        }
        ByteBuffer validity = view(vector.getValidityBuffer(), (count + 7) / 8);
        for (int first = 0; first < count; first += 8) {
            int bits = 0;
            for (int i = Math.min(count, first + 8) - 1; i >= first; i--) {
                bits = (bits << 1) | (present[order[i]] ? 1 : 0);
            }
            validity.put((byte) bits);
        }
        vector.setValueCount(count);
    }

    private void copyNumbers(BaseFixedWidthVector vector, int[] order, int count) {
        vector.allocateNew(count);
        int width = vector.getTypeWidth();
        ByteBuffer data = view(vector.getDataBuffer(), count * width);
        for (int i = 0; i < count; i++) {
            long value = present[order[i]] ? values[order[i]] : 0;
            if (width == Long.BYTES) {
                data.putLong(value);
            } else {
                data.putInt((int) value);
            }
        }
    }

    private void copyTexts(VarCharVector vector, int[] order, int count) {
        int total = 0;
        for (int i = 0; i < count; i++) {
            total += present[order[i]] ? (int) values[order[i]] : 0;
        }
        vector.allocateNew(total, count);
        ByteBuffer data = view(vector.getDataBuffer(), total);
        ByteBuffer offsets = view(vector.getOffsetBuffer(), (count + 1) * Integer.BYTES);
        offsets.putInt(0);
        for (int i = 0; i < count; i++) {
            if (present[order[i]]) {
                long value = values[order[i]];
                data.put(text, (int) (value >>> Integer.SIZE), (int) value);
            }
            offsets.putInt(data.position());
        }
        vector.setLastSet(count - 1);
    }

    /** Writing through a view checks Arrow's reference count once, not once a value. */
    private static ByteBuffer view(ArrowBuf buffer, int length) {
        return buffer.nioBuffer(0, length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
