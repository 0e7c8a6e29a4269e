package io.tickyard.uploads.market;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Width;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.storage.series.Grid;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.InputRows;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one check of an input's bars, for candles and for imports. It refuses those whose times cannot be relied on. */
public final class BarCheck {
    private final MarketFields found;
    private final Dialect dialect;
    private final BarTimes times;
    private final Optional<Timetable> timetable;

    /**
     * Which bars count, and what of their times.
     *
     * @param inUtcUnasked whether days are UTC's only for want of a zone
     * @param days the periods, if only whole days count; null if the time of day does
     */
    public record BarScope(
            Predicate<String> symbols,
            LongPredicate times,
            boolean inUtcUnasked,
            @Nullable Grid days) {}

    private BarCheck(MarketFields found, BarTimes times) {
        this.found = found;
        this.dialect = found.options().dialect();
        this.times = times;
        this.timetable = found.statedWidth().isPresent()
                ? Optional.empty()
                : dialect.width()
                        .or(times::width)
                        .flatMap(step -> Timetable.followedBy(
                                times.minutes(),
                                found.options().zone(),
                                step,
                                dialect.width().isPresent()));
    }

    /**
     * Fails if two bars have one symbol and time, or if the times seem to mean something other than they would be taken for.
     *
     * @param keys as {@link BarTimes} takes them
     */
    public static BarCheck of(MarketFields found, List<Batches.Source> keys, BarScope scope)
            throws IOException, InterruptedException {
        BarCheck check = new BarCheck(found, new BarTimes(keys, scope.symbols, scope.times));
        Optional<String> clash = check.times.clash();
        if (clash.isPresent()) {
            throw found.refuseClash(
                    "There are " + clash.get() + ".",
                    tried -> new BarTimes(tried, symbol -> true, scope.times)
                            .clash()
                            .isPresent());
        }
        Width width = check.width().orElse(null);
        if (width != null && !width.isIntraday() && check.dialect.stampsEnds()) {
            throw TickyardException.invalid(
                    "dialect.stampedAt", "end", "it is for bars shorter than a day, and these are of " + width);
        }
        if (width == null || found.statedWidth().isPresent()) {
            return check;
        }
        if (width.isIntraday()) {
            check.requireKnownStamps(width, scope.days);
        } else if (scope.inUtcUnasked) {
            check.requireKnownDays(width);
        }
        return check;
    }

    public BarTimes times() {
        return times;
    }

    /** What the source or the request says, or else what the times show. Empty if no symbol has two bars. */
    public Optional<Width> width() {
        return found.statedWidth()
                .or(dialect::width)
                .or(() -> timetable.map(Timetable::width))
                .or(times::width);
    }

    private void requireKnownStamps(Width width, @Nullable Grid days) throws IOException {
        boolean ends = timetable.map(Timetable::ends).orElseGet(() -> times.seemStampedAtTheEnd(width));
        if (dialect.stampedAt() != null || !ends || (days != null && !times.anyOnAnEdgeOf(days))) {
            return;
        }
        throw found.refuseEnds(timetable
                        .map(known -> "The bars of " + width + " fit the hours of "
                                + known.exchange().name() + ", "
                                + String.join(" and ", known.exchange().hours()) + ", if their times are their ends.")
                        .orElse("The bars' sessions begin " + width
                                + " late or end with a short bar, as 09:31 to 16:00 and"
                                + " 10:30 to 16:00 do, so their times seem to be their ends.")
                + " Set dialect.stampedAt to end, or to start.");
    }

    private void requireKnownDays(Width width) {
        if (!found.hasWallClockTimes() && times.seemToBeginOnTheEve(width)) {
            throw TickyardException.unreadable("The bars of " + width
                    + " lie late in UTC on the eve of their first day, so their days seem to begin further east."
                    + " Set zone to the exchange's, such as Asia/Tokyo.");
        }
    }

    /**
     * Fails if the times of a table's bars seem to be ends, or eastern days in UTC. A read has no way to say what they are.
     *
     * @param days as {@link BarScope} has them
     */
    public static void requireStarts(
            String table, BarTimes times, ZoneId zone, boolean inUtcUnasked, @Nullable Grid days) throws IOException {
        Width step = times.width().orElse(null);
        if (step == null) {
            return;
        }
        boolean ends = step.isIntraday()
                && Timetable.followedBy(times.minutes(), zone, step, false)
                        .map(Timetable::ends)
                        .orElseGet(() -> times.seemStampedAtTheEnd(step));
        if (ends && (days == null || times.anyOnAnEdgeOf(days))) {
            throw TickyardException.invalid(
                    "The times in table " + table
                            + " seem to be the ends of its bars. Import them with kind bars and dialect.stampedAt end, or use POST /jobs/candles, which takes dialect.stampedAt.");
        } else if (!step.isIntraday() && inUtcUnasked && times.seemToBeginOnTheEve(step)) {
            throw TickyardException.invalid(
                    "The days in table " + table
                            + " seem to begin east of UTC. Import them with kind bars and the exchange's zone, or use POST /jobs/candles, which takes a zone.");
        }
    }

    /** The same bars, each once. */
    public InputRows once(InputRows bars) {
        return times.repeats() == 0 ? bars : bars.withoutRepeats();
    }

    /** Of what {@link #once} leaves out. */
    public List<Warning> warnings() {
        return times.repeats() == 0
                ? List.of()
                : List.of(new Warning(
                        WarningCode.BARS_REPEATED,
                        times.repeats() + " of the bars repeated another in every figure, and counted once."));
    }
}
