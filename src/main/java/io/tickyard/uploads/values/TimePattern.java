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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's {@code dateFormat} or {@code timestampFormat}, in the pattern letters of Java and Spark. */
public final class TimePattern {
    private static final int LONGEST = 100;
    private static final ZonedDateTime PROBE = ZonedDateTime.of(2021, 11, 23, 17, 0, 0, 0, ZoneId.of("UTC"));
    private static final Pattern LITERALS = Pattern.compile("'[^']*'");
    private static final Pattern CLOCK_LETTERS = Pattern.compile("[HhKkms]");

    private final String text;
    private final DateTimeFormatter formatter;

    private TimePattern(String text, DateTimeFormatter formatter) {
        this.text = text;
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
        Written back = read(formatter.format(PROBE));
        return back != null
                && back.date().equals(PROBE.toLocalDate())
                && !(letters.contains("D") && letters.contains("M"))
                && (!CLOCK_LETTERS.matcher(letters).find()
                        || PROBE.toLocalTime().equals(back.time()));
    }

    /** Null if the value has another form. */
    @Nullable
    Written read(String value) {
        try {
            TemporalAccessor parsed = formatter.parse(value);
            LocalDate date = parsed.query(TemporalQueries.localDate());
            return date == null
                    ? null
                    : new Written(
                            date, parsed.query(TemporalQueries.localTime()), parsed.query(TemporalQueries.zone()));
        } catch (DateTimeException e) {
            return null;
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
