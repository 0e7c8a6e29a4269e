package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a length of time as people type it: {@code 30s}, {@code 1.5 min}, {@code 250ms}, {@code PT2M}. */
public final class Durations {
    private static final Pattern FORM = Pattern.compile("(?:pt)?(\\d{1,10}(?:\\.\\d{1,3})?) ?([a-z]{0,12})");

    private Durations() {}

    /** A bare number counts in {@code bareUnit}. The result is cut to whole milliseconds. */
    public static Duration parse(String field, String text, ChronoUnit bareUnit) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        ChronoUnit unit = switch (form.matches() ? form.group(2) : "?") {
            case "" -> bareUnit;
            case "ms", "millis", "millisecond", "milliseconds" -> ChronoUnit.MILLIS;
            case "s", "sec", "secs", "second", "seconds" -> ChronoUnit.SECONDS;
            case "m", "min", "mins", "minute", "minutes" -> ChronoUnit.MINUTES;
            case "h", "hr", "hour", "hours" -> ChronoUnit.HOURS;
            case "d", "day", "days" -> ChronoUnit.DAYS;
            default ->
                throw TickyardException.invalid(field, text, "use a number and a unit, such as 500ms, 30s, 5m or 1h");
        };
        return Duration.ofMillis(new BigDecimal(form.group(1))
                .multiply(BigDecimal.valueOf(unit.getDuration().toMillis()))
                .longValue());
    }

    /** In the largest unit that divides it, as {@link #parse} reads it. */
    public static String text(Duration time) {
        long count = time.toMillis();
        List<String> units = List.of("ms", "s", "min", "h", "d");
        int[] inTheNext = {1000, 60, 60, 24};
        int unit = 0;
        while (unit < inTheNext.length && count % inTheNext[unit] == 0) {
            count /= inTheNext[unit++];
        }
        return count + units.get(unit);
    }
}
