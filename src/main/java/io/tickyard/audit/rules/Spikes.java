package io.tickyard.audit.rules;

import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds a price, or a short run of them, that lies far beyond both of its neighbours, and gives all others to their days.
 * A row that leaves the last price waits until one comes back. Far is by the symbol's own recent moves, and never less
 * than a floor.
 */
final class Spikes {
    private static final double FLOOR = 0.08;

    /** Where a neighbour is an hour or more away. */
    private static final double FLOOR_AT_A_DISTANCE = 0.2;

    private static final double USUAL_MOVES = 6;
    private static final int MOVES_REMEMBERED = 20;
    private static final int LONGEST_RUN = 30;

    /** A real spike brings a crowd: so many times the trades of its neighbours, and at least {@link #LEAST_CROWD}. */
    private static final double CROWD = 5;

    private static final double LEAST_CROWD = 100;

    /** Under a cent, a stock's smallest step is a large move. */
    private static final double LEAST_PRICE = 0.01;

    private final SymbolAudit series;
    private final AuditedRows subject;
    private final List<Point> waiting = new ArrayList<>();
    private Point before = new Point();
    private Point spare = new Point();
    private double latest;
    private double meanSquare;
    private int moves;

    /** Two of them take turns, so that a row allocates only if it has to wait. */
    private static final class Point {
        @Nullable
        DaySum day;

        long time;
        double open;
        double high;
        double low;
        double close;
        double trades;

        Point set(
                @Nullable DaySum itsDay,
                long itsTime,
                double itsOpen,
                double itsHigh,
                double itsLow,
                double itsClose,
                double itsTrades) {
            day = itsDay;
            time = itsTime;
            open = itsOpen;
            high = itsHigh;
            low = itsLow;
            close = itsClose;
            trades = itsTrades;
            return this;
        }

        Point times(double factor) {
            return new Point().set(day, time, open * factor, high * factor, low * factor, close * factor, trades);
        }

        boolean leaves(Point other) {
            return other.day != null && (high > other.high * (1 + FLOOR) || low * (1 + FLOOR) < other.low);
        }
    }

    Spikes(SymbolAudit series, AuditedRows subject) {
        this.series = series;
        this.subject = subject;
    }

    /** The latest price that was offered; 0 before the first. */
    double latest() {
        return latest;
    }

    void offer(DaySum day, long time, double open, double high, double low, double close, double trades) {
        Point point = spare.set(day, time, open, high, low, close, trades);
        latest = close;
        if (waiting.isEmpty() && !point.leaves(before)) {
            spare = before;
            accept(point);
            return;
        }
        spare = new Point();
        waiting.add(point);
        while (waiting.size() > LONGEST_RUN || (!waiting.isEmpty() && !point.leaves(before))) {
            judgeFirst();
        }
    }

    void end() {
        while (!waiting.isEmpty()) {
            judgeFirst();
        }
    }

    /** Reports the longest spike that the waiting rows begin with, or else accepts the first. */
    private void judgeFirst() {
        for (int length = waiting.size() - 1; length > 0; length--) {
            List<Point> run = waiting.subList(0, length);
            if (reports(run, waiting.get(length))) {
                run.clear();
                return;
            }
        }
        accept(waiting.remove(0));
    }

    private void accept(Point point) {
        Objects.requireNonNull(point.day).price(point.open, point.close);
        if (before.day != null) {
            // Capped, so that a split does not blind it for weeks.
            double move = Math.min(
                    FLOOR_AT_A_DISTANCE,
                    Math.max(Math.abs(point.high - before.high), Math.abs(point.low - before.low)) / before.low);
            moves = Math.min(moves + 1, MOVES_REMEMBERED);
            meanSquare += (move * move - meanSquare) / moves;
        }
        before = point;
    }

    /** A neighbour beyond a split is first brought to the run's prices. A step on each side is the spike itself. */
    private boolean reports(List<Point> run, Point next) {
        Point first = run.get(0);
        Point last = run.get(run.size() - 1);
        double into = first.open / before.close;
        double out = last.close / next.open;
        Point left = isSplit(before, first) && Jump.factor(out, 1) < 1 + FLOOR ? before.times(into) : before;
        Point right = isSplit(last, next) && Jump.factor(into, 1) < 1 + FLOOR ? next.times(out) : next;
        double limit = limit(left, run, right);
        if (!run.stream().allMatch(point -> excess(point, left, right, run.size() == 1) > limit)
                || run.stream().anyMatch(point -> isExcused(point, next))) {
            return false;
        }
        boolean up = first.high / Math.max(left.high, right.high) > Math.min(left.low, right.low) / first.low;
        series.report(
                Objects.requireNonNull(first.day).day.date(),
                Finding.FindingKind.OUTLIER,
                new TimeRange(first.time, last.time),
                (!subject.bars() ? "A trade at " : up ? "A high of " : "A low of ")
                        + Finding.text(up ? first.high : first.low) + " stands between " + Finding.text(before.close)
                        + " and " + Finding.text(next.open) + FaultStreak.ofSeveral(run.size()),
                false);
        return true;
    }

    private boolean isSplit(Point earlier, Point later) {
        return subject.isOfStocks()
                && !Objects.equals(earlier.day, later.day)
                && Jump.looksLikeASplit(earlier.close, later.open, earlier.trades, later.trades);
    }

    /**
     * By what share a row lies beyond its neighbours. A real move can last a few rows, so of several only that counts which
     * trading never reached: a high or low beyond the bar's own open and close too, or within an hour the gap to a whole row.
     */
    private static double excess(Point point, Point left, Point right, boolean alone) {
        double top = Math.max(left.high, right.high);
        double bottom = Math.min(left.low, right.low);
        if (alone) {
            return Math.max(point.high / top, bottom / point.low) - 1;
        }
        double wick = Math.max(
                point.high / Math.max(top, Math.max(point.open, point.close)),
                Math.min(bottom, Math.min(point.open, point.close)) / point.low);
        double gap = right.time - left.time < TradingDays.HOUR ? Math.max(point.low / top, bottom / point.high) : 0;
        return Math.max(wick, gap) - 1;
    }

    private double limit(Point left, List<Point> run, Point right) {
        boolean distant =
                Math.max(run.get(0).time - left.time, right.time - run.get(run.size() - 1).time) >= TradingDays.HOUR;
        double notBack = Jump.factor(left.close, right.open) - 1;
        return Math.max(
                distant ? FLOOR_AT_A_DISTANCE : FLOOR, Math.max(USUAL_MOVES * Math.sqrt(meanSquare), 2 * notBack));
    }

    /** An option's price can double and halve within minutes. */
    private boolean isExcused(Point point, Point next) {
        return subject.days().market() == AssetClass.OPTIONS
                || (subject.isOfStocks() && before.close < LEAST_PRICE)
                || point.trades >= Math.max(LEAST_CROWD, CROWD * Math.max(before.trades, next.trades));
    }
}
