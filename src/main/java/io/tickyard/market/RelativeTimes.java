package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time that is counted from now: {@code -30d}, {@code - 2 Hours}, {@code +1y}, {@code 3 weeks ago}. */
public final class RelativeTimes {
    // A word processor turns a hyphen into a minus sign or a dash.
    private static final Pattern FORM = Pattern.compile(
            "(?<sign>[-+\u2212\u2013])?\\h*(?<count>\\d{1,7})(?<fraction>[.,]\\d+)?\\h*(?<unit>[a-z]*)(?<ago>\\h+ago)?");
    private static final int LAST_YEAR = 9999;

    private RelativeTimes() {}

    /**
     * The same time as {@link Times} reads it: for days or longer units a date in {@code zone}, and otherwise an instant.
     * A text that is not relative is returned as it is.
     */
    public static String resolve(String field, String text, Instant now, ZoneId zone) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!form.matches() || (form.group("sign") == null && form.group("unit").isEmpty())) {
            return text;
        } else if (form.group("fraction") != null) {
            throw TickyardException.invalid(field, text, "use a whole number, of a smaller unit if need be");
        }
        ChronoUnit unit = unit(field, text, form);
        ZonedDateTime time = now.atZone(zone).plus(count(field, text, form), unit);
        if (time.getYear() < Times.FIRST_YEAR || time.getYear() > LAST_YEAR) {
            throw TickyardException.invalid(
                    field, text, "that is in the year " + time.getYear() + "; use a smaller number");
        }
        return unit.isDateBased() ? time.toLocalDate().toString() : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
    }

    private static long count(String field, String text, Matcher form) {
        boolean ahead = "+".equals(form.group("sign"));
        if (form.group("ago") == null ? form.group("sign") == null : ahead) {
            String length = form.group("count") + form.group("unit");
            throw TickyardException.invalid(
                    field, text, "write -" + length + " for the past, or +" + length + " for the future");
        }
        return (ahead ? 1 : -1) * Long.parseLong(form.group("count"));
    }

    private static ChronoUnit unit(String field, String text, Matcher form) {
        String count = ("+".equals(form.group("sign")) ? "+" : "-") + form.group("count");
        return switch (form.group("unit")) {
            case "min", "mins", "minute", "minutes" -> ChronoUnit.MINUTES;
            case "h", "hr", "hrs", "hour", "hours" -> ChronoUnit.HOURS;
            case "d", "day", "days" -> ChronoUnit.DAYS;
            case "w", "wk", "wks", "week", "weeks" -> ChronoUnit.WEEKS;
            case "mo", "mos", "month", "months" -> ChronoUnit.MONTHS;
            case "y", "yr", "yrs", "year", "years" -> ChronoUnit.YEARS;
            case "m" ->
                throw TickyardException.invalid(
                        field,
                        text,
                        "m is ambiguous; write " + count + "min for minutes, or " + count + "mo for months");
            default -> throw TickyardException.invalid(field, text, "use one of min, h, d, w, mo and y, as in -30d");
        };
    }

    /**
     * A request's {@code start} and {@code end}. One that is left out is that of all time.
     *
     * @param ofToday the zone that says which day it is, even where the rows' days are UTC's
     */
    public static TimeRange openRange(
            @Nullable String start, @Nullable String end, ZoneId zone, ZoneId ofToday, Instant now) {
        long first = start == null || start.isBlank()
                ? Long.MIN_VALUE
                : Times.first("start", resolve("start", start.strip(), now, ofToday), zone);
        long last = end == null || end.isBlank()
                ? Long.MAX_VALUE
                : Times.last("end", resolve("end", end.strip(), now, ofToday), zone);
        if (last < first) {
            throw TickyardException.invalid(
                    "end",
                    String.valueOf(end).strip(),
                    "it is before start "
                            + TickyardException.quote(String.valueOf(start).strip()) + "; swap the two");
        }
        return new TimeRange(first, last);
    }
}
