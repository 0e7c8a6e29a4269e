package io.tickyard.candles;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * What some trades of one interval add up to. Adding and merging give the same figures in any order, to the last
 * digit: sums are kept in decimal.
 */
final class Candle {
    private static final double[] USUAL_SCALES = {1, 1e2, 1e4, 1e6, 1e8};
    private static final double EXACT_DIGITS = 1e15;

    private @Nullable Print first;
    private @Nullable Print last;
    private double high = Double.NEGATIVE_INFINITY;
    private double low = Double.POSITIVE_INFINITY;
    private BigDecimal volume = BigDecimal.ZERO;
    private BigDecimal pricedVolume = BigDecimal.ZERO;
    private BigDecimal turnover = BigDecimal.ZERO;
    private long counted;
    private long trades;
    private boolean ruled;

    /** The decimal with the fewest digits that gives this double: the number as it was written. */
    static BigDecimal decimal(double value) {
        for (int i = 0; i < USUAL_SCALES.length; i++) {
            double units = Math.rint(value * USUAL_SCALES[i]);
            if (Math.abs(units) < EXACT_DIGITS && units / USUAL_SCALES[i] == value) {
                return BigDecimal.valueOf((long) units, 2 * i);
            }
        }
        return new BigDecimal(NumberOutput.toString(value, true));
    }

    /**
     * @param effect the {@link Conditions} bits
     * @param byRules whether Alpaca's rules apply to the trade
     */
    void add(Print print, double size, int effect, boolean byRules) {
        trades++;
        ruled |= byRules;
        if ((effect & Conditions.OPEN) != 0 && (first == null || print.isBefore(first))) {
            first = print.kept();
        }
        if ((effect & Conditions.CLOSE) != 0 && (last == null || last.isBefore(print))) {
            last = print.kept();
        }
        if ((effect & Conditions.RANGE) != 0) {
            high = Math.max(high, print.price());
            low = Math.min(low, print.price());
        }
        if ((effect & Conditions.VOLUME) != 0) {
            BigDecimal amount = decimal(size);
            counted++;
            volume = volume.add(amount);
            if ((effect & Conditions.RANGE) != 0) {
                pricedVolume = pricedVolume.add(amount);
                turnover = turnover.add(amount.multiply(decimal(print.price())));
            }
        }
    }

    void merge(Candle other) {
        if (other.first != null && (first == null || other.first.isBefore(first))) {
            first = other.first;
        }
        if (other.last != null && (last == null || last.isBefore(other.last))) {
            last = other.last;
        }
        high = Math.max(high, other.high);
        low = Math.min(low, other.low);
        volume = volume.add(other.volume);
        pricedVolume = pricedVolume.add(other.pricedVolume);
        turnover = turnover.add(other.turnover);
        counted += other.counted;
        trades += other.trades;
        ruled |= other.ruled;
    }

    /**
     * Ends a minute or a day that has all its trades, so that it can be merged into a longer candle as Alpaca merges
     * bars. False if Alpaca would give no bar for it: when a price or the volume would be zero.
     */
    boolean complete(boolean hasSizes) {
        if (first == null) {
            return false;
        }
        last = last == null ? first : last;
        BigDecimal vwap = vwap();
        if (vwap != null && pricedVolume.compareTo(volume) != 0) {
            turnover = vwap.multiply(volume);
            pricedVolume = volume;
        }
        return !ruled || (low != 0 && high != 0 && (volume.signum() > 0 || !hasSizes));
    }

    double open() {
        return Objects.requireNonNull(first).price();
    }

    double high() {
        return high;
    }

    double low() {
        return low;
    }

    double close() {
        return Objects.requireNonNull(last).price();
    }

    BigDecimal volume() {
        return volume;
    }

    /** The trades that make up the volume. */
    long counted() {
        return counted;
    }

    /** All trades that were added. */
    long trades() {
        return trades;
    }

    @Nullable
    BigDecimal vwap() {
        return pricedVolume.signum() == 0 ? null : turnover.divide(pricedVolume, MathContext.DECIMAL128);
    }

    /** For the way through a shuffle. */
    byte[] toBytes() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput(128);
        for (Print print : new Print[] {first, last}) {
            out.writeBoolean(print != null);
            if (print != null) {
                out.writeLong(print.time());
                write(out, print.id().getBytes());
                out.writeDouble(print.price());
            }
        }
        out.writeDouble(high);
        out.writeDouble(low);
        for (BigDecimal sum : List.of(volume, pricedVolume, turnover)) {
            write(out, sum.unscaledValue().toByteArray());
            out.writeInt(sum.scale());
        }
        out.writeLong(counted);
        out.writeLong(trades);
        out.writeBoolean(ruled);
        return out.toByteArray();
    }

    static Candle fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        Candle candle = new Candle();
        candle.first = print(in);
        candle.last = print(in);
        candle.high = in.getDouble();
        candle.low = in.getDouble();
        candle.volume = sum(in);
        candle.pricedVolume = sum(in);
        candle.turnover = sum(in);
        candle.counted = in.getLong();
        candle.trades = in.getLong();
        candle.ruled = in.get() != 0;
        return candle;
    }

    private static void write(ByteArrayDataOutput out, byte[] bytes) {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static byte[] read(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    private static @Nullable Print print(ByteBuffer in) {
        return in.get() == 0 ? null : new Print(in.getLong(), UTF8String.fromBytes(read(in)), in.getDouble());
    }

    private static BigDecimal sum(ByteBuffer in) {
        return new BigDecimal(new BigInteger(read(in)), in.getInt());
    }
}
