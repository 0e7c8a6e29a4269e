package io.tickyard.alpaca.json;

import io.tickyard.market.TimeRange;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;

/**
 * Parses Alpaca's timestamps without making an object. The JDK's parser would triple the time to decode a page, so
 * it sees only the forms that Alpaca does not normally send. Not thread-safe: it remembers the last minute.
 */
public final class Rfc3339 {
    public static final long INVALID = Long.MIN_VALUE;

    private static final int MINUTES_END = "2024-03-04T09:30".length();
    private static final int SECONDS_END = "2024-03-04T09:30:00".length();
    private static final int[] FRACTION_SCALE = {
        0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1
    };

    private final char[] lastMinuteText = new char[MINUTES_END];
    private long lastMinute = INVALID;

    /** Nanoseconds since the epoch, or {@link #INVALID} if the text is no time or does not fit. */
    public long parse(char[] text, int at, int length) {
        long nanos = parseUsualForm(text, at, length);
        return nanos != INVALID ? nanos : parseAnyForm(new String(text, at, length));
    }

    private long parseUsualForm(char[] text, int at, int length) {
        if (length <= SECONDS_END || text[at + length - 1] != 'Z' || !hasSeparators(text, at)) {
            return INVALID;
        }
        if (!Arrays.equals(text, at, at + MINUTES_END, lastMinuteText, 0, MINUTES_END)) {
            System.arraycopy(text, at, lastMinuteText, 0, MINUTES_END);
            lastMinute = minute(text, at);
        }
        int second = digits(text, at + 17, 2);
        int fraction = fraction(text, at + SECONDS_END, length - SECONDS_END - 1);
        return lastMinute == INVALID || (second | fraction) < 0 || second > 59
                ? INVALID
                : lastMinute + second * TimeRange.SECOND + fraction;
    }

    private static boolean hasSeparators(char[] text, int at) {
        return text[at + 4] == '-'
                && text[at + 7] == '-'
                && text[at + 10] == 'T'
                && text[at + 13] == ':'
                && text[at + 16] == ':';
    }

    private static int fraction(char[] text, int at, int length) {
        if (length == 0) {
            return 0;
        }
        if (text[at] != '.' || length < 2 || length > FRACTION_SCALE.length) {
            return -1;
        }
        return digits(text, at + 1, length - 1) * FRACTION_SCALE[length - 1];
    }

    private static long minute(char[] text, int at) {
        int year = digits(text, at, 4);
        int hour = digits(text, at + 11, 2);
        int minute = digits(text, at + 14, 2);
        if (year < 1970 || year > 2200 || (hour | minute) < 0 || hour > 23 || minute > 59) {
            return INVALID;
        }
        try {
            long day = LocalDate.of(year, digits(text, at + 5, 2), digits(text, at + 8, 2))
                    .toEpochDay();
            return day * TimeRange.DAY + (hour * 60L + minute) * TimeRange.MINUTE;
        } catch (DateTimeException e) {
            return INVALID;
        }
    }

    /** The number, or -1 if any character is not a digit. */
    private static int digits(char[] text, int at, int count) {
        int value = 0;
        for (int i = at; i < at + count; i++) {
            int digit = text[i] - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value * 10 + digit;
        }
        return value;
    }

    private static long parseAnyForm(String text) {
        try {
            return TimeRange.nanos(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeException | ArithmeticException e) {
            return INVALID;
        }
    }
}
