package io.tickyard.securities;

import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.BarSource.Bar;
import io.tickyard.securities.BarSource.View;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Finds the entries that are one security: a new one has a known one's last bar among its own, and their pasts are equal. */
record SecurityMatcher(SecurityList list, BarSource bars, long today) {
    /** Two thin stocks can have the same bar by chance, but not of so many trades. */
    private static final int TRADES_THAT_TELL = 20;

    /** A ticker gets its history on the day after a rename, or after the weekend. */
    private static final int DAYS_TO_BE_MAPPED = 3;

    private static final int ENTRIES_AT_A_TIME = 4000;

    record Pair(View one, View other) {}

    private record Suspicion(Security entry, Security known) {
        Pair views() {
            return new Pair(entry.surest().view(), known.surest().view());
        }
    }

    /** When a security is known to have traded. Most of a market shares a few. */
    private record Life(Ranges tenures, long earliest, long latest, long watchedUntil) {
        static Life of(Security security) {
            return new Life(
                    security.days(), security.earliest(), security.latest().day(), security.watchedUntil());
        }

        boolean mayBe(Life other) {
            return tenures.within(other.tenures).isEmpty()
                    && !tradesWhileSilent(other)
                    && !other.tradesWhileSilent(this);
        }

        private boolean tradesWhileSilent(Life other) {
            return LongStream.of(earliest, latest).anyMatch(day -> day > other.latest && day <= other.watchedUntil);
        }
    }

    /** Joins the entries whose last bars are the same. That needs no past, and so works on the day of a rename. */
    void byLastBars() throws InterruptedException {
        Multimaps.index(
                        list.all().stream()
                                .filter(entry -> entry.latest().trades() >= TRADES_THAT_TELL)
                                .iterator(),
                        Security::latest)
                .asMap()
                .values()
                .forEach(alike -> {
                    Security known = Collections.min(alike, Comparator.comparingLong(Security::number));
                    alike.stream()
                            .filter(entry -> mayBeOne(known, entry))
                            .forEach(entry -> list.join(entry.id(), known.id()));
                });
        ofRenameDays();
    }

    /**
     * Joins a ticker that has just had its first bar, and so has no past yet, to the security that has that bar under none of its
     * own. So few are in question that even a thin bar tells. Both are read again, since the bar may have grown.
     */
    private void ofRenameDays() throws InterruptedException {
        List<Security> recent = list.all().stream()
                .filter(entry -> entry.latest().day() >= today - DAYS_TO_BE_MAPPED)
                .toList();
        ListMultimap<List<Number>, Security> nameless = Multimaps.index(
                Iterables.filter(recent, known -> known.hasLeft(known.lastTenure())), known -> mark(known.latest()));
        for (Security entry : Iterables.filter(recent, SecurityMatcher::isOfOneBar)) {
            for (Security known : nameless.get(mark(entry.latest()))) {
                // A thin stock can have had one bar lately and yet be old.
                String ticker = entry.lastTenure().symbol();
                Ranges unseen = EpochDays.between(EpochDays.FIRST, today).minus(list.known(ticker, today));
                new HolderSurvey(list, bars, today).of(unseen.isEmpty() ? Map.of() : Map.of(ticker, unseen));
                Security seen = list.get(entry.id());
                Set<Pair> views = Set.of(new Suspicion(seen, known).views());
                Ranges day = EpochDays.between(entry.earliest(), entry.earliest());
                if (isOfOneBar(seen)
                        && mayBeOne(known, seen)
                        && !equal(views, read(views, day, false), Long.MAX_VALUE, Bar::equals)
                                .isEmpty()) {
                    list.join(entry.id(), known.id());
                }
            }
        }
    }

    private static boolean mayBeOne(Security one, Security other) {
        return !one.id().equals(other.id())
                && one.hasTraded()
                && other.hasTraded()
                && Life.of(one).mayBe(Life.of(other));
    }

    private static boolean isOfOneBar(Security entry) {
        return entry.earliest() == entry.latest().day() && !entry.hasLeft(entry.lastTenure());
    }

    /** Compares those holders of these tickers that are new to the list. */
    void ofHolders(Collection<String> symbols) throws InterruptedException {
        List<Security> entries = symbols.stream()
                .flatMap(symbol -> list.tenuresOf(symbol).stream())
                .map(tenure -> list.get(tenure.id()))
                .filter(security -> security.comparedOn() < today)
                .distinct()
                .toList();
        if (entries.isEmpty()) {
            return;
        }
        // Most are other days of the ticker's known holder, and so need no search.
        confirm(entries.stream().flatMap(this::ofItsTicker).toList());
        List<Security> left = entries.stream()
                .map(entry -> list.get(entry.id()))
                .filter(entry -> entry.comparedOn() < today)
                .distinct()
                .toList();
        for (List<Security> some : Lists.partition(left, ENTRIES_AT_A_TIME)) {
            confirm(search(some));
        }
        byLastBars();
        left.stream()
                .map(entry -> list.get(entry.id()))
                .forEach(entry -> list.compared(entry.id(), isMapped(entry) ? Security.FOR_GOOD : today));
    }

