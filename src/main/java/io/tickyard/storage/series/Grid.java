package io.tickyard.storage.series;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Session;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Places instants in their periods. Within a day, periods are counted off from the session's open, and the last ends at
 * its close. One of a day or more is stamped with the midnight of its first date. Not thread-safe.
 */
public final class Grid {
    /** The {@link #start} of the times that are in no session. */
    public static final long OUTSIDE = Long.MIN_VALUE;

    /** Some 285 years from 1970, which is nearly all that a long holds. */
    private static final long FURTHEST = 104_000 * TimeRange.DAY;

    private static final int DAYS_CACHED = 1 << 13;

    /** Threads may race for a day, since each would store an equal one. */
    private static final LoadingCache<Map.Entry<Session, Width>, @Nullable Day[]> CALENDARS =
            CacheBuilder.newBuilder().maximumSize(16).build(CacheLoader.from(() -> new Day[DAYS_CACHED]));

    private final Session session;
    private final Width width;
    private final long step;
    private final @Nullable Day[] days;
    private Day day = new Day(Long.MIN_VALUE, 0, 0, 0, 0, 0);
    private long start;
    private long until;

    /** Each of its two spans includes its start, and not its end. */
    private record Day(long number, long from, long until, long opens, long closes, long stamp) {}

    public Grid(Session session, Width width) {
        this.session = session;
        this.width = width;
        this.days = CALENDARS.getUnchecked(Map.entry(session, width.isIntraday() ? Width.DAY : width));
        this.step = width.isIntraday() ? width.nanos() : 0;
    }

    private static boolean reaches(long nanos) {
        return nanos > -FURTHEST + 3700 * TimeRange.DAY && nanos < FURTHEST;
    }

    public void moveTo(long nanos) {
        if (nanos < day.from || nanos >= day.until) {
            day = dayOf(nanos);
        }
        if (nanos < day.opens || nanos >= day.closes) {
            start = OUTSIDE;
            until = nanos < day.opens ? day.opens : day.until;
        } else if (step > 0) {
            start = nanos - (nanos - day.opens) % step;
            until = Math.min(start + step, day.closes);
        } else {
            start = day.stamp;
            until = day.closes;
        }
    }

    /** The time with which the instant's period is stamped, or {@link #OUTSIDE}. */
    public long start() {
        return start;
    }

    /** The first later instant that may have another {@link #start}. It is never beyond the instant's date. */
    public long until() {
        return until;
    }

    /** The date to which the instant belongs. */
    public LocalDate date() {
        return LocalDate.ofEpochDay(day.number);
    }

    private Day dayOf(long nanos) {
        if (!reaches(nanos)) {
            throw TickyardException.invalid(
                    "A row's time is outside the years 1700 to 2250. Leave it out with start and end.");
        }
        Day found = day(Math.floorDiv(nanos, TimeRange.DAY));
        while (nanos < found.from || nanos >= found.until) {
            found = day(found.number + (nanos < found.from ? -1 : 1));
        }
        return found;
    }

    private Day day(long number) {
        int place = Math.floorMod(number, DAYS_CACHED);
        Day known = days[place];
        if (known == null || known.number != number) {
            LocalDate date = LocalDate.ofEpochDay(number);
            long from = session.startOf(date);
            Optional<TimeRange> hours = session.on(date);
            known = new Day(
                    number,
                    from,
                    session.startOf(date.plusDays(1)),
                    hours.map(TimeRange::start).orElse(from),
                    hours.map(open -> open.end() + 1).orElse(from),
                    TimeRange.midnight(width.firstDay(date), session.zone()));
            days[place] = known;
        }
        return known;
    }
}
