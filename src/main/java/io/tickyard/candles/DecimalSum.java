package io.tickyard.candles;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An exact sum of numbers as they were written. It stays in a long for as long as it can. */
final class DecimalSum {
    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;
    private static final long[] TENS = IntStream.rangeClosed(0, 18)
            .mapToLong(power -> LongMath.pow(10, power))
            .toArray();

    private long units;
    private int scale;
    private @Nullable BigDecimal rest;

    void clear() {
        units = 0;
        rest = null;
    }

    void add(DecimalDigits number) {
        if (number.isShort()) {
            add(number.units(), number.scale());
        } else {
            add(number.exactly());
        }
    }

    void addProduct(DecimalDigits one, DecimalDigits other) {
        long product = LongMath.saturatedMultiply(one.units(), other.units());
        if (one.isShort() && other.isShort() && !isSaturated(product)) {
            add(product, one.scale() + other.scale());
        } else {
            add(one.exactly().multiply(other.exactly()));
        }
    }

    void add(DecimalSum other) {
        add(other.units, other.scale);
        if (other.rest != null) {
            add(other.rest);
        }
    }

    void add(BigDecimal number) {
        rest = rest == null ? number : rest.add(number);
    }

    private void add(long more, int ofScale) {
        long sum = LongMath.saturatedAdd(units, more);
        if (ofScale == scale && !isSaturated(sum)) {
            units = sum;
        } else {
            align(more, ofScale);
        }
    }

    private void align(long more, int ofScale) {
        int finer = units == 0 ? ofScale : Math.max(scale, ofScale);
        long own = units == 0 ? 0 : shifted(units, finer - scale);
        long other = shifted(more, finer - ofScale);
        long sum = LongMath.saturatedAdd(own, other);
        if (isSaturated(own) || isSaturated(other) || isSaturated(sum)) {
            add(BigDecimal.valueOf(units, scale));
            units = more;
            scale = ofScale;
        } else {
            units = sum;
            scale = finer;
        }
    }

    private static long shifted(long value, int places) {
        return places == 0
                ? value
                : places < TENS.length ? LongMath.saturatedMultiply(value, TENS[places]) : Long.MAX_VALUE;
    }

    private static boolean isSaturated(long value) {
        return value == Long.MAX_VALUE || value == Long.MIN_VALUE;
    }

    boolean isZero() {
        return rest == null ? units == 0 : exactly().signum() == 0;
    }

    BigDecimal exactly() {
        BigDecimal own = BigDecimal.valueOf(units, scale);
        return rest == null ? own : own.add(rest);
    }

    /** Of a whole number that fits. */
    long toLong() {
        return rest == null && scale == 0 ? units : exactly().longValue();
    }

    /** The nearest double. */
    double toDouble() {
        return isShort(units) && scale < TENS.length
                ? (double) units / (double) TENS[scale]
                : exactly().doubleValue();
    }

    /** The double nearest to the quotient. */
    double over(DecimalSum divisor) {
        long above = shifted(units, Math.max(0, divisor.scale - scale));
        long below = shifted(divisor.units, Math.max(0, scale - divisor.scale));
        return isShort(above) && divisor.isShort(below)
                ? (double) above / (double) below
                : exactlyOver(divisor).doubleValue();
    }

    BigDecimal exactlyOver(DecimalSum divisor) {
        return exactly().divide(divisor.exactly(), MathContext.DECIMAL128);
    }

    /** @param about the bound as a double */
    boolean reaches(BigDecimal bound, double about) {
        double own = rest == null && scale < TENS.length ? (double) units / (double) TENS[scale] : about;
        return own > about * (1 - 1e-9) && exactly().compareTo(bound) >= 0;
    }

    private boolean isShort(long value) {
        return rest == null && value >= -LARGEST_WHOLE_DOUBLE && value <= LARGEST_WHOLE_DOUBLE;
    }
}
