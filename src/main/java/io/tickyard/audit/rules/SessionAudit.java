package io.tickyard.audit.rules;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import io.tickyard.extract.screen.Periods;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds one symbol's days against the calendar, against what the table claims to have, and against Alpaca's daily bars. */
final class SessionAudit {
    /** A stock that has no daily bar for so many sessions has been suspended. */
    private static final int SHORTEST_SUSPENSION = 10;

    private static final int NEIGHBOURS_EACH_SIDE = 10;

    /** Up to so many trades of under a round lot, a day can have a daily bar and no minute bar. */
    private static final int MOST_ODD_LOTS_ALONE = 20;

    private static final double ROUND_LOT = 100;

    private final SymbolAudit series;
    private final AuditedRows subject;
    private final ClaimedRanges claim;
    private final List<EmptyDays> gaps = new ArrayList<>();
    private final List<DaySum> whole = new ArrayList<>();
    private final Ranges missingHours;

    /** Trading days in a row that have no rows, though the table has them all. */
    private record EmptyDays(List<TradingDays.Day> days, boolean betweenBusyDays) {}

    /**
     * Finds the days that need a second look.
     *
     * @param read the times whose rows the series has been given, less those of sessions that have yet to end
     */
    SessionAudit(SymbolAudit series, AuditedRows subject, ClaimedRanges claim, Ranges read) {
        this.series = series;
        this.subject = subject;
        this.claim = claim;
        List<DaySum> days = series.days();
        // A table without coverage is taken to have all from its first row to its last.
        Ranges held = read.within(
                claim.held().isEmpty() && !days.isEmpty()
                        ? Ranges.of(new TimeRange(days.get(0).first, days.get(days.size() - 1).last))
                        : claim.held());
        this.missingHours =
                new Ranges(series.missingHours().stream().filter(held::covers).toList());
        if (subject.days().fitsSessions()) {
            PeekingIterator<DaySum> rest = Iterators.peekingIterator(days.iterator());
            held.list().forEach(range -> walk(range, rest));
        }
    }

    private void walk(TimeRange held, PeekingIterator<DaySum> rest) {
        List<TradingDays.Day> empty = new ArrayList<>();
        boolean busyBefore = false;
        long last = subject.days().at(held.end()).number();
        for (long number = subject.days().at(held.start()).number(); number <= last; number++) {
            TradingDays.Day day = subject.days().day(number);
            MarketCalendar.Hours hours = day.hours();
            DaySum sum = take(rest, number);
            if (hours != null && sum != null) {
                boolean busy = sum.weight >= Periods.BUSY_DAY;
                note(empty, busyBefore && busy);
                busyBefore = busy;
                if (!subject.days().isDaily() && covers(held, hours.extended()) && !missingHours.touches(day.range())) {
                    whole.add(sum);
                }
            } else if (hours != null && isDue(day, held, hours.regular()) && !missingHours.touches(day.range())) {
                empty.add(day);
            }
        }
        note(empty, false);
    }

    private static @Nullable DaySum take(PeekingIterator<DaySum> rest, long number) {
        while (rest.hasNext() && rest.peek().day.number() < number) {
            rest.next();
        }
        return rest.hasNext() && rest.peek().day.number() == number ? rest.next() : null;
    }

    private void note(List<TradingDays.Day> empty, boolean betweenBusyDays) {
        if (!empty.isEmpty()) {
            gaps.add(new EmptyDays(List.copyOf(empty), betweenBusyDays));
            empty.clear();
        }
    }

    /** A daily bar is there once its stamp is, unless it was asked for before the day had traded. */
    private boolean isDue(TradingDays.Day day, TimeRange held, TimeRange regular) {
        return subject.days().isDaily()
                ? held.contains(stamp(day))
                        && (held.contains(regular.end()) || claim.settled().contains(stamp(day)))
                : covers(held, regular);
    }

    /** A range that ends with a session's last bar has all of it. */
    private boolean covers(TimeRange held, TimeRange session) {
        return held.start() <= session.start()
                && held.end() >= session.end() + 1 - Math.max(1, subject.days().width());
    }

    private long stamp(TradingDays.Day day) {
        return TimeRange.midnight(day.date(), subject.days().zone());
    }

    /** The daily bars that {@link #judge} can use, and with {@code allDays} those of every day that has rows. */
    List<DailyBars.Need> needs(boolean allDays) {
        Map<String, LongSummaryStatistics> byAsof = new HashMap<>();
        Stream.concat(
                        gaps.stream().flatMap(gap -> gap.days.stream()),
                        (allDays ? series.days() : whole).stream().map(sum -> sum.day))
                .forEach(day -> byAsof.computeIfAbsent(asofOn(day), first -> new LongSummaryStatistics())
                        .accept(day.number()));
        return byAsof.entrySet().stream()
                .map(days -> new DailyBars.Need(
                        series.symbol(),
                        days.getKey(),
                        days.getValue().getMin(),
                        days.getValue().getMax()))
                .toList();
    }

    /**
     * An {@code asof} gives a security's bars under whatever ticker it had. So for a day that is nobody's, a bar counts
     * only if it is also the ticker's own. These are the further bars that it takes to tell.
     */
    Optional<DailyBars.Need> needOfTheTicker(Map<String, Map<Long, DailyBars.DailyBar>> daily) {
        LongSummaryStatistics days = daily.values().stream()
                .flatMap(bars -> bars.keySet().stream())
                .filter(number -> claim.isNobodys(subject.days().day(number).date()))
                .collect(Collectors.summarizingLong(number -> number));
        return days.getCount() == 0 || daily.containsKey(Query.TICKER_ALONE)
                ? Optional.empty()
                : Optional.of(new DailyBars.Need(series.symbol(), Query.TICKER_ALONE, days.getMin(), days.getMax()));
    }

