package io.tickyard.simulator.data;

import java.util.LongSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * A minute with at least one trade. Its trades are numbered from 0, and prices are in ticks.
 *
 * @param regular whether it lies between the opening and the closing bell
 * @param first the number within the day of its first trade
 */
record Minute(TradingDay day, long time, boolean regular, int first, int trades, long high, long low, Noise noise) {
    /** Trades that a bar's prices rest on: the open, the two extremes and the close. */
    private static final int PRICE_SETTERS = 4;

    private static final long[] CLOCK_STEPS = {
        1, 1, 1, 1, 1, 1, 100, 1_000, 1_000, 100_000, 1_000_000, 100_000_000, Nanos.SECOND
    };

    static Minute of(TradingDay day, long time, boolean regular, int first, int trades, Noise noise) {
        LongSummaryStatistics prices = day.landmarks(first, trades);
        long high = prices.getMax();
        long low = prices.getMin();
        if (trades >= PRICE_SETTERS) {
            high = day.clamp(high + Math.round(high * 0.0004 * noise.unit(0)));
            low = day.clamp(low - Math.round(low * 0.0004 * noise.unit(1)));
        } else if (trades == 3) {
            high = Math.max(high, day.price(first + 1));
            low = Math.min(low, day.price(first + 1));
        }
        return new Minute(day, time, regular, first, trades, high, low, noise);
    }

    Instrument instrument() {
        return day.instrument();
    }

    Bar bar() {
        Instrument instrument = instrument();
        double top = instrument.price(high);
        double bottom = instrument.price(low);
        return new Bar(
                time,
                instrument.price(price(0)),
                top,
                bottom,
                instrument.price(price(trades - 1)),
                instrument.size(volume(0, trades)),
                trades,
                (top + bottom) / 2,
                1);
    }

    /** Returns whether the bar's open, high, low or close may rest on this trade. */
    boolean setsPrice(int trade) {
        return trades <= PRICE_SETTERS
                || trade == 0
                || trade == trades - 1
                || trade == highTrade()
                || trade == lowTrade();
    }

    long price(int trade) {
        if (trades < PRICE_SETTERS || trade == 0 || trade == trades - 1) {
            return day.price(first + trade);
        }
        if (trade == highTrade() || trade == lowTrade()) {
            return trade == highTrade() ? high : low;
        }
        return low + (long) (noise.at(2).unit(trade) * (high - low + 1));
    }

    long volume(int trade, int count) {
        return day.volume(first + trade, count);
    }

    /**
     * Returns the time of one of {@code count} events. Each falls in its own equal slice of the minute, except that an
     * odd-numbered one can tie with the one before; now and then the first falls exactly on the minute.
     */
    long timeOf(int event, int count) {
        Noise clock = noise.at(-count);
        int slice = event % 2 == 1 && clock.at(event).oneIn(0, 6) ? event - 1 : event;
        Noise draw = clock.at(slice);
        if (slice == 0 && draw.oneIn(1, 10)) {
            return time;
        }
        long width = Nanos.MINUTE / count;
        long offset = slice * width + (long) (draw.unit(2) * width);
        long rounded = offset - offset % CLOCK_STEPS[draw.below(3, CLOCK_STEPS.length)];
        return time + (rounded >= slice * width ? rounded : offset);
    }

    /** Offers those of {@code count} events that fall within the span, without generating the others. */
    boolean events(Span span, int count, IntToLongFunction timeOf, IntPredicate sink) {
        long width = Nanos.MINUTE / count;
        long earliest = Math.max(0, (span.from() - time) / width);
        long latest = Math.min(count - 1, (span.to() - time) / width + 1);
        return span.walk(earliest, latest, event -> !span.contains(timeOf.applyAsLong(event)) || sink.test(event));
    }

    private int highTrade() {
        return 1 + noise.below(3, trades - 2);
    }

    private int lowTrade() {
        return 1 + (highTrade() + noise.below(4, trades - 3)) % (trades - 2);
    }
}
