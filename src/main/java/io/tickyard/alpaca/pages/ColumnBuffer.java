package io.tickyard.alpaca.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ByteWords;
import io.tickyard.storage.columns.ValueType;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One column of the page being decoded, in arrays that are reused from page to page. A row can be taken back, and
 * the copy into a batch puts the rows in symbol order and allocates exactly what they need.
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

    void append(byte letter) {
        reserve(1);
        text[textLength++] = letter;
    }

    void append(byte[] bytes) {
        append(bytes, 0, bytes.length);
    }

    void append(byte[] bytes, int from, int length) {
        reserve(length);
        ByteWords.copy(bytes, from, text, textLength, length);
        textLength += length;
    }

    private void reserve(int bytes) {
        if (textLength + bytes > text.length) {
            text = Arrays.copyOf(text, 2 * (textLength + bytes));
        }
    }

    /** The rows listed in {@code order}. */
    BatchColumn copy(ValueType type, int[] order) {
        BitSet nulls = new BitSet();
        long[] ordered = new long[order.length];
        for (int i = 0; i < order.length; i++) {
            if (present[order[i]]) {
                ordered[i] = values[order[i]];
            } else {
                nulls.set(i);
            }
        }
        if (!type.isBytes()) {
            return BatchColumn.ofNumbers(type, nulls, ordered);
        }
        int[] offsets = new int[order.length + 1];
        for (int i = 0; i < order.length; i++) {
            offsets[i + 1] = offsets[i] + (int) ordered[i];
        }
        byte[] bytes = new byte[offsets[order.length]];
        for (int i = 0; offsets[i] < bytes.length; i++) {
            ByteWords.copy(text, (int) (ordered[i] >>> Integer.SIZE), bytes, offsets[i], (int) ordered[i]);
        }
        return BatchColumn.ofBytes(type, nulls, offsets, bytes);
    }
}
