package io.tickyard.simulator.data;

import io.tickyard.simulator.replies.Refusal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A timeframe and its grid. Hours are held as minutes, so that equal sizes are equal values. */
public record BarSize(Unit unit, int amount) {
    public static final BarSize MINUTE = new BarSize(Unit.MINUTE, 1);
    static final BarSize DAY = new BarSize(Unit.DAY, 1);

    private static final Pattern SPELLING = Pattern.compile("([1-9]\\d?)([A-Za-z]+)");

    enum Unit {
        MINUTE,
        DAY,
        WEEK,
        MONTH
    }

    public static BarSize parse(String text) {
        Matcher matcher = SPELLING.matcher(text);
        if (matcher.matches()) {
            int amount = Integer.parseInt(matcher.group(1));
            BarSize size = switch (matcher.group(2)) {
                case "Min", "T" -> amount <= 59 ? new BarSize(Unit.MINUTE, amount) : null;
                case "Hour", "H" -> amount <= 23 ? new BarSize(Unit.MINUTE, amount * 60) : null;
                case "Day", "D" -> amount == 1 ? DAY : null;
                case "Week", "W" -> amount == 1 ? new BarSize(Unit.WEEK, 1) : null;
                case "Month", "M" -> 12 % amount == 0 ? new BarSize(Unit.MONTH, amount) : null;
                default -> null;
            };
            if (size != null) {
                return size;
            }
        }
        throw Refusal.invalid("timeframe", text);
    }

    boolean isIntraday() {
        return unit == Unit.MINUTE;
    }

    /** Returns whether bars of the other size can be merged into bars of this size. */
    boolean isBuiltFrom(BarSize other) {
        return switch (other.unit) {
            case MINUTE -> (isIntraday() ? amount : 60) % other.amount == 0;
            case DAY -> !isIntraday();
            case WEEK -> unit == Unit.WEEK;
            case MONTH -> unit == Unit.MONTH && amount % other.amount == 0;
        };
    }

    /** Returns the timestamp of the bar that covers this time. */
    long floor(long time, Asset asset) {
        return switch (unit) {
            case MINUTE -> time - Math.floorMod(time, amount * Nanos.MINUTE);
            case DAY -> asset.startOf(asset.dateOf(time));
            case WEEK -> asset.startOf(asset.dateOf(time).with(DayOfWeek.MONDAY));
            case MONTH -> {
                LocalDate first = asset.dateOf(time).withDayOfMonth(1);
                yield asset.startOf(first.minusMonths((first.getMonthValue() - 1) % amount));
            }
        };
    }

    /** Returns the timestamp of the bar after the one that covers this time. */
    public long next(long time, Asset asset) {
        long start = floor(time, asset);
        return switch (unit) {
            case MINUTE -> start + amount * Nanos.MINUTE;
            case DAY -> asset.startOf(asset.dateOf(start).plusDays(1));
            case WEEK -> asset.startOf(asset.dateOf(start).plusWeeks(1));
            case MONTH -> asset.startOf(asset.dateOf(start).plusMonths(amount));
        };
    }
}
