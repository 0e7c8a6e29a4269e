package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as people type them. The year comes first: any other order is ambiguous. */
public final class Times {
    private static final Pattern FORM = Pattern.compile(
            "(?:(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})|(?<packed>\\d{8}))"
                    + "(?:(?:T|\\h{1,3})(?<hour>\\d{1,2}):(?<minute>\\d{2})"
                    + "(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?"
                    + "\\h?(?<offset>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2})?)?(?:\\[[\\w/+-]{1,40}])?)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern YEAR_LAST = Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}(?:\\D.*)?");
    static final int FIRST_YEAR = 1900;

    // No market data lies outside these, and nanoseconds between them fit a long.
    private static final Instant EARLIEST = Instant.EPOCH;
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

    static final TimeRange ALL = new TimeRange(TimeRange.nanos(EARLIEST), TimeRange.nanos(LATEST));

    private Times() {}

    /** The first nanosecond that the text means: for a date, that of the day in {@code zone}. */
    public static long first(String field, String text, ZoneId zone) {
        Written written = read(field, text);
        return clamp(written.time() == null ? written.date().atStartOfDay(zone) : written.in(zone, written.time()));
    }

    /** The last nanosecond that the text means. A time that a clock change repeats means its second turn. */
    public static long last(String field, String text, ZoneId zone) {
        Written written = read(field, text);
        return clamp(
                written.time() == null
                        ? written.date().plusDays(1).atStartOfDay(zone).minusNanos(1)
                        : written.in(zone, written.time()).withLaterOffsetAtOverlap());
    }

    /** The date as written, whatever time and zone follow it. */
    public static LocalDate date(String field, String text) {
        return read(field, text).date();
    }

    private static long clamp(ZonedDateTime time) {
        Instant instant = time.toInstant();
        return TimeRange.nanos(instant.isBefore(EARLIEST) ? EARLIEST : instant.isAfter(LATEST) ? LATEST : instant);
    }

    private static Written read(String field, String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw TickyardException.invalid(
                    field,
                    text,
                    YEAR_LAST.matcher(text.strip()).matches()
                            ? "the order of day and month is ambiguous; write the year first, as YYYY-MM-DD"
                            : "use a date, YYYY-MM-DD, or a time such as 2024-03-04T09:30:00-05:00");
        }
        try {
            LocalDate date = date(form);
            if (date.getYear() < FIRST_YEAR) {
                throw new DateTimeException("the year is before " + FIRST_YEAR);
            }
            return new Written(date, form.group("hour") == null ? null : time(form), offset(form.group("offset")));
        } catch (DateTimeException e) {
            throw TickyardException.invalid(
                    field, text, "there is no such date or time (" + e.getMessage() + "); use YYYY-MM-DD");
        }
    }

    private static LocalDate date(Matcher form) {
        int packed = number(form, "packed");
        return form.group("packed") != null
                ? LocalDate.of(packed / 10_000, packed / 100 % 100, packed % 100)
                : LocalDate.of(number(form, "year"), number(form, "month"), number(form, "day"));
    }

    private static LocalTime time(Matcher form) {
        String fraction = form.group("fraction");
        int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
        return LocalTime.of(number(form, "hour"), number(form, "minute"), number(form, "second"), nanos);
    }

    private static @Nullable ZoneOffset offset(@Nullable String text) {
        if (text == null) {
            return null;
        }
        return Character.isLetter(text.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(text);
    }

    private static int number(Matcher form, String group) {
        String digits = form.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private record Written(
            LocalDate date,
            @Nullable LocalTime time,
            @Nullable ZoneOffset offset) {
        ZonedDateTime in(ZoneId zone, LocalTime at) {
            return ZonedDateTime.of(date, at, offset == null ? zone : offset);
        }
    }
}
