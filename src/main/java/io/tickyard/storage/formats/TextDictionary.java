package io.tickyard.storage.formats;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ByteWords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The distinct texts of a column, as long as an index fits a byte. That covers symbols, exchanges and
 * conditions.
 */
final class TextDictionary {
    static final int MOST_ENTRIES = 256;
    private static final int SLOTS = 4 * MOST_ENTRIES;

    private final List<byte[]> entries = new ArrayList<>();

    /** An open-addressed table of entry numbers, counted from 1. */
    private final short[] slots = new short[SLOTS];

    private final long[] heads = new long[MOST_ENTRIES];

    List<byte[]> entries() {
        return entries;
    }

    /** The text's entry, added if it is new; -1 if there is no room for it. */
    int indexOf(BatchColumn texts, int row) {
        byte[] bytes = texts.bytes();
        int start = texts.offsets()[row];
        int length = texts.length(row);
        long head = head(bytes, start, length);
        int slot = (int) ((head * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & (SLOTS - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (SLOTS - 1)) {
            int index = slots[slot] - 1;
            if (heads[index] == head && (length < Long.BYTES || matches(entries.get(index), bytes, start, length))) {
                return index;
            }
        }
        if (entries.size() == MOST_ENTRIES) {

            return -1;
        }
        heads[entries.size()] = head;
        entries.add(Arrays.copyOfRange(bytes, start, start + length));
        slots[slot] = (short) entries.size();
        return entries.size() - 1;
    }

    /** For a text of up to seven bytes, those and its length, which say all. For a longer one, a negative hash. */
    private static long head(byte[] bytes, int start, int length) {
        if (length >= Long.BYTES) {
            return Long.MIN_VALUE
                    | (31 * ByteWords.get(bytes, start) + ByteWords.get(bytes, start + length - Long.BYTES));
        }
        long word = start + Long.BYTES <= bytes.length
                ? ByteWords.get(bytes, start)
                : ByteWords.get(Arrays.copyOfRange(bytes, start, start + Long.BYTES), 0);
        return (word & ((1L << (Byte.SIZE * length)) - 1)) | ((long) length << (Long.SIZE - Byte.SIZE));
    }

    private static boolean matches(byte[] entry, byte[] bytes, int start, int length) {
        return Arrays.equals(entry, 0, entry.length, bytes, start, start + length);
    }
}
