package io.tickyard.uploads.values;

import io.tickyard.errors.TickyardException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times: by the request's patterns first, then in the forms that have only one meaning. */
public final class TimeReader {
    private static final String MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private static final Pattern OPEN_ORDER = Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}(?:\\h.{1,30})?");
    private static final Pattern NAMED_MONTH =
            Pattern.compile("(?i)(?:\\d{1,2}[- ]" + MONTH + "|" + MONTH + " \\d{1,2},?)[- ]\\d{2}.{0,35}");
    private static final Pattern EPOCH_SECONDS = Pattern.compile("\\d{10}\\.\\d{1,9}|\\d\\.\\d{1,18}E9");
    private static final Pattern SERIAL = Pattern.compile("[2-6]\\d{4}(?:[.,]\\d+)?");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d{2}.*");
    private static final Pattern PACKED_TIME_OF_DAY = Pattern.compile("(\\d{1,2})(\\d{2})(\\d{2})(\\d{3})?");
    private static final Pattern FINE_TIME_OF_DAY = Pattern.compile("(\\d{2})(\\d{2})(\\d{2})(\\d{6}|\\d{9})");
    private static final Pattern PACKED_APART =
            Pattern.compile("(\\d{8})[-T ](\\d\\d)(\\d\\d)(\\d\\d)(?:[. ]?(\\d{3,9}))?");
    private static final Pattern COUNT = Pattern.compile("\\d{1,15}(?:[.,]\\d{1,20})?");

    private final Hints hints;
    private final DateOrder order;

    /**
     * What a request says of its times.
     *
     * @param lastYear the latest that two digits can mean
     * @param day of times that have none
     * @param sinceMidnight the unit, if times of day are counted
     * @param sinceEpoch the unit, if every number counts from 1970
     */
    public record Hints(
            @Nullable TimePattern dates,
            @Nullable TimePattern timestamps,
            int lastYear,
            @Nullable LocalDate day,
            @Nullable TimeUnit sinceMidnight,
            @Nullable TimeUnit sinceEpoch) {}

    public TimeReader(Hints hints, DateOrder order) {
        this.hints = hints;
        this.order = order;
    }

    /** Whether a person would take the text for a date, even if it cannot be read without a pattern. */
    public static boolean looksLikeDate(String text) {
        return DateForms.hasPlainForm(text)
                || OPEN_ORDER.matcher(text).matches()
                || NAMED_MONTH.matcher(text).matches();
    }

    /** Whether the text is a real time of day as {@code HHmmss}, perhaps with digits of a fraction. */
    public static boolean isPackedClock(String text) {
        String clock = unpacked(text);
        return !clock.equals(text)
                && new TimeReader(new Hints(null, null, 0, null, null, null), DateOrder.UNKNOWN)
                                .recognize("2000-01-01 " + clock)
                        != null;
    }

    /** The text as a date or time, if it is plainly one. Bare digits are, only where a pattern says so. */
    public @Nullable WrittenTime recognize(String text) {
        WrittenTime written = hints.timestamps == null ? null : hints.timestamps.read(text, hints.lastYear);
        if (written == null && hints.dates != null) {
            written = hints.dates.read(text, hints.lastYear);
        }
        try {
            return written != null ? written : DateForms.read(text, order, hints.lastYear);
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Reads a value that must be a date or time. Digits are a packed date and time, or else count from 1970. */
    public WrittenTime read(String text) throws BadValue {
        return read(text, true);
    }

    /** The same without counts from 1970, so that a packed time with a digit missing is not taken for one. */
    public WrittenTime readWallClock(String text) throws BadValue {
        return read(text, false);
    }

    /** Reads a time whose date may stand in a column of its own, or in the request. */
    public WrittenTime read(@Nullable String date, String time) throws BadValue {
        if (date == null && hints.day == null) {
            return read(time);
        }
        LocalTime counted = sinceMidnight(time);
        String clock = counted == null ? unpacked(time) : time;
        if (counted == null && !TIME_OF_DAY.matcher(clock).matches()) {
            return read(time);
        }
        LocalDate day =
                date == null ? Objects.requireNonNull(hints.day) : read(date).date();
        WrittenTime joined = counted == null ? recognize(day + " " + clock) : new WrittenTime(day, counted, null);
        if (joined == null) {
            throw new BadValue("is not a time of day, such as 09:30:00"
                    + (isDigits(time) ? "; if it is counted from midnight, set dialect.sinceMidnight" : ""));
        }
        return joined;
    }

    private @Nullable LocalTime sinceMidnight(String time) throws BadValue {
        if (hints.sinceMidnight == null || !COUNT.matcher(time).matches()) {
            return null;
        }
        BigDecimal nanos =
                new BigDecimal(time.replace(',', '.')).multiply(BigDecimal.valueOf(hints.sinceMidnight.toNanos(1)));
        if (nanos.compareTo(BigDecimal.valueOf(TimeUnit.DAYS.toNanos(1))) >= 0) {
            throw new BadValue("is a day or more after midnight; see dialect.sinceMidnight");
        }
        return LocalTime.ofNanoOfDay(nanos.longValue());
    }

    /** With colons, if it was a time of day without them. */
    private static String unpacked(String time) {
        Matcher packed = (time.length() > 9 ? FINE_TIME_OF_DAY : PACKED_TIME_OF_DAY).matcher(time);
        return packed.matches() ? packed.replaceFirst(packed.group(4) == null ? "$1:$2:$3" : "$1:$2:$3.$4") : time;
    }

    private WrittenTime read(String text, boolean epochs) throws BadValue {
        try {
            if (epochs && hints.sinceEpoch != null && Epochs.isCount(text)) {
                return at(new BigDecimal(text).multiply(BigDecimal.valueOf(hints.sinceEpoch.toNanos(1), 9)));
            }
            boolean digits = isDigits(text);
            WrittenTime written = digits && hints.dates == null && hints.timestamps == null ? null : recognize(text);
            if (written == null) {
                written = digits ? packed(text) : spelled(text);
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

    private @Nullable WrittenTime spelled(String text) {
        WrittenTime written = DateForms.read(text, order, hints.lastYear);
        Matcher apart = PACKED_APART.matcher(text);
        if (written == null && apart.matches()) {
            return DateForms.readPacked(apart.replaceFirst(apart.group(5) == null ? "$1 $2:$3:$4" : "$1 $2:$3:$4.$5"));
        }
        return written != null ? written : DateForms.readPacked(text);
    }

    private BadValue explain(String text, boolean epochs) {
        if (hints.timestamps != null) {
            return new BadValue("does not match timestampFormat " + TickyardException.quote(hints.timestamps));
        }
        if (hints.dates != null) {
            return new BadValue("does not match dateFormat " + TickyardException.quote(hints.dates));
        }
        if (OPEN_ORDER.matcher(text).matches()) {
            return BadValue.ambiguous(
                    "may have the day or the month first, and the rest of its column does not tell; set "
                            + (text.contains(":") ? "timestampFormat" : "dateFormat") + ", such as "
                            + TimePattern.like(text, true) + " or " + TimePattern.like(text, false));
        }
        if (TIME_OF_DAY.matcher(text).matches()) {
            return new BadValue(
                    "is a time of day without a date; name the date's column in columns.date, or set dialect.date");
        }
        if (SERIAL.matcher(text).matches()) {
            return new BadValue(
                    "may be seconds since midnight (set dialect.sinceMidnight and dialect.date), or a spreadsheet's serial day number (save the column as yyyy-mm-dd hh:mm:ss)");
        }
        if (epochs && Epochs.isCount(text)) {
            return new BadValue(
                    "is not a date or time; if it counts from 1970, set dialect.epochUnit to s, ms, us or ns");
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

    /** {@code yyyyMMdd}, then perhaps {@code HHmmss}, then perhaps {@code SSS}. */
    private static @Nullable WrittenTime packed(String text) {
        int length = text.length();
        if (length != 8 && length != 14 && length != 17) {
            return null;
        }
        LocalDate date = LocalDate.of(number(text, 0, 4), number(text, 4, 6), number(text, 6, 8));
        if (length == 8) {
            return new WrittenTime(date, null, null);
        }
        int nanos = length == 17 ? number(text, 14, 17) * 1_000_000 : 0;
        return new WrittenTime(
                date, LocalTime.of(number(text, 8, 10), number(text, 10, 12), number(text, 12, 14), nanos), null);
    }

    /** The length gives the unit: from 2001 to 2286, seconds have ten digits, and each finer unit three more. */
    private static @Nullable WrittenTime sinceEpoch(String text, boolean digits) {
        int length = text.length();
        boolean counted = digits && length >= 10 && length <= 19 && length % 3 == 1;
        if (!counted && !EPOCH_SECONDS.matcher(text).matches()) {
            return null;
        }
        return at(new BigDecimal(text).movePointLeft(counted ? length - 10 : 0));
    }

    private static WrittenTime at(BigDecimal seconds) {
        long whole = seconds.setScale(0, RoundingMode.FLOOR)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .max(BigDecimal.valueOf(Long.MIN_VALUE))
                .longValue();
        LocalDateTime time = LocalDateTime.ofEpochSecond(
                whole,
                seconds.subtract(BigDecimal.valueOf(whole)).movePointRight(9).intValue(),
                ZoneOffset.UTC);
        return new WrittenTime(time.toLocalDate(), time.toLocalTime(), ZoneOffset.UTC);
    }

    private static int number(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
