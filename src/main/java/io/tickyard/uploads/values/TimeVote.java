package io.tickyard.uploads.values;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;

/** Finds the order of day and month in one column, by its values that can be only one, and the unit of its counts since 1970. */
public final class TimeVote implements Serializable {
    private static final long serialVersionUID = 1;

    private final EnumSet<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    private boolean yearLast;
    private boolean earlyCount;
    private double greatestCount;

    /** Whether a column that starts so must be seen in full. Numbers are looked at only if they are {@code expected} to be times. */
    public static boolean isNeededFor(List<String> first, boolean expected) {
        return first.stream().anyMatch(value -> DateOrder.isNeededFor(value) || DateForms.mayHaveYearFirst(value))
                || (expected && Epochs.mayReachBack(first));
    }

    public void see(String value) {
        orders.add(DateOrder.shownBy(value));
        yearLast |= !yearLast && TimeReader.looksLikeDate(value) && !DateForms.mayHaveYearFirst(value);
        if (Epochs.isCount(value)) {
            greatestCount = Math.max(greatestCount, Double.parseDouble(value));
            earlyCount |= Epochs.isEarly(value);
        }
    }

    public void add(TimeVote other) {
        orders.addAll(other.orders);
        yearLast |= other.yearLast;
        earlyCount |= other.earlyCount;
        greatestCount = Math.max(greatestCount, other.greatestCount);
    }

    /** Whether some date cannot have its year first. */
    public boolean showsYearLast() {
        return yearLast;
    }

    /** What the values have shown, with the order {@code otherwise} if none shows one. */
    public TimeStyle style(DateOrder otherwise) {
        List<DateOrder> shown =
                orders.stream().filter(order -> order != DateOrder.UNKNOWN).toList();
        return new TimeStyle(
                shown.isEmpty() ? otherwise : shown.size() == 1 ? shown.get(0) : DateOrder.UNKNOWN,
                earlyCount ? Epochs.unitOf(greatestCount) : null);
    }
}