    private boolean isMapped(Security entry) {
        Tenure tenure = entry.surest();
        return entry.comparedOn() == Security.FOR_GOOD
                || (entry.hasTraded()
                        && (!tenure.isOfOneDay() || entry.watchedUntil() > tenure.last() + DAYS_TO_BE_MAPPED));
    }

    private Stream<Suspicion> ofItsTicker(Security entry) {
        return entry.tenures().stream()
                .flatMap(own -> list.tenuresOf(own.symbol()).stream())
                .map(tenure -> list.get(tenure.id()))
                .filter(known -> known.number() < entry.number() && mayBeOne(known, entry))
                .distinct()
                .map(known -> new Suspicion(entry, known));
    }

    /** Reads each entry's bars of the days on which the others that it may be had their last. */
    private List<Suspicion> search(List<Security> entries) throws InterruptedException {
        List<Security> all = list.all();
        Set<Life> lives = all.stream().map(Life::of).collect(Collectors.toSet());
        Map<Life, Ranges> lastDays = new HashMap<>();
        Map<View, Ranges> days = new HashMap<>();
        for (Security entry : entries) {
            Ranges some = lastDays.computeIfAbsent(
                    Life.of(entry),
                    life -> new Ranges(lives.stream()
                            .filter(other ->
                                    other.latest != life.latest && other.latest != Bar.NONE.day() && other.mayBe(life))
                            .map(other -> new TimeRange(other.latest, other.latest))
                            .toList()));
            if (!some.isEmpty()) {
                days.put(entry.surest().view(), some);
            }
        }
        Map<View, NavigableMap<Long, Bar>> found = days.isEmpty() ? Map.of() : bars.read(days, false);
        ListMultimap<List<Number>, Security> byLastBar = Multimaps.index(all, known -> mark(known.latest()));
        return entries.stream()
                .flatMap(entry -> Stream.concat(
                                Stream.of(entry.latest()),
                                found.getOrDefault(entry.surest().view(), new TreeMap<>()).values().stream())
                        .filter(bar -> !bar.equals(Bar.NONE))
                        .flatMap(bar -> byLastBar.get(mark(bar)).stream())
                        .filter(known -> mayBeOne(known, entry))
                        .map(known -> new Suspicion(entry, known)))
                .toList();
    }

    private static List<Number> mark(Bar bar) {
        return List.of(bar.day(), bar.open());
    }

    private void confirm(List<Suspicion> suspicions) throws InterruptedException {
        Set<Pair> same = same(Lists.transform(suspicions, Suspicion::views), EpochDays.FIRST);
        suspicions.stream()
                .filter(suspicion -> same.contains(suspicion.views()))
                .forEach(suspicion -> list.join(suspicion.entry.id(), suspicion.known.id()));
    }

    /** The pairs whose bars are equal, from the year of a day on. */
    Set<Pair> same(Collection<Pair> pairs, long since) throws InterruptedException {
        long thisYear = EpochDays.startOfYear(today);
        Map<View, NavigableMap<Long, Bar>> years =
                read(pairs, EpochDays.between(EpochDays.startOfYear(since), today), true);
        Set<Pair> same = equal(pairs, years, Long.MAX_VALUE, Bar::equals);
        // This year's bar may have grown between two requests, so its days decide.
        Set<Pair> open = Sets.difference(equal(pairs, years, thisYear, Bar::equals), same);
        return Sets.union(
                same,
                equal(
                        open,
                        read(open, EpochDays.between(thisYear, today), false),
                        Long.MAX_VALUE,
                        (one, other) -> one.isAlike(other, today)));
    }

    private Map<View, NavigableMap<Long, Bar>> read(Collection<Pair> pairs, Ranges days, boolean yearly)
            throws InterruptedException {
        return pairs.isEmpty()
                ? Map.of()
                : bars.read(
                        Maps.toMap(
                                pairs.stream()
                                        .flatMap(pair -> Stream.of(pair.one, pair.other))
                                        .iterator(),
                                view -> days),
                        yearly);
    }

    private static Set<Pair> equal(
            Collection<Pair> pairs, Map<View, NavigableMap<Long, Bar>> bars, long before, BiPredicate<Bar, Bar> alike) {
        Function<View, SortedMap<Long, Bar>> of =
                view -> bars.getOrDefault(view, Collections.emptyNavigableMap()).headMap(before);
        return pairs.stream()
                .filter(pair -> bars.containsKey(pair.one) == bars.containsKey(pair.other))
                .filter(pair -> Iterables.elementsEqual(
                        of.apply(pair.one).keySet(), of.apply(pair.other).keySet()))
                .filter(pair -> Streams.zip(
                                of.apply(pair.one).values().stream(),
                                of.apply(pair.other).values().stream(),
                                alike::test)
                        .allMatch(Boolean::booleanValue))
                .collect(Collectors.toSet());
    }
}
