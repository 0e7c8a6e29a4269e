package io.tickyard.extract.screen;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/** The stretches of time in each of which a busy symbol has rows: trading days, or for crypto within a day, hours. */
public record Periods(TradingDays days) implements Serializable {
    /** With so many trades on both sides, a day without any is no accident. */
    public static final long BUSY_DAY = 250;

    /** A longer silence is a suspension, or a ticker between two companies. */
    public static final int LONGEST_GAP_IN_DAYS = 30;

    private static final long BUSY_HOUR = 50;
    private static final double SHARES_A_TRADE = 100;

    /** About how many trades a bar stands for, given its count of them or, where that is NaN, its volume. */
    public static long weight(double trades, double volume) {
        return Math.max(1, (long) (Double.isNaN(trades) ? volume / SHARES_A_TRADE : trades));
    }

    /** The overnight market stops single stocks for a night as a matter of course. */
    boolean showGaps() {
        return days.fitsSessions() && !days.isOvernightFeed();
    }

    public boolean areHours() {
        return days.market() == AssetClass.CRYPTO && days.width() <= TradingDays.HOUR;
    }

    public long at(long nanos) {
        return areHours()
                ? Math.floorDiv(nanos, TradingDays.HOUR)
                : days.at(nanos).number();
    }

    public TimeRange range(long period) {
        return areHours()
                ? new TimeRange(period * TradingDays.HOUR, (period + 1) * TradingDays.HOUR - 1)
                : days.day(period).range();
    }

    boolean isBusy(long weight) {
        return weight >= (areHours() ? BUSY_HOUR : BUSY_DAY);
    }

    /** The open periods between two, unless they are too many to be a gap. */
    List<Long> gapBetween(long before, long after) {
        int longest = areHours() ? 24 * LONGEST_GAP_IN_DAYS : LONGEST_GAP_IN_DAYS;
        List<Long> open = new ArrayList<>();
        for (long period = before + 1; period < after && open.size() <= longest; period++) {
            if (isOpen(period)) {
                open.add(period);
            }
        }
        return open.size() > longest ? List.of() : open;
    }

    /** The trading days after one whose sessions lie in this range, unless they are too many to be a gap. */
    List<Long> gapAfter(long period, TimeRange fetched) {
        return areHours() ? List.of() : within(gapBetween(period, at(fetched.end()) + 1), fetched);
    }

    /** The same before it. */
    List<Long> gapBefore(long period, TimeRange fetched) {
        return areHours() || !TradingDays.isDated(fetched.start())
                ? List.of()
                : within(gapBetween(at(fetched.start()) - 1, period), fetched);
    }

    private List<Long> within(List<Long> open, TimeRange fetched) {
        return open.stream()
                .filter(day -> Ranges.of(fetched)
                        .covers(Objects.requireNonNull(days.day(day).hours()).regular()))
                .toList();
    }

    /** From the open period before one to that after it. */
    TimeRange withNeighbours(long period) {
        return new TimeRange(
                named(nextOpen(period, -1)).start(), named(nextOpen(period, 1)).end());
    }

    private long nextOpen(long period, int step) {
        return LongStream.iterate(period + step, next -> next + step)
                .filter(this::isOpen)
                .findFirst()
                .orElseThrow();
    }

    private boolean isOpen(long period) {
        return areHours() || days.day(period).hours() != null;
    }

    /** A day as its date has it, from midnight to midnight, which is how a request names it. */
    public TimeRange named(long period) {
        return areHours() ? range(period) : days.named(period);
    }

    String text(long period) {
        return areHours()
                ? TimeRange.instant(range(period).start()).toString()
                : LocalDate.ofEpochDay(period).toString();
    }
}
