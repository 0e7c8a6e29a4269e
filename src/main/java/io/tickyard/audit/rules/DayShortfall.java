package io.tickyard.audit.rules;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TimeRange;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * How far a day's rows fall short of its daily bar. Some shortfall is natural: a minute of only odd lots makes no bar, but
 * counts in the day. So a day is held against the symbol's other days, and against what such minutes could hold.
 */
record DayShortfall(AuditedRows subject, DaySum held, DailyBars.DailyBar daily) {
    static final int FEWEST_DAYS_OF_A_HABIT = 4;

    /** The least share that counts, beyond the habit: by itself, and beside a telling silence. */
    private static final double MARGIN = 0.10;

    private static final double MARGIN_WITH_SILENCE = 0.02;

    /** Trades leave nothing out, so less counts: without a habit, and with one. */
    private static final double MARGIN_OF_TRADES = 0.05;

    private static final double MARGIN_OF_TRADES_BEYOND_HABIT = 0.01;
    private static final double FEWEST_TRADES = 10;

    /** The most shares that a minute without a bar holds on average: between the bells, and outside them. */
    private static final double SHARES_A_REGULAR_MINUTE = 500;

    private static final double SHARES_AN_EXTENDED_MINUTE = 50;
    private static final double SHARES_AN_ODD_LOT = 10;
    private static final double ROUND_LOT = 100;

    /** A silence tells if it is so many times the usual distance between the day's rows. */
    private static final double TELLING_SILENCE = 15;

    private static final int FEWEST_ROWS_OF_A_PACE = 5;

    /** Turns a median absolute deviation into a standard one. */
    private static final double TO_SIGMA = 1.4826;

    /**
     * What other days lack. A quiet day has more minutes without a bar, and so lacks more.
     *
     * @param slope the share that they lack for each share of such minutes
     * @param usual the median of what they lack beyond that, and {@code sigma} how much it varies
     */
    private record Habit(ToDoubleFunction<DayShortfall> share, double slope, double usual, double sigma) {
        static Habit of(List<DayShortfall> days, ToDoubleFunction<DayShortfall> share, double trades) {
            double lacking = median(days, share);
            double empty = median(days, DayShortfall::emptyMinutes);
            double slope = empty > 0 ? Math.max(0, Math.min(1, lacking / empty)) : 1;
            ToDoubleFunction<DayShortfall> beyond = day -> share.applyAsDouble(day) - slope * day.emptyMinutes();
            double usual = median(days, beyond);
            double spread = median(days, day -> Math.abs(beyond.applyAsDouble(day) - usual));
            // A few days can agree by chance, so it is never less than the luck of so many trades allows.
            double odds = Math.max(0.05, Math.min(0.5, lacking));
            return new Habit(
                    share, slope, usual, Math.max(TO_SIGMA * spread, Math.sqrt(2 * odds * (1 - odds) / trades)));
        }

        double exceededBy(DayShortfall day) {
            return share.applyAsDouble(day) - slope * day.emptyMinutes() - usual;
        }

        private static double median(List<DayShortfall> days, ToDoubleFunction<DayShortfall> figure) {
            double[] values = days.stream().mapToDouble(figure).sorted().toArray();
            return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
        }
    }

    double ofVolume() {
        return 1 - held.volume / daily.volume();
    }

    /** Old bars have no count of trades, and then the volume stands in. */
    double ofTrades() {
        return hasCounts() ? 1 - held.trades / daily.trades() : ofVolume();
    }

    private boolean hasCounts() {
        return daily.trades() > 0 && !Double.isNaN(held.trades);
    }

    private double trades() {
        return hasCounts() ? daily.trades() : Math.max(1, daily.volume() / ROUND_LOT);
    }

    /** False for most days, which then need no look at their neighbours. */
    boolean mayBeClear() {
        return ofVolume() > 0 && ofTrades() > 0 && Math.max(ofVolume(), ofTrades()) > MARGIN_OF_TRADES_BEYOND_HABIT;
    }

