package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The width of a bar, within what Alpaca offers. {@link #toString} gives Alpaca's spelling. */
public record Timeframe(int amount, Unit unit) {
    public static final Timeframe MINUTE = new Timeframe(1, Unit.MINUTE);
    public static final Timeframe DAY = new Timeframe(1, Unit.DAY);
    public static final Timeframe MONTH = new Timeframe(1, Unit.MONTH);
    public static final Timeframe YEAR = new Timeframe(12, Unit.MONTH);

    private static final int MINUTES_A_DAY = 24 * 60;
    private static final Pattern FORM = Pattern.compile("(\\d{0,6})[\\s_-]{0,3}([A-Za-z]{1,10})");

    /** The unit of a timeframe. */
    public enum Unit {
        MINUTE("Min", 1),
        HOUR("Hour", 60),
        DAY("Day", MINUTES_A_DAY),
        WEEK("Week", 7 * MINUTES_A_DAY),
        MONTH("Month", 43_829);

        private final String label;
        private final int minutes;

        Unit(String label, int minutes) {
            this.label = label;
            this.minutes = minutes;
        }
    }

    public static Timeframe parse(String text) {
        Timeframe typed = ofAnyAmount(text);
        int amount = typed.amount;
        String broken = switch (typed.unit) {
            case MINUTE -> amount >= 1 && amount <= 59 ? "" : "minutes go from 1 to 59; use Hour for longer bars";
            case HOUR -> amount >= 1 && amount <= 23 ? "" : "hours go from 1 to 23; use Day for longer bars";
            case DAY -> amount == 1 ? "" : "days come only as 1Day; use Week or Month for longer bars";
            case WEEK -> amount == 1 ? "" : "weeks come only as 1Week; use Month for longer bars";
            case MONTH ->
                List.of(1, 2, 3, 4, 6, 12).contains(amount)
                        ? ""
                        : "months come as 1, 2, 3, 4, 6 or 12; for minutes, write Min";
        };
        if (!broken.isEmpty()) {
            throw TickyardException.invalid("timeframe", text, broken);
        }
        return typed;
    }

    static Timeframe ofAnyAmount(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw unreadable(text);
        }
        return new Timeframe(form.group(1).isEmpty() ? 1 : Integer.parseInt(form.group(1)), unit(form.group(2), text));
    }

    private static Unit unit(String word, String text) {
        // The one place where case matters: Alpaca reads M as months, and everyone else m as minutes.
        if (word.equals("M")) {
            return Unit.MONTH;
        }
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "m", "t", "min", "mins", "minute", "minutes" -> Unit.MINUTE;
            case "h", "hr", "hrs", "hour", "hours", "hourly" -> Unit.HOUR;
            case "d", "day", "days", "daily" -> Unit.DAY;
            case "w", "wk", "week", "weeks", "weekly" -> Unit.WEEK;
            case "mo", "mon", "month", "months", "monthly" -> Unit.MONTH;
            default -> throw unreadable(text);
        };
    }

    private static TickyardException unreadable(String text) {
        return TickyardException.invalid(
                "timeframe", text, "use a number and one of Min, Hour, Day, Week, Month, such as 5Min or 1Day");
    }

    public boolean isIntraday() {
        return unit == Unit.MINUTE || unit == Unit.HOUR;
    }

    /** The width in minutes; for months, of the average month. */
    public int minutes() {
        return amount * unit.minutes;
    }

    /** Whether bar boundaries are known for certain, so that a range may be cut on one. */
    public boolean hasKnownBoundaries() {
        return MINUTES_A_DAY % minutes() == 0;
    }

    @Override
    public String toString() {
        return amount + unit.label;
    }
}
