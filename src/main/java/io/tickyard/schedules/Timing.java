package io.tickyard.schedules;

import com.google.common.collect.Comparators;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.Durations;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Zones;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When a schedule is due, and when it is overdue. */
final class Timing {
    private static final String ALL = "all";
    private static final String TRADING = "trading";
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final Duration LEAST_GRACE = Duration.ofMinutes(1);
    private static final Duration MOST_GRACE = Duration.ofHours(6);
    /** More than any run of due times that fall on closed days, unless all do. */
    private static final int MOST_DAYS_PASSED_OVER = 400;

    private final String text;
    private final ZoneId zone;
    private final Cron cron;
    private final String days;
    private final @Nullable Duration grace;

    Timing(ScheduleRequest request) {
        if (request.cron() == null || request.cron().isBlank()) {
            throw TickyardException.invalid("cron is missing: give one such as 30 20 * * *, for 20:30 each day");
        }
        this.text = request.cron().strip();
        this.zone = request.zone() == null || request.zone().isBlank() ? NEW_YORK : Zones.parse("zone", request.zone());
        this.cron = new Cron(text, zone);
        this.days = Choices.parse("days", Objects.requireNonNullElse(request.days(), ALL), List.of(ALL, TRADING));
        this.grace = request.overdueAfter() == null ? null : grace(request.overdueAfter());
    }

    private static Duration grace(String text) {
        Duration grace = Durations.parse("overdueAfter", text, ChronoUnit.HOURS);
        if (grace.isZero() || grace.toDays() > 366) {
            throw TickyardException.invalid("overdueAfter", text, "use a time such as 2h, up to 366d");
        }
        return grace;
    }

    String cron() {
        return text;
    }

    String zone() {
        return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
    }

    String days() {
        return days;
    }

    boolean firesAs(Timing other) {
        return text.equals(other.text) && zone.equals(other.zone) && days.equals(other.days);
    }

    /** A time is on a trading day if its date in New York is one. */
    Instant next(Instant after) {
        Optional<Instant> next = cron.next(after);
        for (int passed = 0; next.isPresent() && passed < MOST_DAYS_PASSED_OVER; passed++) {
            LocalDate date = LocalDate.ofInstant(next.get(), NEW_YORK);
            if (days.equals(ALL) || MarketCalendar.RULES.isTradingDay(date)) {
                return next.get();
            }
            next = cron.next(date.plusDays(1).atStartOfDay(NEW_YORK).toInstant().minusNanos(1));
        }
        throw TickyardException.invalid(
                "cron",
                text,
                next.isEmpty()
                        ? "it never fires; choose a day that the month has"
                        : "it never fires on a trading day in New York; choose other times, or set days to all");
    }

    /** The moment from which a due time that no success has followed counts as overdue. */
    Instant overdueAt(Instant due) {
        if (grace != null) {
            return due.plus(grace);
        }
        Duration twoMore = Duration.between(due, next(next(due)));
        return due.plus(Comparators.min(Comparators.max(twoMore, LEAST_GRACE), MOST_GRACE));
    }
}
