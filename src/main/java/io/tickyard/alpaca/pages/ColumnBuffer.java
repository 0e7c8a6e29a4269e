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

    private long[] ordered = new long[0];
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

    void append(byte letter) {
        reserve(1);
        text[textLength++] = letter;
    }

    void append(byte[] bytes) {
        append(bytes, 0, bytes.length);
    }

    void append(byte[] bytes, int from, int length) {
        reserve(length);
        Words.copy(bytes, from, text, textLength, length);
        textLength += length;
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
        vector.getValidityBuffer().setBytes(0, validity(order, count));
        vector.setValueCount(count);
    }

    private byte[] validity(int[] order, int count) {
        byte[] validity = new byte[(count + 7) / 8];
        for (int group = 0; group < validity.length; group++) {
            int bits = 0;
            for (int i = Math.min(count, 8 * group + 8) - 1; i >= 8 * group; i--) {
                bits = (bits << 1) | (present[order[i]] ? 1 : 0);
            }
            validity[group] = (byte) bits;
        }
        return validity;
    }

    private void copyNumbers(BaseFixedWidthVector vector, int[] order, int count) {
        if (ordered.length < count) {
            ordered = new long[values.length];
        }
        for (int i = 0; i < count; i++) {
            ordered[i] = present[order[i]] ? values[order[i]] : 0;
        }
        vector.allocateNew(count);
        ByteBuffer data = view(vector.getDataBuffer(), count * vector.getTypeWidth());
        if (vector.getTypeWidth() == Long.BYTES) {
            data.asLongBuffer().put(ordered, 0, count);
        } else {
            Arrays.stream(ordered, 0, count).forEach(value -> data.putInt((int) value));
        }
    }

    private void copyTexts(VarCharVector vector, int[] order, int count) {
        int[] offsets = new int[count + 1];
        int end = 0;
        for (int i = 0; i < count; i++) {
            end += present[order[i]] ? (int) values[order[i]] : 0;
            offsets[i + 1] = end;
        }
        byte[] data = new byte[end];
        for (int i = 0; i < count && offsets[i] < end; i++) {
            if (present[order[i]]) {
                long place = values[order[i]];
                Words.copy(text, (int) (place >>> Integer.SIZE), data, offsets[i], (int) place);
            }
        }
        vector.allocateNew(data.length, count);
        vector.getDataBuffer().setBytes(0, data);
        view(vector.getOffsetBuffer(), offsets.length * Integer.BYTES)
                .asIntBuffer()
                .put(offsets);
        vector.setLastSet(count - 1);
    }

    private static ByteBuffer view(ArrowBuf buffer, int length) {
        return buffer.nioBuffer(0, length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
