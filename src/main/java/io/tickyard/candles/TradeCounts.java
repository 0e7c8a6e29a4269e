package io.tickyard.candles;

import io.tickyard.storage.columns.BatchColumn;
import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.Stream;

/** What became of the trades, or the bars, of one partition, or of all. */
final class TradeCounts implements Serializable {
    private static final long serialVersionUID = 1;

    /** Below the largest BIGINT by more than a sum of doubles can be off. */
    private static final double LARGEST_WHOLE_VOLUME = 9e18;

    /** Why a trade is in no candle. Each is counted under the first that applies. */
    enum Drop {
        SYMBOL,
        DATE,
        TIME_OF_DAY,
        VOID,
        CONDITIONS,
        ZERO_PRICE,
        REPEAT,
        SESSION,
        NO_PRICE
    }

    private final long[] dropped = new long[Drop.values().length];
    private final InputOrder direction = new InputOrder();
    private long trades;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;
    private long withoutSize;
    private long zeroPrices;
    private long repeats;
    private double volume;
    private boolean fractional;

    void see(long[] times, int count) {
        long least = earliest;
        long greatest = latest;
        for (int row = 0; row < count; row++) {
            least = Math.min(least, times[row]);
            greatest = Math.max(greatest, times[row]);
        }
        trades += count;
        earliest = least;
        latest = greatest;
    }

    /** Of the rows that count. */
    void seeSizes(BatchColumn sizes, BitSet kept) {
        for (int from = kept.nextSetBit(0), to; from >= 0; from = kept.nextSetBit(to)) {
            to = kept.nextClearBit(from);
            double sum = 0;
            boolean whole = true;
            for (int row = from; row < to; row++) {
                double size = sizes.real(row);
                sum += size;
                whole &= size == (double) (long) size;
                if (size == 0 && sizes.isNull(row)) {
                    withoutSize++;
                }
            }
            volume += sum;
            fractional |= !whole;
        }
    }

    void seeZeroPrices(int count, boolean leftOut) {
        zeroPrices += leftOut ? 0 : count;
        drop(Drop.ZERO_PRICE, leftOut ? count : 0);
    }

    void seeRepeat(boolean leftOut) {
        repeats += leftOut ? 0 : 1;
        drop(Drop.REPEAT, leftOut ? 1 : 0);
    }

    /** But for those that {@code leaveOut} drops. */
    long zeroPrices() {
        return zeroPrices;
    }

    long repeats() {
        return repeats;
    }

    InputOrder direction() {
        return direction;
    }

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
    void drop(Drop why, long count) {
        dropped[why.ordinal()] += count;
    }

    /** Takes in those of the rows that follow. */
    void add(TradeCounts other) {
        direction.add(other.direction);
        Stream.of(Drop.values()).forEach(why -> drop(why, other.dropped(why)));
        trades += other.trades;
        earliest = Math.min(earliest, other.earliest);
        latest = Math.max(latest, other.latest);
        withoutSize += other.withoutSize;
        zeroPrices += other.zeroPrices;
        repeats += other.repeats;
        volume += other.volume;
        fractional |= other.fractional;
    }

    @SuppressWarnings("EnumOrdinal")
    long dropped(Drop why) {
        return dropped[why.ordinal()];
    }

    long trades() {
        return trades;
    }

    long earliest() {
        return earliest;
    }

    long latest() {
        return latest;
    }

    long withoutSize() {
        return withoutSize;
    }

    boolean hasWholeVolumes() {
        return !fractional && volume < LARGEST_WHOLE_VOLUME;
    }
}
