package io.tickyard.alpaca.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.storage.columns.ByteWords;
import java.util.Arrays;

/** Texts in UTF-8, one after another, in an array that is reused. A text is known by its place: a start and a length. */
public final class TextPool {
    private byte[] bytes = new byte[1024];
    private int end;

    public static int start(long place) {
        return (int) (place >>> Integer.SIZE);
    }

    public static int length(long place) {
        return (int) place;
    }

    /** Good until the next text is added. */
    public byte[] bytes() {
        return bytes;
    }

    public void reset() {
        end = 0;
    }

    /** Returns its place. */
    public long add(String text) {
        byte[] encoded = text.getBytes(UTF_8);
        return add(encoded, 0, encoded.length);
    }

    int end() {
        return end;
    }

    /** That of all that has been added from {@code start} on. */
    long placeSince(int start) {
        return ((long) start << Integer.SIZE) | (end - start);
    }

    long add(char[] chars, int from, int length) {
        int start = end;
        byte[] target = roomFor(length);
        int bits = 0;
        for (int i = 0; i < length; i++) {
            bits |= chars[from + i];
            target[start + i] = (byte) chars[from + i];
        }
        if (bits >= 0x80) {
            return add(new String(chars, from, length));
        }
        end = start + length;
        return placeSince(start);
    }

    long add(byte[] source, int from, int length) {
        int start = end;
        ByteWords.copy(source, from, roomFor(length), start, length);
        end = start + length;
        return placeSince(start);
    }

    void addComma() {
        roomFor(1)[end++] = ',';
    }

    private byte[] roomFor(int more) {
        if (end + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (end + more));
        }
        return bytes;
    }
}
