package io.tickyard.uploads.values;

import com.google.common.math.LongMath;
import io.tickyard.market.TimeRange;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest times straight from ASCII: ISO 8601 with seconds, {@code yyyyMMddHHmmss} with or without
 * milliseconds, and counts since 1970. Any other, and any near a change of clocks, is left to {@link TimeReader}. Not
 * thread-safe.
 */
public final class PlainTime {
    public static final long NONE = Long.MIN_VALUE;

    private static final int DAYS_CACHED = 1 << 10;
    private static final long LAST_SECOND = 8_800_000_000L;
    private static final long[] TENS = IntStream.rangeClosed(0, 9)
            .mapToLong(power -> LongMath.pow(10, power))
            .toArray();

    private final ZoneId zone;
    private final boolean wallClock;
    private final PlainNumber number = new PlainNumber(Notation.POINT);
    private final @Nullable Midnights[] days = new Midnights[DAYS_CACHED];

    /** Its midnight in UTC and in the zone, each perhaps {@link #NONE}. */
    private record Midnights(int packed, long inUtc, long inZone) {}

    /** @param wallClock whether times are taken as they stand, so that one with a zone of its own is not plain */
    public PlainTime(ZoneId zone, boolean wallClock) {
        this.zone = wallClock ? ZoneOffset.UTC : zone;
        this.wallClock = wallClock;
    }

    /** Nanoseconds since 1970, or {@link #NONE}. */
    public long read(byte[] text, int from, int to) {
        int length = to - from;
        if (length < 10 || text[from + 4] == '-') {
            return readIso(text, from, to);
        }
        if (!number.read(text, from, to) || number.digits() != length) {
            return NONE;
        }
        long value = number.toLong();
        if (length == 14 || length == 17) {
            long millis = length == 14 ? value * 1000 : value;
            int clock = (int) (millis % 1_000_000_000);
            return sum(
                    day((int) (millis / 1_000_000_000)).inZone,
                    clock(clock / 10_000_000, clock / 100_000 % 100, clock / 1000 % 100),
                    clock % 1000 * 1_000_000L);
        }
        boolean counted = !wallClock && length % 3 == 1 && value / TENS[length - 10] < LAST_SECOND;
        return counted ? value * TENS[19 - length] : NONE;
    }

    /** The same of ISO 8601 alone, which no number can be taken for. */
    public long readIso(byte[] text, int from, int to) {
        if (to - from < 19 || !hasIsoMarks(text, from)) {
            return NONE;
        }
        int date = pair(text, from) * 1_000_000
                + pair(text, from + 2) * 10_000
                + pair(text, from + 5) * 100
                + pair(text, from + 8);
        if ((pair(text, from) | pair(text, from + 2) | pair(text, from + 5) | pair(text, from + 8)) < 0) {
            return NONE;
        }
        int at = from + 19;
        long fraction = 0;
        if (at + 1 < to && text[at] == '.' && isDigit(text[at + 1])) {
            int first = ++at;
            for (; at < to && at < first + 9 && isDigit(text[at]); at++) {
                fraction = fraction * 10 + (text[at] - '0');
            }
            fraction *= TENS[9 - (at - first)];
        }
        long clock = clock(pair(text, from + 11), pair(text, from + 14), pair(text, from + 17));
        return sum(at == to ? day(date).inZone : midnightAtOffset(day(date), text, at, to), clock, fraction);
    }

    private static boolean hasIsoMarks(byte[] text, int at) {
        return text[at + 4] == '-'
                && text[at + 7] == '-'
                && (text[at + 10] == 'T' || text[at + 10] == ' ')
                && text[at + 13] == ':'
                && text[at + 16] == ':';
    }

    private long midnightAtOffset(Midnights day, byte[] text, int at, int to) {
        if (wallClock) {
            return NONE;
        } else if (to - at == 1) {
            return text[at] == 'Z' ? day.inUtc : NONE;
        } else if (to - at != 6
                || (text[at] != '+' && text[at] != '-')
                || text[at + 3] != ':'
                || pair(text, at + 1) > 17) {
            return NONE;
        }
        long offset = clock(pair(text, at + 1), pair(text, at + 4), 0);
        return sum(day.inUtc, text[at] == '-' || offset == NONE ? offset : -offset, 0);
    }

    private static long sum(long midnight, long clock, long fraction) {
        return midnight == NONE || clock == NONE ? NONE : midnight + clock + fraction;
    }

    private static long clock(int hour, int minute, int second) {
        boolean real = (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
        return real ? (hour * 3600L + minute * 60L + second) * TimeRange.SECOND : NONE;
    }

    /** Negative unless both are digits. */
    private static int pair(byte[] text, int at) {
        return isDigit(text[at]) && isDigit(text[at + 1]) ? (text[at] - '0') * 10 + (text[at + 1] - '0') : -1;
    }

    private static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }

    private Midnights day(int packed) {
        int place = (packed * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(DAYS_CACHED - 1);
        Midnights day = days[place];
        if (day == null || day.packed != packed) {
            day = find(packed);
            days[place] = day;
        }
        return day;
    }

    private Midnights find(int packed) {
        int year = packed / 10_000;
        int month = packed / 100 % 100;
        if (year <= 1700
                || year >= 2249
                || month < 1
                || month > 12
                || !YearMonth.of(year, month).isValidDay(packed % 100)) {
            return new Midnights(packed, NONE, NONE);
        }
        Instant midnight =
                LocalDate.of(year, month, packed % 100).atStartOfDay().toInstant(ZoneOffset.UTC);
        ZoneOffsetTransition change = zone.getRules().nextTransition(midnight.minus(Duration.ofDays(1)));
        boolean calm = change == null || change.getInstant().isAfter(midnight.plus(Duration.ofDays(2)));
        long offset = zone.getRules().getOffset(midnight).getTotalSeconds() * TimeRange.SECOND;
        return new Midnights(packed, TimeRange.nanos(midnight), calm ? TimeRange.nanos(midnight) - offset : NONE);
    }
}
