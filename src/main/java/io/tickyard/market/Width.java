package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The length of a bar or a candle, which need not be one that Alpaca offers. Days are calendar days, however long. */
public record Width(long amount, Unit unit) implements Serializable {
    public static final Width MINUTE = new Width(60_000, Unit.MILLIS);
    public static final Width DAY = new Width(1, Unit.DAYS);
    private static final long MILLIS_A_DAY = 86_400_000;
    private static final long MOST_DAYS = 3660;
    private static final long A_MONDAY = LocalDate.of(1970, 1, 5).toEpochDay();
    private static final Pattern PART_OF_A_MILLISECOND = Pattern.compile("(?i)\\d+\\.\\d*[1-9]\\d* ?(?:ms|milli.*)?");
    private static final Pattern WEEKS_OR_MONTHS = Pattern.compile("(?i)(\\d{1,6}) ?(?:(w|wk|weeks?)|mo|mon|months?)");

    /** Milliseconds are for less than a day. */
    public enum Unit {
        MILLIS,
        DAYS,
        WEEKS,
        MONTHS
    }

    /** As candles have it: {@code 250ms}, {@code 5m}, {@code 1w}, {@code 1mo}. A bare number is milliseconds. */
    public static Width parse(String field, String text) {
        Matcher longer = WEEKS_OR_MONTHS.matcher(text.strip());
        if (longer.matches()) {
            return new Width(Long.parseLong(longer.group(1)), longer.group(2) == null ? Unit.MONTHS : Unit.WEEKS)
                    .checked(field, text);
        }
        long millis = Durations.parse(field, text, ChronoUnit.MILLIS).toMillis();
        if (millis < 1 || PART_OF_A_MILLISECOND.matcher(text.strip()).matches()) {
            throw TickyardException.invalid(field, text, "use a whole number of milliseconds, from 1");
        }
        return ofMillis(millis).checked(field, text);
    }

    /** As Alpaca spells timeframes, in which {@code M} is months, but of any amount, and also of seconds. */
    public static Width ofTimeframe(String text) {
        if (text.strip().matches("(?i)\\d+ ?(?:ms|s|secs?|seconds?)")) {
            return parse("timeframe", text);
        }
        Timeframe bar = Timeframe.ofAnyAmount(text);
        return (switch (bar.unit()) {
                    case MINUTE -> ofMillis(bar.amount() * 60_000L);
                    case HOUR -> ofMillis(bar.amount() * 3_600_000L);
                    case DAY -> new Width(bar.amount(), Unit.DAYS);
                    case WEEK -> new Width(bar.amount(), Unit.WEEKS);
                    case MONTH -> new Width(bar.amount(), Unit.MONTHS);
                })
                .checked("timeframe", text);
    }

    private static Width ofMillis(long millis) {
        return millis % MILLIS_A_DAY == 0
                ? new Width(millis / MILLIS_A_DAY, Unit.DAYS)
                : new Width(millis, Unit.MILLIS);
    }

    private Width checked(String field, String text) {
        if (amount < 1) {
            throw TickyardException.invalid(field, text, "use 1 or more");
        }
        if (millis() > (isIntraday() ? 1 : MOST_DAYS) * MILLIS_A_DAY) {
            throw TickyardException.invalid(
                    field, text, "above a day use whole days, weeks or months, up to " + MOST_DAYS + " days");
        }
        return this;
    }

    private long millis() {
        return amount
                * switch (unit) {
                    case MILLIS -> 1;
                    case DAYS -> MILLIS_A_DAY;
                    case WEEKS -> 7 * MILLIS_A_DAY;
                    case MONTHS -> 61 * MILLIS_A_DAY / 2;
                };
    }

    /** Of days and longer, only about. */
    public long nanos() {
        return millis() * 1_000_000;
    }

    public boolean isIntraday() {
        return unit == Unit.MILLIS;
    }

    /** Whether each bar of that width lies in one of this. */
    public boolean isMultipleOf(Width part) {
        if (!isIntraday() && (part.isIntraday() || part.equals(DAY))) {
            return true;
        }
        return (unit == Unit.MONTHS) == (part.unit == Unit.MONTHS) && millis() % part.millis() == 0;
    }

    /** The first date of the period that holds this one. Days and weeks are counted off from a Monday, months from a January. */
    public LocalDate firstDay(LocalDate date) {
        return unit == Unit.MONTHS
                ? date.withDayOfMonth(1).minusMonths(Math.floorMod(date.getLong(ChronoField.PROLEPTIC_MONTH), amount))
                : date.minusDays(Math.floorMod(date.toEpochDay() - A_MONDAY, Math.max(1, millis() / MILLIS_A_DAY)));
    }

    /** As Alpaca writes timeframes, where it has the unit. */
    @Override
    public String toString() {
        return switch (unit) {
            case DAYS -> amount + "Day";
            case WEEKS -> amount + "Week";
            case MONTHS -> amount + "Month";
            case MILLIS ->
                amount % 3_600_000 == 0
                        ? amount / 3_600_000 + "Hour"
                        : amount % 60_000 == 0
                                ? amount / 60_000 + "Min"
                                : amount % 1000 == 0 ? amount / 1000 + "s" : amount + "ms";
        };
    }
}
