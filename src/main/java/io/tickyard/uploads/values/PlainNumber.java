package io.tickyard.uploads.values;

import com.google.common.math.LongMath;
import io.tickyard.storage.columns.ByteWords;
import java.util.stream.IntStream;

/** Reads a number of up to 19 digits, perhaps with a minus and a decimal mark, straight from ASCII. Not thread-safe. */
public final class PlainNumber {
    private static final int MOST_DIGITS = 19;
    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;
    private static final long ZEROS = 0x3030303030303030L;
    private static final double[] TENS = IntStream.range(0, MOST_DIGITS)
            .mapToDouble(power -> (double) LongMath.pow(10, power))
            .toArray();

    private final char mark;
    private long units;
    private int digits;
    private int decimals;
    private boolean negative;
    private boolean padded;

    public PlainNumber(Notation notation) {
        this.mark = notation == Notation.COMMA ? ',' : '.';
    }

    /** Whether the text, which is not empty, is such a number. If so, this is that number from now on. */
    public boolean read(byte[] text, int from, int to) {
        negative = text[from] == '-';
        int first = negative ? from + 1 : from;
        int at = first;
        long sum = 0;
        for (; at + Long.BYTES <= to && areDigits(ByteWords.get(text, at)); at += Long.BYTES) {
            sum = sum * 100_000_000 + eightDigits(ByteWords.get(text, at));
        }
        int point = to;
        for (; at < to; at++) {
            int digit = text[at] - '0';
            if (digit >= 0 && digit <= 9) {
                sum = sum * 10 + digit;
            } else if (text[at] == mark && point == to && at > first && at < to - 1) {
                point = at;
            } else {
                return false;
            }
        }
        units = sum;
        decimals = Math.max(0, to - point - 1);
        digits = point - first + decimals;
        padded = point - first > 1 && text[first] == '0';
        // Nineteen digits fit 64 bits, so too large a number shows in the sign.
        return digits > 0 && digits <= MOST_DIGITS && sum >= 0;
    }

    private static boolean areDigits(long word) {
        return (ByteWords.below(word, '9' + 1) & ~ByteWords.below(word, '0')) == ByteWords.TOP_BITS;
    }

    /** Joins neighbours into pairs, fours and then all eight. */
    private static long eightDigits(long word) {
        long ones = word - ZEROS;
        long pairs = (ones * 10 + (ones >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    public boolean isWhole() {
        return decimals == 0;
    }

    public boolean isNegative() {
        return negative;
    }

    /** Whether it has a needless zero in front. */
    public boolean isPadded() {
        return padded;
    }

    public int digits() {
        return digits;
    }

    /** Of a number that {@link #isWhole}. */
    public long toLong() {
        return negative ? -units : units;
    }

    /** Whether {@link #toDouble} is the nearest double. */
    public boolean fitsADouble() {
        return units <= LARGEST_WHOLE_DOUBLE;
    }

    public double toDouble() {
        double size = (double) units / TENS[decimals];
        return negative ? -size : size;
    }
}
