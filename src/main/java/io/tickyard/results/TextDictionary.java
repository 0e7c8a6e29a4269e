package io.tickyard.results;

import io.tickyard.alpaca.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * The distinct texts of a column chunk, as long as an index fits a byte. That covers symbols, exchanges and
 * conditions; a column with more falls back to plain pages.
 */
final class TextDictionary {
    private static final int MOST_ENTRIES = 256;
    private static final int SLOTS = 4 * MOST_ENTRIES;
    private static final byte[] INDEX_BITS = {Byte.SIZE};

    private final List<byte[]> entries = new ArrayList<>();

    /** An open-addressed table of entry numbers, counted from 1. */
    private short[] slots = new short[0];

    private long[] heads = new long[0];
    private boolean full;
    private boolean used;

    /** The page's values as indexes; null, with the statistics untouched, if they do not fit. */
    @Nullable
    BytesInput encode(Texts texts, Presence present, Statistics<?> statistics) {
        if (slots.length == 0) {
            slots = new short[SLOTS];
            heads = new long[MOST_ENTRIES];
        }
        int groups = (present.values() + 7) / 8;
        byte[] indexes = new byte[groups * 8];
        boolean[] onPage = new boolean[MOST_ENTRIES];
        for (int row = 0, next = 0; row < present.rows() && !full; row++) {
            int index = present.at(row) ? indexOf(texts.bytes(), texts.start(row), texts.length(row)) : -1;
            if (index >= 0) {
                indexes[next++] = (byte) index;
                onPage[index] = true;
            }
        }
        if (full) {
            return null;
        }
        used = true;
        int distinct = 0;
        for (int index = 0; index < entries.size(); index++) {
            if (onPage[index]) {
                statistics.updateStats(Binary.fromConstantByteArray(entries.get(index)));
                distinct++;
            }
        }
        return BytesInput.concat(
                BytesInput.from(INDEX_BITS),
                distinct == 1
                        ? Presence.repeatedRun(present.values(), indexes[0])
                        : Presence.packedRun(groups, indexes));
    }

    boolean isUsed() {
        return used;
    }

    DictionaryPage page() {
        List<BytesInput> parts = new ArrayList<>();
        for (byte[] entry : entries) {
            parts.add(BytesInput.fromInt(entry.length));
            parts.add(BytesInput.from(entry));
        }
        return new DictionaryPage(BytesInput.concat(parts), entries.size(), Encoding.PLAIN);
    }

    /** The text's entry, added if it is new; -1 if there is no room for it. */
    private int indexOf(byte[] bytes, int start, int length) {
        long head = head(bytes, start, length);
        int slot = (int) ((head * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & (SLOTS - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (SLOTS - 1)) {
            int index = slots[slot] - 1;
            if (heads[index] == head && (length < Long.BYTES || matches(entries.get(index), bytes, start, length))) {
                return index;
            }
        }
        if (entries.size() == MOST_ENTRIES) {
            full = true;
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
            return Long.MIN_VALUE | (31 * Words.get(bytes, start) + Words.get(bytes, start + length - Long.BYTES));
        }
        long word = start + Long.BYTES <= bytes.length
                ? Words.get(bytes, start)
                : Words.get(Arrays.copyOfRange(bytes, start, start + Long.BYTES), 0);
        return (word & ((1L << (Byte.SIZE * length)) - 1)) | ((long) length << (Long.SIZE - Byte.SIZE));
    }

    private static boolean matches(byte[] entry, byte[] bytes, int start, int length) {
        return Arrays.equals(entry, 0, entry.length, bytes, start, start + length);
    }
}
