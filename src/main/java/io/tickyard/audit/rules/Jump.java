package io.tickyard.audit.rules;

import io.tickyard.extract.actions.PriceChange;
import io.tickyard.extract.screen.Periods;
import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A move of a stock from one day's close to the next day's open that is the size of a split, and that stays.
 *
 * @param before the day of the close, as {@code date} is that of the open
 * @param times from the last row before it to the first after
 */
public record Jump(String symbol, LocalDate before, LocalDate date, TimeRange times, double close, double open)
        implements Serializable {
    /** Three for two is the smallest common split. Between it and two for one, a move is no split's. */
    private static final double SMALLEST = 1.5;

    private static final double TOLERANCE = 0.04;
    private static final double ANY_FROM = 1.85;

    /** Prices that differ by this factor are on two bases. */
    static final double OTHER_BASIS = 1.3;

    /** News brings so many times the trades. So does a split of four for one or more. */
    private static final double CROWD = 5;

    private static final double LARGE = 3.7;
    private static final double LEAST_PRICE = 0.1;
    private static final int MOST_DAYS_APART = 10;

    /** A payment of this share of the price explains a jump. */
    private static final double LARGE_PAYMENT = 0.2;

    static List<Jump> in(SymbolAudit series, ClaimedRanges claim) {
        List<Jump> jumps = new ArrayList<>();
        DaySum last = null;
        for (DaySum next : series.days()) {
            if (Double.isNaN(next.open)) {
                continue;
            }
            if (last != null && isBetween(last, next) && claim.areOfOneSecurity(last.day.date(), next.day.date())) {
                jumps.add(new Jump(
                        series.symbol(),
                        last.day.date(),
                        next.day.date(),
                        new TimeRange(last.last, next.first),
                        last.close,
                        next.open));
            }
            last = next;
        }
        return jumps;
    }

    private static boolean isBetween(DaySum last, DaySum next) {
        return looksLikeASplit(last.close, next.open, (double) last.weight, (double) next.weight)
                && factor(last.close, next.close) > OTHER_BASIS
                && Math.max(last.close, next.open) >= LEAST_PRICE
                && next.day.number() - last.day.number() <= MOST_DAYS_APART;
    }

    /** Whether a step has a split's size, and lacks the crowd that news brings. A count of trades is NaN if it is not known. */
    static boolean looksLikeASplit(double close, double open, double tradesBefore, double tradesAfter) {
        double size = factor(close, open);
        boolean crowd = tradesAfter >= CROWD * Math.max(tradesBefore, (double) Periods.BUSY_DAY);
        return (size >= ANY_FROM || Math.abs(size / SMALLEST - 1) <= TOLERANCE) && (size > LARGE || !crowd);
    }

    /** The larger over the smaller. */
    static double factor(double one, double other) {
        return Math.max(one, other) / Math.min(one, other);
    }

    /** Empty if the symbol's corporate actions explain it, given what the table is adjusted for. */
    public Optional<Finding> judge(AuditedRows subject, List<PriceChange> actions) {
        List<PriceChange> then = actions.stream()
                .filter(action ->
                        action.date().isAfter(before) && !action.date().isAfter(date))
                .toList();
        double shares = then.stream()
                .mapToDouble(PriceChange::shares)
                .filter(Double::isFinite)
                .reduce(1, (one, other) -> one * other);
        boolean isTheSplit = shares != 1 && factor(close / shares, open) < Math.min(ANY_FROM, factor(close, open));
        if (isTheSplit && subject.isAdjustedFor("split")) {
            return Optional.of(finding(": the split of that day is still in this adjusted table", true));
        } else if (isTheSplit || then.stream().anyMatch(action -> explains(action, subject))) {
            return Optional.empty();
        }
        return Optional.of(finding(", and no corporate action explains it", true));
    }

    /** Without the actions, a split in prices that are not adjusted looks the same. */
    public Optional<Finding> judgeUnasked(AuditedRows subject) {
        return subject.isAdjustedFor("split")
                ? Optional.of(finding(" in a table that is adjusted for splits", false))
                : Optional.empty();
    }

    private boolean explains(PriceChange action, AuditedRows subject) {
        if (!Double.isNaN(action.cash())) {
            return action.cash() >= LARGE_PAYMENT * close && !subject.isAdjustedFor("dividend");
        }
        return Double.isNaN(action.shares())
                && !action.type().equals("name_change")
                && !(action.type().equals("spin_off") && subject.isAdjustedFor("spin-off"));
    }

    private Finding finding(String why, boolean needsAlpaca) {
        return new Finding(
                symbol,
                date,
                Finding.FindingKind.UNEXPLAINED_JUMP,
                times,
                "The price goes from " + Finding.text(close) + " to " + Finding.text(open) + why,
                needsAlpaca);
    }
}