    private String asofOn(TradingDays.Day day) {
        return claim.asofOn(day.date()).orElse("");
    }

    /** Alpaca's bar of a day, from those of each {@code asof}. */
    DailyBars.@Nullable DailyBar barOf(TradingDays.Day day, Map<String, Map<Long, DailyBars.DailyBar>> daily) {
        DailyBars.DailyBar bar = daily.getOrDefault(asofOn(day), Map.of()).get(day.number());
        return !claim.isNobodys(day.date())
                        || Objects.equals(
                                bar,
                                daily.getOrDefault(Query.TICKER_ALONE, Map.of()).get(day.number()))
                ? bar
                : null;
    }

    /** The daily bars are by {@code asof}; there are none where Alpaca was not asked. */
    void judge(Map<String, Map<Long, DailyBars.DailyBar>> daily) {
        if (subject.days().fitsSessions()) {
            series.days().forEach(this::judgeIfClosed);
        }
        missingHours.list().forEach(this::reportHours);
        for (EmptyDays gap : gaps) {
            for (TradingDays.Day day : gap.days) {
                judgeEmpty(day, gap, daily.containsKey(asofOn(day)), barOf(day, daily));
            }
        }
        List<DayShortfall> days = new ArrayList<>();
        for (DaySum sum : whole) {
            DailyBars.DailyBar bar = barOf(sum.day, daily);
            if (bar != null && bar.volume() > 0 && !Double.isNaN(sum.volume)) {
                days.add(new DayShortfall(subject, sum, bar));
            }
        }
        for (int i = 0; i < days.size(); i++) {
            judgeShortfall(days, i);
        }
    }

    /** Each day has a finding for its own part. */
    private void reportHours(TimeRange gap) {
        TradingDays days = subject.days();
        for (long number = days.at(gap.start()).number();
                number <= days.at(gap.end()).number();
                number++) {
            TradingDays.Day day = days.day(number);
            TimeRange part = day.range().within(gap.start(), gap.end()).orElseThrow();
            long hours = (part.end() + 1 - part.start()) / TradingDays.HOUR;
            series.report(
                    day.date(),
                    Finding.FindingKind.MISSING_SESSION,
                    part,
                    "There are no rows for " + (hours == 1 ? "an hour" : hours + " hours")
                            + ", between hours with plenty",
                    false);
        }
    }

    /** A bar of some hours can begin on a closed day, and hold the next one's overnight trades. */
    private void judgeIfClosed(DaySum sum) {
        if (sum.day.hours() == null
                && (subject.days().isDaily()
                        || sum.first + subject.days().width() - 1
                                <= sum.day.range().end())) {
            series.report(
                    sum.day.date(),
                    Finding.FindingKind.OUTSIDE_SESSION,
                    new TimeRange(sum.first, sum.last),
                    "The market was closed, yet there " + (sum.rows == 1 ? "is a row" : "are " + sum.rows + " rows"),
                    false);
        }
    }

    /** A day that lacks both its minutes and its daily bar was a halt. Daily bars alone cannot tell one from a loss. */
    private void judgeEmpty(TradingDays.Day day, EmptyDays gap, boolean asked, DailyBars.@Nullable DailyBar bar) {
        int longest = !asked ? Periods.LONGEST_GAP_IN_DAYS : subject.days().isDaily() ? SHORTEST_SUSPENSION - 1 : 0;
        if (bar != null && showsRows(bar)) {
            missing(
                    day,
                    "There are no rows, but Alpaca's daily bar has a volume of " + Finding.text(bar.volume()),
                    true);
        } else if (bar == null
                && gap.betweenBusyDays
                && gap.days.size() <= longest
                && !claim.isNobodys(day.date())
                && !subject.days().isOvernightFeed()) {
            missing(day, "There are no rows, between days with plenty. Trading may have been halted", false);
        }
    }

    private boolean showsRows(DailyBars.DailyBar bar) {
        boolean inMinutes = subject.bars() && !subject.days().isDaily() && subject.isOfStocks();
        double trades = Double.isNaN(bar.trades()) ? 1 : bar.trades();
        return bar.volume() > 0
                && !(inMinutes
                        && trades < MOST_ODD_LOTS_ALONE
                        && (bar.volume() < ROUND_LOT * trades || subject.isAdjustedFor("split")));
    }

    private void missing(TradingDays.Day day, String detail, boolean needsAlpaca) {
        TimeRange times = subject.days().isDaily()
                ? new TimeRange(stamp(day), stamp(day))
                : Objects.requireNonNull(day.hours()).extended();
        series.report(day.date(), Finding.FindingKind.MISSING_SESSION, times, detail, needsAlpaca);
    }

    private void judgeShortfall(List<DayShortfall> days, int at) {
        DayShortfall day = days.get(at);
        if (!day.mayBeClear()) {
            return;
        }
        int to = Math.min(days.size(), Math.max(at, NEIGHBOURS_EACH_SIDE) + NEIGHBOURS_EACH_SIDE + 1);
        int from = Math.max(0, to - 2 * NEIGHBOURS_EACH_SIDE - 1);
        List<DayShortfall> others = new ArrayList<>(days.subList(from, to));
        others.remove(at - from);
        if (day.isClear(others)) {
            series.report(
                    day.held().day.date(),
                    Finding.FindingKind.SHORT_SESSION,
                    Objects.requireNonNull(day.held().day.hours()).extended(),
                    day.describe(),
                    true);
        }
    }
}
