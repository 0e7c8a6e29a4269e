package io.tickyard.storage.columns;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Eight bytes of an array at a time, the first in the lowest bits. Most texts in market data are shorter than that and
 * vary in length, so one word is quicker than any loop over them.
 */
public final class ByteWords {
    /** The top bit of each byte. It is clear in ASCII, and marks a byte in the words that are returned here. */
    public static final long TOP_BITS = 0x8080808080808080L;

    private static final long ONES = 0x0101010101010101L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private ByteWords() {}

    public static long get(byte[] bytes, int at) {
        return (long) WORDS.get(bytes, at);
    }

    /** Copies {@code length} bytes, and may overwrite up to eight after them. */
    public static void copy(byte[] source, int from, byte[] target, int to, int length) {
        if (length <= Long.BYTES && from + Long.BYTES <= source.length && to + Long.BYTES <= target.length) {
            WORDS.set(target, to, get(source, from));
        } else {
            System.arraycopy(source, from, target, to, length);
        }
    }

    /** Marks the first so many bytes, or all. */
    public static long first(int count) {
        return count >= Long.BYTES ? TOP_BITS : TOP_BITS & ((1L << (Byte.SIZE * count)) - 1);
    }

    /** Marks the bytes that are this character. It looks only at their lower seven bits, as {@link #below} does. */
    public static long equal(long word, int character) {
        return below(word ^ (ONES * character), 1);
    }

    public static long below(long word, int character) {
        return ~((word & ~TOP_BITS) + ONES * (0x80 - character)) & TOP_BITS;
    }

    /** The place of the first marked byte. */
    public static int place(long marks) {
        return Long.numberOfTrailingZeros(marks) >>> 3;
    }
}
