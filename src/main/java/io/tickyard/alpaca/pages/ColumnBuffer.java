package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.json.TextPool;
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
    /** A number's bits, or a text's place in {@link #texts}. */
    private long[] values = new long[0];

    private boolean[] present = new boolean[0];
    private final TextPool texts = new TextPool();

    void reset() {
        Arrays.fill(present, false);
        texts.reset();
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

    void setText(int row, String value) {
        set(row, texts.add(value));
    }

    /** Any number of rows may be set to the place of one of them. */
    TextPool texts() {
        return texts;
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
            offsets[i + 1] = offsets[i] + TextPool.length(ordered[i]);
        }
        byte[] bytes = new byte[offsets[order.length]];
        for (int i = 0; offsets[i] < bytes.length; i++) {
            ByteWords.copy(texts.bytes(), TextPool.start(ordered[i]), bytes, offsets[i], TextPool.length(ordered[i]));
        }
        return BatchColumn.ofBytes(type, nulls, offsets, bytes);
    }
}
