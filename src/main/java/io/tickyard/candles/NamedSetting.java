package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Times;
import java.time.Duration;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value as it was written, with the name under which it was, so that an error names what the caller sees. */
record NamedSetting(String name, String text) {
    private static final Pattern CLOCK =
            Pattern.compile("(\\d{1,2}?)([:.]?)(\\d{2})(?:\\2(\\d{2})(?:\\.(\\d{1,9}))?)?");

    TickyardException invalid(String remedy) {
        return TickyardException.invalid(name, text, remedy);
    }

    LocalDate date() {
        if (text.contains(":")) {
            throw invalid("use a date alone, YYYY-MM-DD; the time of day has a range of its own");
        }
        return Times.date(name, text);
    }

    /** Nanoseconds on the clock since midnight, from {@code 0930}, {@code 9:30} or {@code 09:30:00.5}. */
    long timeOfDay() {
        Matcher clock = CLOCK.matcher(text.strip().equals("0") ? "0000" : text.strip());
        if (clock.matches()) {
            int minute = Integer.parseInt(clock.group(3));
            int second = clock.group(4) == null ? 0 : Integer.parseInt(clock.group(4));
            long nanos = Duration.ofHours(Integer.parseInt(clock.group(1)))
                    .plusMinutes(minute)
                    .plusSeconds(second)
                    .plusNanos(
                            clock.group(5) == null ? 0 : Long.parseLong((clock.group(5) + "00000000").substring(0, 9)))
                    .toNanos();
            if (minute < 60 && second < 60 && nanos <= TimeRange.DAY) {
                return nanos;
            }
        }
        throw invalid("use a time of day from 00:00 to 24:00, as HH:mm, HH:mm:ss or HHmm");
    }
}
