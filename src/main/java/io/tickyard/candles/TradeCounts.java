package io.tickyard.candles;

import java.io.Serializable;
import java.util.stream.Stream;

/** What became of the trades of one partition, or of all. */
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
        NO_PRICE
    }

    private final long[] dropped = new long[Drop.values().length];
    private long trades;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;
    private long withoutSize;
    private double volume;
    private boolean fractional;

    void see(long time) {
        trades++;
        earliest = Math.min(earliest, time);
        latest = Math.max(latest, time);
    }

    void seeSize(double size) {
        volume += size;
        fractional |= size != Math.rint(size);
    }

    void seeNoSize() {
        withoutSize++;
    }

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
    void drop(Drop why, long count) {
        dropped[why.ordinal()] += count;
    }

    void add(TradeCounts other) {
        Stream.of(Drop.values()).forEach(why -> drop(why, other.dropped(why)));
        trades += other.trades;
        earliest = Math.min(earliest, other.earliest);
        latest = Math.max(latest, other.latest);
        withoutSize += other.withoutSize;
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
