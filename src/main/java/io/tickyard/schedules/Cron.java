package io.tickyard.schedules;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.scheduling.support.CronExpression;

/**
 * A cron expression on a zone's clock. When clocks change, an expression for every hour goes on by real time. Any other
 * fires once for each of its times: at the first of two, and at the moment of the change for one that is left out.
 */
final class Cron {
    static final Duration SHORTEST_GAP = Duration.ofSeconds(10);

    private static final String FORM =
            "use minute, hour, day of the month, month and day of the week, as in 30 20 * * *, or put seconds first";
    private static final Map<String, String> MACROS = Map.of(
            "@HOURLY", "0 * * * *",
            "@DAILY", "0 0 * * *",
            "@MIDNIGHT", "0 0 * * *",
            "@WEEKLY", "0 0 * * 0",
            "@MONTHLY", "0 0 1 * *",
            "@YEARLY", "0 0 1 1 *");
    private static final LocalDateTime ANY_MIDNIGHT = LocalDate.EPOCH.atStartOfDay();

    private final CronExpression times;
    private final boolean everyHour;
    private final ZoneId zone;

    Cron(String text, ZoneId zone) {
        String typed = text.replaceAll("[\\h\\s]+", " ").strip().toUpperCase(Locale.ROOT);
        List<String> fields =
                new ArrayList<>(List.of(MACROS.getOrDefault(typed, typed).split(" ", -1)));
        if (fields.size() == 5) {
            fields.add(0, "0");
        }
        if (fields.size() != 6 || typed.length() > 500) {
            throw TickyardException.invalid("cron", text, FORM);
        }
        try {
            this.times = CronExpression.parse(String.join(" ", fields));
        } catch (IllegalArgumentException | ArithmeticException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("( '[^']*')? in cron expression .*", "");
            throw TickyardException.invalid(
                    "cron", text, cause.replace("For input string:", "no number in") + "; " + FORM);
        }
        if (!fields.get(3).matches("[*?]") && !fields.get(5).matches("[*?]")) {
            throw TickyardException.invalid(
                    "cron",
                    text,
                    "crons differ on what a day of the month beside a day of the week means; put * for one of them");
        }
        if (shortestGap(fields).compareTo(SHORTEST_GAP) < 0) {
            throw TickyardException.invalid(
                    "cron",
                    text,
                    "a schedule may fire once in " + SHORTEST_GAP.toSeconds()
                            + " seconds at most, as */10 * * * * * does. Of six fields, the first is seconds");
        }
        this.everyHour = inTwoDays("0 0 " + fields.get(2)).count() == 48;
        this.zone = zone;
    }

    private static Duration shortestGap(List<String> fields) {
        Duration shortest = Duration.ofDays(1);
        Iterator<LocalDateTime> all =
                inTwoDays(String.join(" ", fields.subList(0, 3))).iterator();
        LocalDateTime last = all.next();
        while (all.hasNext() && shortest.compareTo(SHORTEST_GAP) >= 0) {
            LocalDateTime next = all.next();
            shortest = Collections.min(List.of(shortest, Duration.between(last, next)));
            last = next;
        }
        return shortest;
    }

    private static Stream<LocalDateTime> inTwoDays(String timeOfDay) {
        CronExpression daily = CronExpression.parse(timeOfDay + " * * *");
        return Stream.iterate(
                daily.next(ANY_MIDNIGHT.minusSeconds(1)), time -> time.isBefore(ANY_MIDNIGHT.plusDays(2)), daily::next);
    }

    /** Empty if there is no later time. */
    Optional<Instant> next(Instant after) {
        return everyHour ? nextInRealTime(after) : nextOnTheClock(after);
    }

    private Optional<Instant> nextInRealTime(Instant after) {
        Instant from = after;
        while (true) {
            ZoneOffset offset = zone.getRules().getOffset(from.plusNanos(1));
            ZoneOffsetTransition change = zone.getRules().nextTransition(from.plusNanos(1));
            Optional<Instant> next = Optional.ofNullable(times.next(LocalDateTime.ofInstant(from, offset)))
                    .map(time -> time.toInstant(offset));
            if (next.isEmpty() || change == null || next.get().isBefore(change.getInstant())) {
                return next;
            }
            from = change.getInstant().minusNanos(1);
        }
    }

    private Optional<Instant> nextOnTheClock(Instant after) {
        return Stream.iterate(times.next(LocalDateTime.ofInstant(after, zone)), Objects::nonNull, times::next)
                .map(this::moment)
                .filter(after::isBefore)
                .findFirst();
    }

    private Instant moment(LocalDateTime time) {
        ZoneOffsetTransition change = zone.getRules().getTransition(time);
        return change != null && change.isGap()
                ? change.getInstant()
                : time.atZone(zone).toInstant();
    }
}
