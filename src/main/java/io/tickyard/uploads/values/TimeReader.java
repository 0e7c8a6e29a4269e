package io.tickyard.uploads.values;

import io.tickyard.errors.TickyardException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads dates and times: by the request's patterns first, then in the forms that have only one meaning. */
public final class TimeReader {
    private static final String CLOCK = "(?:(?:T|\\h{1,3})(?<hour>\\d{1,2}):(?<minute>\\d{2})"
            + "(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?"
            + "\\h?(?<offset>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2})?)?)?";
    private static final String MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private static final Pattern YEAR_FIRST = Pattern.compile(
            "(?<year>\\d{4})([-/.])(?<month>\\d{1,2})\\2(?<day>\\d{1,2})" + CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern DOTTED = Pattern.compile(
            "(?<day>\\d{1,2})\\.(?<month>\\d{1,2})\\.(?<year>\\d{4})" + CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern PACKED_DATE =
            Pattern.compile("(?<year>\\d{4})(?<month>\\d{2})(?<day>\\d{2})" + CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern OPEN_ORDER = Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}(?:\\h.{1,30})?");
    private static final Pattern NAMED_MONTH =
            Pattern.compile("(?i)(?:\\d{1,2}[- ]" + MONTH + "|" + MONTH + " \\d{1,2},?)[- ]\\d{2}.{0,35}");
    private static final Pattern EPOCH_SECONDS = Pattern.compile("\\d{10}\\.\\d{1,9}|\\d\\.\\d{1,18}E9");
    private static final Pattern SERIAL = Pattern.compile("[2-6]\\d{4}(?:[.,]\\d+)?");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d{2}.*");
    private static final Pattern PACKED_TIME_OF_DAY = Pattern.compile("(\\d{1,2})(\\d{2})(\\d{2})(\\d{3})?");

    private final @Nullable TimePattern dates;
    private final @Nullable TimePattern timestamps;

    public TimeReader(@Nullable TimePattern dates, @Nullable TimePattern timestamps) {
        this.dates = dates;
        this.timestamps = timestamps;
    }

    /** Whether a person would take the text for a date, even if it cannot be read without a pattern. */
    public static boolean looksLikeDate(String text) {
        return Stream.of(YEAR_FIRST, OPEN_ORDER, NAMED_MONTH)
                .anyMatch(form -> form.matcher(text).matches());
    }

    /** The text as a date or time, if it is plainly one. Bare digits are, only where a pattern says so. */
    public @Nullable Written recognize(String text) {
        Written written = timestamps == null ? null : timestamps.read(text);
        if (written == null && dates != null) {
            written = dates.read(text);
        }
        try {
            return written != null ? written : match(text, YEAR_FIRST, DOTTED);
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Reads a value that must be a date or time. Digits are a packed date and time, or else count from 1970. */
    public Written read(String text) throws BadValue {
        return read(text, true);
    }

    /** The same without counts from 1970, so that a packed time with a digit missing is not taken for one. */
    public Written readWallClock(String text) throws BadValue {
        return read(text, false);
    }

    /** Reads a time whose date may stand in a column of its own. */
    public Written read(@Nullable String date, String time) throws BadValue {
        Matcher packed = PACKED_TIME_OF_DAY.matcher(time);
        String clock =
                packed.matches() ? packed.replaceFirst(packed.group(4) == null ? "$1:$2:$3" : "$1:$2:$3.$4") : time;
        if (date == null || !TIME_OF_DAY.matcher(clock).matches()) {
            return read(time);
        }
        Written joined = recognize(read(date).date() + " " + clock);
        if (joined == null) {
            throw new BadValue("is not a time of day, such as 09:30:00");
        }
        return joined;
    }

    private Written read(String text, boolean epochs) throws BadValue {
        try {
            boolean digits = isDigits(text);
            Written written = digits && dates == null && timestamps == null ? null : recognize(text);
            if (written == null) {
                written = digits ? packed(text) : match(text, YEAR_FIRST, DOTTED, PACKED_DATE);
            }
            if (written == null && epochs) {
                written = sinceEpoch(text, digits);
            }
            if (written == null) {
                Notation.refuseIfDamaged(text);
                throw explain(text, epochs);
            }
            return written;
        } catch (DateTimeException e) {
            throw new BadValue("is no real date or time (" + e.getMessage() + ")");
        }
    }

    private BadValue explain(String text, boolean epochs) {
        if (timestamps != null) {
            return new BadValue("does not match timestampFormat " + TickyardException.quote(timestamps));
        }
        if (dates != null) {
            return new BadValue("does not match dateFormat " + TickyardException.quote(dates));
        }
        if (OPEN_ORDER.matcher(text).matches()) {
            return BadValue.ambiguous("may have the day or the month first; set "
                    + (text.contains(":")
                            ? "timestampFormat, such as d/M/yyyy H:mm:ss or M/d/yyyy H:mm:ss"
                            : "dateFormat, such as d/M/yyyy or M/d/yyyy"));
        }
        if (SERIAL.matcher(text).matches()) {
            return new BadValue("looks like a spreadsheet's serial day number; save the column as yyyy-mm-dd hh:mm:ss");
        }
        return new BadValue("is not a date or time such as " + (epochs ? "2024-03-04T09:30:00Z" : "20110111100000080")
                + "; for another form, set timestampFormat or dateFormat");
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Written match(String text, Pattern... forms) {
        for (Pattern form : forms) {
            Matcher parts = form.matcher(text);
            if (parts.matches()) {
                String offset = parts.group("offset");
                return new Written(
                        LocalDate.of(number(parts, "year"), number(parts, "month"), number(parts, "day")),
                        parts.group("hour") == null ? null : clock(parts),
                        offset == null
                                ? null
                                : Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
            }
        }
        return null;
    }

    private static LocalTime clock(Matcher parts) {
        String fraction = parts.group("fraction");
        return LocalTime.of(
                number(parts, "hour"),
                number(parts, "minute"),
                number(parts, "second"),
                fraction == null ? 0 : number(fraction + "00000000", 0, 9));
    }

    /** {@code yyyyMMdd}, then perhaps {@code HHmmss}, then perhaps {@code SSS}. */
    private static @Nullable Written packed(String text) {
        int length = text.length();
        if (length != 8 && length != 14 && length != 17) {
            return null;
        }
        LocalDate date = LocalDate.of(number(text, 0, 4), number(text, 4, 6), number(text, 6, 8));
        if (length == 8) {
            return new Written(date, null, null);
        }
        int nanos = length == 17 ? number(text, 14, 17) * 1_000_000 : 0;
        return new Written(
                date, LocalTime.of(number(text, 8, 10), number(text, 10, 12), number(text, 12, 14), nanos), null);
    }

    /** The length gives the unit: from 2001 to 2286, seconds have ten digits, and each finer unit three more. */
    private static @Nullable Written sinceEpoch(String text, boolean digits) {
        int length = text.length();
        boolean counted = digits && length >= 10 && length <= 19 && length % 3 == 1;
        if (!counted && !EPOCH_SECONDS.matcher(text).matches()) {
            return null;
        }
        BigDecimal seconds = new BigDecimal(text).movePointLeft(counted ? length - 10 : 0);
        long whole = seconds.longValue();
        LocalDateTime time = LocalDateTime.ofEpochSecond(
                whole,
                seconds.subtract(BigDecimal.valueOf(whole)).movePointRight(9).intValue(),
                ZoneOffset.UTC);
        return new Written(time.toLocalDate(), time.toLocalTime(), ZoneOffset.UTC);
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static int number(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
