package io.tickyard.storage.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers the distinct texts of a column, in the order in which they come. */
public final class TextDictionary {
    private static final int SLOTS_AN_ENTRY = 4;

    private final int most;
    private final List<byte[]> entries = new ArrayList<>();

    /** An open-addressed table of entry numbers, counted from 1. */
    private int[] slots = new int[64 * SLOTS_AN_ENTRY];

    private long[] heads = new long[64];

    /** One for at most so many texts. */
    public TextDictionary(int most) {
        this.most = most;
    }

    public List<byte[]> entries() {
        return entries;
    }

    /** The text's entry, added if it is new; -1 if there is no room for it. A null counts as the empty text. */
    public int indexOf(BatchColumn texts, int row) {
        byte[] bytes = texts.bytes();
        int start = texts.offsets()[row];
        int length = texts.length(row);
        long head = head(bytes, start, length);
        for (int slot = slot(head); slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int index = slots[slot] - 1;
            if (heads[index] == head && (length < Long.BYTES || matches(entries.get(index), bytes, start, length))) {
                return index;
            }
        }
        return entries.size() == most ? -1 : add(head, Arrays.copyOfRange(bytes, start, start + length));
    }

    private int add(long head, byte[] text) {
        int index = entries.size();
        if (index == heads.length) {
            heads = Arrays.copyOf(heads, 2 * index);
            slots = new int[heads.length * SLOTS_AN_ENTRY];
            IntStream.range(0, index).forEach(this::place);
        }
        heads[index] = head;
        entries.add(text);
        place(index);
        return index;
    }

    private void place(int index) {
        int slot = slot(heads[index]);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = index + 1;
    }

    private int slot(long head) {
        return (int) ((head * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(slots.length - 1L));
    }

    /** For a text of up to seven bytes, those and its length, which say all. For a longer one, a negative hash. */
    private static long head(byte[] bytes, int start, int length) {
        if (length >= Long.BYTES) {
            long hash = ByteWords.get(bytes, start + length - Long.BYTES);
            for (int at = start; at < start + length - Long.BYTES; at += Long.BYTES) {
                hash = 31 * hash + ByteWords.get(bytes, at);
            }
            return Long.MIN_VALUE | hash;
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
