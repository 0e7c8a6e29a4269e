package io.tickyard.candles;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.util.stream.IntStream;

/**
 * Finds the decimal that a double was written as: the one with the fewest digits that gives it. The numbers of a column
 * are alike, so it first tries the decimals that the last one needed. Not thread-safe.
 */
final class DecimalDigits {
    private static final double EXACT_DIGITS = 1e15;
    private static final double[] TENS = IntStream.rangeClosed(0, 15)
            .mapToDouble(power -> (double) LongMath.pow(10, power))
            .toArray();

    private double value;
    private long units;
    private int scale;
    private boolean isShort;

    static BigDecimal of(double value) {
        DecimalDigits digits = new DecimalDigits();
        digits.read(value);
        return digits.exactly();
    }

    /** This is that number from now on. */
    void read(double number) {
        value = number;
        isShort = fits(scale);
        for (int decimals = 0; !isShort && decimals < TENS.length; decimals++) {
            isShort = fits(decimals);
        }
    }

    private boolean fits(int decimals) {
        double scaled = Math.rint(value * TENS[decimals]);
        if (Math.abs(scaled) < EXACT_DIGITS && scaled / TENS[decimals] == value) {
            units = (long) scaled;
            scale = decimals;
            return true;
        }
        return false;
    }

    double value() {
        return value;
    }

    /** Whether it is so many {@link #units} of the {@link #scale}th decimal. */
    boolean isShort() {
        return isShort;
    }

    long units() {
        return units;
    }

    int scale() {
        return scale;
    }

    BigDecimal exactly() {
        return isShort ? BigDecimal.valueOf(units, scale) : new BigDecimal(NumberOutput.toString(value, true));
    }
}
