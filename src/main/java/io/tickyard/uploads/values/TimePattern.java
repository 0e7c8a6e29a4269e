package io.tickyard.uploads.values;

import io.tickyard.errors.TickyardException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's {@code dateFormat} or {@code timestampFormat}, in the pattern letters of Java and Spark. */
public final class TimePattern {
    private static final int LONGEST = 100;
    private static final ZonedDateTime PROBE = ZonedDateTime.of(2021, 11, 23, 17, 0, 0, 0, ZoneId.of("UTC"));
    private static final Pattern LITERALS = Pattern.compile("'[^']*'");
    private static final Pattern CLOCK_LETTERS = Pattern.compile("[HhKkms]");

    private static final Pattern SHORT_YEAR = Pattern.compile("(?<![yu])[yu]{2}(?![yu])");
    private static final Pattern NUMERIC =
            Pattern.compile("\\d+(\\D)\\d+\\D(\\d+)(?:(\\D+)\\d+:\\d+(:\\d+)?(?:\\.(\\d{1,9}))?(\\h?[AaPp][Mm])?)?");

    private final String text;
    private final boolean shortYear;
    private final DateTimeFormatter formatter;

    private TimePattern(String text, DateTimeFormatter formatter) {
        this.text = text;
        this.shortYear =
                SHORT_YEAR.matcher(LITERALS.matcher(text).replaceAll("")).find();
        this.formatter = formatter;
    }

    /** Refuses a pattern that cannot read back what it writes, as the slips YYYY, DD, mm and hh cannot. */
    public static TimePattern parse(String field, String text) {
        try {
            if (text.length() <= LONGEST) {
                TimePattern pattern = new TimePattern(
                        text,
                        new DateTimeFormatterBuilder()
                                .parseCaseInsensitive()
                                .appendPattern(text)
                                .parseDefaulting(ChronoField.ERA, 1)
                                .toFormatter(Locale.US)
                                .withResolverStyle(ResolverStyle.STRICT));
                if (pattern.readsItsOwn()) {
                    return pattern;
                }
            }
        } catch (IllegalArgumentException | DateTimeException e) {
            // Reported below, with the letters that work.
        }
        throw TickyardException.invalid(
                field,
                text,
                "use yyyy for the year, MM month, dd day, HH hour (or hh with a), mm minute, ss second, SSS fraction"
                        + " and XXX offset, as in dd/MM/yyyy HH:mm:ss");
    }

    private boolean readsItsOwn() {
        String letters = LITERALS.matcher(text).replaceAll("");
        WrittenTime back = read(formatter.format(PROBE), PROBE.getYear());
        return back != null
                && back.date().equals(PROBE.toLocalDate())
                && !(letters.contains("D") && letters.contains("M"))
                && (!CLOCK_LETTERS.matcher(letters).find()
                        || PROBE.toLocalTime().equals(back.time()));
    }

    /** The pattern of a date that is written in numbers, with the year last. */
    public static String like(String value, boolean dayFirst) {
        Matcher parts = NUMERIC.matcher(value);
        if (!parts.lookingAt()) {
            return dayFirst ? "d/M/yyyy" : "M/d/yyyy";
        }
        String date = String.join(
                parts.group(1),
                dayFirst ? "d" : "M",
                dayFirst ? "M" : "d",
                parts.group(2).length() == 2 ? "yy" : "yyyy");
        if (parts.group(3) == null) {
            return date;
        }
        String half = parts.group(6);
        return date
                + parts.group(3).replace("T", "'T'")
                + (half == null ? "H:mm" : "h:mm")
                + (parts.group(4) == null ? "" : ":ss")
                + (parts.group(5) == null ? "" : "." + "S".repeat(parts.group(5).length()))
                + (half == null ? "" : half.substring(0, half.length() - 2) + "a");
    }

    /**
     * Null if the value has another form.
     *
     * @param lastYear the latest that two digits can mean
     */
    @Nullable
    WrittenTime read(String value, int lastYear) {
        try {
            TemporalAccessor parsed = formatter.parse(value);
            LocalDate date = parsed.query(TemporalQueries.localDate());
            return date == null
                    ? null
                    : new WrittenTime(
                            shortYear
                                    ? LocalDate.of(
                                            DateForms.fullYear(date.getYear() % 100, lastYear),
                                            date.getMonth(),
                                            date.getDayOfMonth())
                                    : date,
                            parsed.query(TemporalQueries.localTime()),
                            parsed.query(TemporalQueries.zone()));
        } catch (DateTimeException e) {
            return null;
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
