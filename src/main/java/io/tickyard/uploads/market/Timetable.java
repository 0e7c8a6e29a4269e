package io.tickyard.uploads.market;

import com.fasterxml.jackson.core.type.TypeReference;
import com.google.common.collect.Lists;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import io.tickyard.storage.series.BarMinutes;
import io.tickyard.uploads.values.KnownFiles;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to stamp the bars of an exchange's day, by the hours in {@code sessions.yaml}.
 *
 * @param minutes the width of a bar
 * @param ends whether a bar is stamped at its end
 * @param byTheClock whether bars are counted off from midnight, and not from the open
 * @param whole whether a bar that the open or the close cuts short is stamped as a whole one would be
 * @param auction whether the instant at which no bar would be stamped, the close or the open, has one of its own
 */
record Timetable(
        ExchangeHours exchange, int minutes, boolean ends, boolean byTheClock, boolean whole, boolean auction) {
    /** A day has so few of these that its short bars and its breaks hide their step. */
    private static final List<Integer> LONG_BARS = List.of(60, 120, 180, 240);

    private static final int FEWEST_BARS = 3;
    private static final List<ExchangeHours> EXCHANGES = KnownFiles.read("sessions.yaml", new TypeReference<>() {});

    /**
     * @param hours such as 09:30-16:00, in order
     * @param busy those of them outside which a bar is often missing; null if there are no such
     */
    record ExchangeHours(
            String name,
            @Nullable String zone,
            List<String> hours,
            @Nullable String busy,
            boolean alpacas) {
        /** Times that were written without a zone have been read as UTC's, so the hours may be on that clock too. */
        List<ZoneId> clocks(ZoneId read) {
            if (zone == null) {
                return List.of(read);
            }
            return read.normalized().equals(ZoneOffset.UTC)
                    ? List.of(ZoneId.of(zone), ZoneOffset.UTC)
                    : List.of(ZoneId.of(zone));
        }
    }

    /**
     * The times of day that some bars have on one clock. One that is a tenth as common as most is a stray.
     *
     * @param repeated whether any of them occurs on two days
     */
    private record Stamps(Set<Integer> usual, boolean repeated, int count) {
        static Stamps of(int[] days) {
            int[] seen = Arrays.stream(days).filter(count -> count > 0).sorted().toArray();
            Set<Integer> usual = IntStream.range(0, days.length)
                    .filter(minute -> days[minute] > 0 && 10 * days[minute] > seen[seen.length / 2])
                    .boxed()
                    .collect(Collectors.toSet());
            int count = Arrays.stream(seen).sum();
            return new Stamps(usual, count > seen.length, count);
        }
    }

    /** @param misses how many times of day only the bars or only the timetable have */
    private record TimetableFit(Timetable timetable, int misses, boolean withoutZone) {
        /** Where a start and an end are as likely, the end comes first, since that one is asked about. */
        static final Comparator<TimetableFit> BEST_FIRST = Comparator.comparingInt(TimetableFit::misses)
                .thenComparing(fit -> !fit.timetable.exchange.alpacas)
                .thenComparingInt(fit -> fit.timetable.rarity() + (fit.withoutZone ? 1 : 0))
                .thenComparing(fit -> !fit.timetable.ends);
    }

    /**
     * The likeliest that these bars follow, if they follow any.
     *
     * @param read the zone in which times without one were read
     * @param step the width that the bars seem to have
     * @param certain whether they can have no other
     */
    static Optional<Timetable> followedBy(BarMinutes bars, ZoneId read, Width step, boolean certain) {
        if (!step.isIntraday() || step.nanos() % TimeRange.MINUTE != 0) {
            return Optional.empty();
        }
        int seen = (int) (step.nanos() / TimeRange.MINUTE);
        Map<ZoneId, Stamps> clocks = new HashMap<>();
        List<TimetableFit> fits = new ArrayList<>();
        for (ExchangeHours exchange : EXCHANGES) {
            for (ZoneId clock : exchange.clocks(read)) {
                Stamps stamps = clocks.computeIfAbsent(clock, zone -> Stamps.of(bars.onTheClockOf(zone)));
                Stream.concat(Stream.of(seen), certain ? Stream.of() : LONG_BARS.stream())
                        .flatMap(minutes -> of(exchange, minutes))
                        .forEach(timetable -> timetable
                                .misses(stamps, timetable.minutes != seen)
                                .ifPresent(misses ->
                                        fits.add(new TimetableFit(timetable, misses, clock.equals(ZoneOffset.UTC)))));
            }
        }
        return fits.stream().min(TimetableFit.BEST_FIRST).map(TimetableFit::timetable);
    }

    private static Stream<Timetable> of(ExchangeHours exchange, int minutes) {
        return Lists.cartesianProduct(Collections.nCopies(4, List.of(false, true))).stream()
                .map(way -> new Timetable(exchange, minutes, way.get(0), way.get(1), way.get(2), way.get(3)));
    }

    Width width() {
        return new Width(minutes * Width.MINUTE.amount(), Width.Unit.MILLIS);
    }

    private int rarity() {
        return (byTheClock ? 1 : 0) + (whole && ends ? 2 : 0) + (!auction ? 0 : ends ? 2 : 1);
    }

    /** Whether the bars begin and end with these stamps. Of a thin day, only the one that tells a start from an end must be there. */
    private boolean spans(Stamps bars, List<Integer> own, boolean thin) {
        int first = own.get(0);
        int last = own.get(own.size() - 1);
        // Neither bars that fill the clock nor a single day that lacks an hour show a daily break.
        boolean showsABreak = own.size() * minutes < BarMinutes.A_DAY && (last <= BarMinutes.A_DAY || bars.repeated);
        return showsABreak
                && bars.usual.containsAll(
                        onTheClock(thin ? List.of(ends && !auction ? last : first) : List.of(first, last)))
                && bars.usual.stream()
                        .allMatch(minute -> Math.floorMod(minute - first, BarMinutes.A_DAY) <= last - first);
    }

    /** Empty unless the bars begin and end with it, and differ from it little in between. */
    private OptionalInt misses(Stamps bars, boolean exactly) {
        List<Integer> own = stamps(exchange.hours);
        String busy = exactly ? null : exchange.busy;
        if (bars.count < FEWEST_BARS || !spans(bars, own, busy != null)) {
            return OptionalInt.empty();
        }
        Set<Integer> all = onTheClock(own);
        Set<Integer> needed = busy == null ? all : Sets.filter(all, Range.encloseAll(stamps(List.of(busy))));
        int misses = Sets.difference(needed, bars.usual).size()
                + Sets.difference(bars.usual, all).size();
        // With so many exchanges to choose from, a thin stock would come close to one by chance.
        int allowed = exactly || busy != null ? 0 : needed.size() / (exchange.alpacas ? 6 : 10);
        return misses <= allowed ? OptionalInt.of(misses) : OptionalInt.empty();
    }

    private static Set<Integer> onTheClock(List<Integer> stamps) {
        return stamps.stream().map(minute -> minute % BarMinutes.A_DAY).collect(Collectors.toSet());
    }

    /** In order, as minutes since the midnight before the open. */
    private List<Integer> stamps(List<String> sessions) {
        List<Integer> stamps = new ArrayList<>();
        int close = 0;
        for (String hours : sessions) {
            int open = minute(hours.substring(0, 5));
            close = open + Math.floorMod(minute(hours.substring(6)) - open, BarMinutes.A_DAY);
            if (auction && ends && stamps.isEmpty()) {
                stamps.add(open);
            }
            for (int start = byTheClock ? open - open % minutes : open; start < close; start += minutes) {
                int stamp = ends ? start + minutes : start;
                stamps.add(whole ? stamp : Ints.constrainToRange(stamp, open, close));
            }
        }
        if (auction && !ends) {
            stamps.add(close);
        }
        return stamps;
    }

    private static int minute(String time) {
        return LocalTime.parse(time).toSecondOfDay() / 60;
    }
}
