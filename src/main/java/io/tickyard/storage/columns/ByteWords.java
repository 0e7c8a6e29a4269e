package io.tickyard.storage.columns;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Eight bytes of an array at a time, the first in the lowest bits. Most texts in market data are shorter than that and
 * vary in length, so one word is quicker than any loop over them.
 */
public final class ByteWords {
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
}
