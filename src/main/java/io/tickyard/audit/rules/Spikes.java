package io.tickyard.audit.rules;

import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import org.jspecify.annotations.Nullable;

/**
 * Finds a price that lies far beyond both of its neighbours, and gives all others to their days. A row is judged when the
 * next comes. Far is by the symbol's own recent moves, and never less than a floor.
 */
final class Spikes {
    private static final double FLOOR = 0.08;

    /** Where a neighbour is an hour or more away. */
    private static final double FLOOR_AT_A_DISTANCE = 0.2;

    private static final double USUAL_MOVES = 6;
    private static final int MOVES_REMEMBERED = 20;

    /** A real spike brings a crowd: so many times the trades of its neighbours, and at least {@link #LEAST_CROWD}. */
    private static final double CROWD = 5;

    private static final double LEAST_CROWD = 100;

    /** Under a cent, a stock's smallest step is a large move. */
    private static final double LEAST_PRICE = 0.01;

    private final Series series;
    private final Subject subject;

    private Point before = new Point();
    private Point judged = new Point();
    private Point after = new Point();
    private double meanSquare;
    private int moves;

    /** Three of them take turns, so that no row allocates. */
    private static final class Point {
        @Nullable
        DaySum day;

        long time;
        double open;
        double high;
        double low;
        double close;
        double trades;
    }

    Spikes(Series series, Subject subject) {
        this.series = series;
        this.subject = subject;
    }

    /** The latest price that was offered; 0 before the first. */
    double latest() {
        return judged.close;
    }

    void offer(DaySum day, long time, double open, double high, double low, double close, double trades) {
        Point next = after;
        next.day = day;
        next.time = time;
        next.open = open;
        next.high = high;
        next.low = low;
        next.close = close;
        next.trades = trades;
        after = judged;
        if (judged.day != null && (before.day == null || !isSpike(judged.day, next))) {
            accept(judged.day);
            after = before;
            before = judged;
        }
        judged = next;
    }

    void end() {
        if (judged.day != null) {
            accept(judged.day);
        }
    }

    private void accept(DaySum day) {
        day.price(judged.open, judged.close);
        if (before.day != null) {
            // Capped, so that a split does not blind it for weeks.
            double move = Math.min(
                    FLOOR_AT_A_DISTANCE,
                    Math.max(Math.abs(judged.high - before.high), Math.abs(judged.low - before.low)) / before.low);
            moves = Math.min(moves + 1, MOVES_REMEMBERED);
            meanSquare += (move * move - meanSquare) / moves;
        }
    }

    private boolean isSpike(DaySum day, Point next) {
        double top = Math.max(before.high, next.high);
        double bottom = Math.min(before.low, next.low);
        if (judged.high <= top * (1 + FLOOR) && judged.low * (1 + FLOOR) >= bottom) {
            return false;
        }
        double up = judged.high / top - 1;
        double down = bottom / judged.low - 1;
        if (Math.max(up, down) <= limit(next) || isExcused(next)) {
            return false;
        }
        String which = !subject.bars() ? "A trade at " : up > down ? "A high of " : "A low of ";
        series.report(
                day.day.date(),
                Finding.Kind.OUTLIER,
                new TimeRange(judged.time, judged.time),
                which + Finding.text(up > down ? judged.high : judged.low) + " stands between "
                        + Finding.text(before.close) + " and " + Finding.text(next.open),
                false);
        return true;
    }

    private double limit(Point next) {
        boolean distant = Math.max(judged.time - before.time, next.time - judged.time) >= TradingDays.HOUR;
        double notBack = Math.max(before.close, next.open) / Math.min(before.close, next.open) - 1;
        return Math.max(
                distant ? FLOOR_AT_A_DISTANCE : FLOOR, Math.max(USUAL_MOVES * Math.sqrt(meanSquare), 2 * notBack));
    }

    /** An option's price can double and halve within minutes. */
    private boolean isExcused(Point next) {
        return subject.days().market() == AssetClass.OPTIONS
                || (subject.isOfStocks() && before.close < LEAST_PRICE)
                || judged.trades >= Math.max(LEAST_CROWD, CROWD * Math.max(before.trades, next.trades));
    }
}
