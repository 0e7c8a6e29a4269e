package io.tickyard.candles;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Ranges;
import io.tickyard.market.Session;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import io.tickyard.storage.series.Grid;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The dates, and the times on each of them, whose trades count. Each range includes its start and not its end.
 *
 * @param timeFrom like {@code timeTo}, nanoseconds on the clock since midnight
 */
record TimeWindow(@Nullable LocalDate dateFrom, @Nullable LocalDate dateTo, long timeFrom, long timeTo)
        implements Serializable {

    static TimeWindow parse(
            @Nullable NamedSetting dateFrom,
            @Nullable NamedSetting dateTo,
            @Nullable NamedSetting timeFrom,
            @Nullable NamedSetting timeTo) {
        if (dateFrom != null && dateTo != null && !dateFrom.date().isBefore(dateTo.date())) {
            throw empty(dateFrom, dateTo);
        }
        NamedSetting from = timeFrom == null ? new NamedSetting("timeFrom", "00:00") : timeFrom;
        NamedSetting to = timeTo == null ? new NamedSetting("timeTo", "24:00") : timeTo;
        if (from.timeOfDay() >= to.timeOfDay()) {
            throw empty(from, to);
        }
        return new TimeWindow(
                dateFrom == null ? null : dateFrom.date(),
                dateTo == null ? null : dateTo.date(),
                from.timeOfDay(),
                to.timeOfDay());
    }

    private static TickyardException empty(NamedSetting from, NamedSetting to) {
        return from.invalid("it must be before " + to.name() + ", which is " + TickyardException.quote(to.text())
                + " and does not count itself");
    }

    /** Holds instants against a window. Not thread-safe. */
    static final class Filter {
        private final TimeWindow window;
        private final boolean takesAll;
        private final long firstDay;
        private final long endDay;
        private final ZoneId zone;
        private final @Nullable Grid nights;
        private long offset;
        private long offsetFrom;
        private long offsetUntil;

        /** Where the session crosses midnight, a date means the session's own. */
        Filter(TimeWindow window, ZoneId zone, Session session) {
            this.window = window;
            this.takesAll = window.equals(new TimeWindow(null, null, 0, TimeRange.DAY));
            this.firstDay = window.dateFrom == null ? Long.MIN_VALUE : window.dateFrom.toEpochDay();
            this.endDay = window.dateTo == null ? Long.MAX_VALUE : window.dateTo.toEpochDay();
            this.zone = zone;
            this.nights = session.beginsOnTheEve() ? new Grid(session, Width.DAY) : null;
        }

        boolean takesAll() {
            return takesAll;
        }

        /** Null if the instant counts. */
        TradeCounts.@Nullable Drop objection(long nanos) {

            long clock = onTheClock(nanos);
            long day = Math.floorDiv(clock, TimeRange.DAY);
            if (nights != null) {
                nights.moveTo(nanos);
                day = nights.date().toEpochDay();
            }
            long time = Math.floorMod(clock, TimeRange.DAY);
            return day < firstDay || day >= endDay
                    ? TradeCounts.Drop.DATE
                    : time < window.timeFrom || time >= window.timeTo ? TradeCounts.Drop.TIME_OF_DAY : null;
        }

        /** What the zone's clocks show, as nanoseconds since they showed the start of 1970. */
        private long onTheClock(long nanos) {
            long second = Math.floorDiv(nanos, TimeRange.SECOND);
            if (second < offsetFrom || second >= offsetUntil) {
                ZoneRules rules = zone.getRules();
                Instant instant = Instant.ofEpochSecond(second);
                ZoneOffsetTransition before = rules.previousTransition(instant.plusSeconds(1));
                ZoneOffsetTransition after = rules.nextTransition(instant);
                offset = rules.getOffset(instant).getTotalSeconds() * TimeRange.SECOND;
                offsetFrom = before == null ? Long.MIN_VALUE : before.toEpochSecond();
                offsetUntil = after == null ? Long.MAX_VALUE : after.toEpochSecond();
            }
            return nanos + offset;
        }
    }

    boolean takesWholeDays() {
        return timeFrom == 0 && timeTo == TimeRange.DAY;
    }

    /** The instants of its dates. */
    Ranges dates(Session session) {
        return (dateFrom == null ? Ranges.ALL : from(dateFrom, session))
                .minus(dateTo == null ? Ranges.NONE : from(dateTo, session));
    }

    private static Ranges from(LocalDate date, Session session) {
        return date.getYear() <= 1700
                ? Ranges.ALL
                : date.getYear() >= 2250 ? Ranges.NONE : Ranges.from(session.startOf(date));
    }

    String dates() {
        return Stream.of(dateFrom == null ? "" : "from " + dateFrom, dateTo == null ? "" : "before " + dateTo)
                .filter(bound -> !bound.isEmpty())
                .collect(joining(", "));
    }

    String times() {
        return "from " + Session.clock(timeFrom) + ", before " + Session.clock(timeTo);
    }
}