    /** The others are the symbol's nearest days. */
    boolean isClear(List<DayShortfall> others) {
        boolean hasHabit = others.size() >= FEWEST_DAYS_OF_A_HABIT;
        if (!subject.bars()) {
            return ofTrades() * trades() >= FEWEST_TRADES
                    && (ofTrades() > MARGIN_OF_TRADES || (hasHabit && breaksHabitOfTrades(others)));
        }
        boolean silence = hasTellingSilence();
        return (hasHabit && breaksHabit(others, silence)) || exceedsOddLots(silence, hasHabit ? 2 : 1);
    }

    private boolean breaksHabitOfTrades(List<DayShortfall> others) {
        Habit count = Habit.of(others, DayShortfall::ofTrades, Double.POSITIVE_INFINITY);
        return count.exceededBy(this) > Math.max(MARGIN_OF_TRADES_BEYOND_HABIT, 6 * count.sigma);
    }

    /** One block trade, which makes no bar either, takes much volume but no share of the trades. */
    private boolean breaksHabit(List<DayShortfall> others, boolean silence) {
        Habit volume = Habit.of(others, DayShortfall::ofVolume, trades());
        Habit count = Habit.of(others, DayShortfall::ofTrades, trades());
        double more = volume.exceededBy(this);
        double moreTrades = count.exceededBy(this);
        return (silence && isOfMinutes())
                ? more > Math.max(MARGIN_WITH_SILENCE, 4 * volume.sigma) && moreTrades > 2 * count.sigma
                : more > Math.max(MARGIN, 6 * volume.sigma) && moreTrades > Math.max(more / 4, 2 * count.sigma);
    }

    private boolean exceedsOddLots(boolean silence, double slack) {
        if (ofVolume() <= MARGIN || ofTrades() <= ofVolume() / 4 || ofTrades() * trades() < FEWEST_TRADES) {
            return false;
        } else if (!subject.isOfStocks()) {
            return true;
        }
        double room = slack * roomForOddLots();
        double lostTrades = ofTrades() * trades();
        if (subject.isAdjustedFor("split")) {
            // Its shares are not those that were traded.
            return hasCounts() && lostTrades * SHARES_AN_ODD_LOT > room;
        }
        double lostShares = daily.volume() - held.volume;
        return lostShares > room || (silence && slack == 1 && lostShares > ROUND_LOT * lostTrades);
    }

    private double roomForOddLots() {
        MarketCalendar.Hours hours = Objects.requireNonNull(held.day.hours());
        double regular = minutes(hours.regular());
        double withBars = isOfMinutes() ? (double) held.regularRows : 0;
        return SHARES_A_REGULAR_MINUTE * (regular - withBars)
                + SHARES_AN_EXTENDED_MINUTE * (minutes(hours.extended()) - regular);
    }

    /** Rows that a reply leaves out lie together, while odd lots are scattered. A halt is as silent, but lacks nothing. */
    private boolean hasTellingSilence() {
        double usual = Math.max(
                subject.days().width() / (double) TimeRange.MINUTE, besideTheSilence() / Math.max(1, held.regularRows));
        return silence() > TELLING_SILENCE * usual * TimeRange.MINUTE;
    }

    /** Of the minutes {@link #besideTheSilence}, the share without a bar. Only minute bars show it. */
    private double emptyMinutes() {
        return isOfMinutes() ? Math.max(0, 1 - held.regularRows / Math.max(1, besideTheSilence())) : 0;
    }

    /** The minutes between the bells, less the longest stretch without a row. */
    private double besideTheSilence() {
        return minutes(Objects.requireNonNull(held.day.hours()).regular()) - silence() / (double) TimeRange.MINUTE;
    }

    /** A few rows that lie together by chance show no pace for a silence to break. */
    private long silence() {
        return held.regularRows < FEWEST_ROWS_OF_A_PACE ? 0 : held.longestSilence();
    }

    private boolean isOfMinutes() {
        return subject.days().width() == TimeRange.MINUTE;
    }

    private static double minutes(TimeRange range) {
        return (range.end() + 1 - range.start()) / (double) TimeRange.MINUTE;
    }

    String describe() {
        return "The rows have a volume of " + Finding.text(held.volume)
                + (hasCounts() ? " in " + Finding.text(held.trades) + " trades" : "") + ", and Alpaca's daily bar "
                + Finding.text(daily.volume()) + (hasCounts() ? " in " + Finding.text(daily.trades()) : "");
    }
}
