package io.tickyard.securities;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.BarSource.Bar;
import io.tickyard.securities.BarSource.View;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds out who had some tickers on some days. It reads the bars that traded under a ticker, and then those of the security
 * that had it on the first of their days. Where the two agree, the ticker was that security's. The first day that is left
 * names the next holder.
 */
record HolderSurvey(SecurityList list, BarSource bars, long today) {
    /** A page of bars. Up to so many days are read beside those that are needed, to join what is known already. */
    private static final long SPARE_DAYS = 14_000;

    /** Their bars take some tens of megabytes. */
    private static final long DAYS_AT_A_TIME = 500_000;

    /** Looks at those of these days, by ticker, that have not had a look. */
    void of(Map<String, Ranges> days) throws InterruptedException {
        look(Maps.transformEntries(days, (symbol, some) -> some.minus(list.known(symbol, today))), SPARE_DAYS, true);
    }

    /** Looks at them even if they have had one. */
    void again(Map<String, Ranges> days) throws InterruptedException {
        look(days, 0, true);
    }

    /** Finds these tickers' holders of the last week, but settles none of its days. */
    void ofLatestHolders(Set<String> tickers) throws InterruptedException {
        look(
                Maps.toMap(
                        tickers,
                        ticker -> list.on(ticker, today).isPresent()
                                ? Ranges.NONE
                                : EpochDays.weekUpTo(today).minus(list.known(ticker, today))),
                0,
                false);
    }

    /** Reads the latest bars of securities that may trade under tickers which are not known to be theirs. */
    void watch(Collection<Security> securities) throws InterruptedException {
        if (securities.isEmpty()) {
            return;
        }
        Map<View, Ranges> days = new HashMap<>();
        securities.forEach(one -> days.put(
                one.surest().view(),
                EpochDays.between(Math.max(EpochDays.FIRST, one.latest().day()), today)));
        Map<View, NavigableMap<Long, Bar>> found = bars.read(days, false);
        securities.forEach(
                one -> list.saw(one.id(), found.getOrDefault(one.surest().view(), new TreeMap<>()), today - 1));
        SecurityMatcher matching = new SecurityMatcher(list, bars, today);
        matching.byLastBars();

        matching.ofHolders(securities.stream().map(one -> one.surest().symbol()).toList());
    }

    private void look(Map<String, Ranges> wanted, long spare, boolean settles) throws InterruptedException {
        Map<String, Ranges> days =
                new TreeMap<>(Maps.transformValues(wanted, some -> some.minus(Ranges.from(today + 1))));
        days.values().removeIf(Ranges::isEmpty);
        long spareEach = spare / Math.max(1, days.size());
        days.replaceAll((symbol, some) -> some.span()
                .filter(span -> span.end() - span.start() <= EpochDays.WEEK)
                .map(Ranges::of)
                .orElse(some));
        days.replaceAll((symbol, some) -> new Ranges(
                some.list().stream().map(run -> widen(symbol, run, spareEach)).toList()));
        SecurityMatcher matching = new SecurityMatcher(list, bars, today);
        boolean reads = !days.isEmpty();

        while (!days.isEmpty()) {
            Map<String, TimeRange> windows = new HashMap<>();
            long size = 0;
            for (Iterator<Map.Entry<String, Ranges>> left = days.entrySet().iterator();
                    left.hasNext() && size < DAYS_AT_A_TIME; ) {
                Map.Entry<String, Ranges> ticker = left.next();
                TimeRange window = ticker.getValue().list().get(0);
                windows.put(ticker.getKey(), window);
                size += window.end() - window.start();
            }
            read(windows).stream().filter(any -> settles).forEach(Window::close);
            windows.forEach((symbol, window) -> days.merge(symbol, Ranges.of(window), Ranges::minus));
            days.values().removeIf(Ranges::isEmpty);
        }
        new TickerMeanings(list, today).confirmReturns(wanted.keySet(), bars);
        if (reads) {
            matching.byLastBars();
        }
        matching.ofHolders(wanted.keySet());
    }

    /** A window that has a known bar of a neighbouring tenure shows whether that goes on. */
    private TimeRange widen(String symbol, TimeRange days, long spare) {
        Ranges settled = list.settled(symbol);
        long start = settled.within(EpochDays.between(days.start() - spare, days.start() - 1))
                .span()
                .map(known -> known.end() + 1)
                .orElse(days.start());
        long end = settled.within(EpochDays.between(days.end() + 1, days.end() + spare))
                .span()
                .map(known -> known.start() - 1)
                .orElse(days.end());
        return new TimeRange(
                list.latestBy(symbol, start)
                        .filter(tenure -> start - lastSign(tenure) <= EpochDays.WEEK)
                        .map(tenure -> Math.min(start, tenure.last()))
                        .orElse(start),
                list.tenuresOf(symbol).stream()
                        .mapToLong(Tenure::first)
                        .filter(first -> first > end && first <= end + EpochDays.WEEK)
                        .min()
                        .orElse(end));
    }

    /** A security that goes on trading under an unknown ticker is followed through its last known one. */
    private long lastSign(Tenure tenure) {
        Security security = list.get(tenure.id());
        return security.lastTenure().equals(tenure)
                ? Math.max(tenure.last(), security.latest().day())
                : tenure.last();
    }

    private List<Window> read(Map<String, TimeRange> windows) throws InterruptedException {
        Map<View, Ranges> asked = new HashMap<>();
        windows.forEach((symbol, window) -> asked.put(View.traded(symbol), Ranges.of(window)));
        Map<View, NavigableMap<Long, Bar>> traded = bars.read(asked, false);
        List<Window> all = new ArrayList<>();
        windows.forEach((symbol, days) -> all.add(new Window(symbol, days, traded.get(View.traded(symbol)))));
        for (List<Window> open = all; !open.isEmpty(); ) {
            open = open.stream().filter(window -> !window.unexplained.isEmpty()).toList();
            // On its own day, a view has just what traded.
            Map<View, Ranges> holders = open.stream()
                    .filter(window -> window.unexplained.first() < today)
                    .collect(Collectors.toMap(Window::nextHolder, window -> Ranges.of(window.days)));
            Map<View, NavigableMap<Long, Bar>> found = holders.isEmpty() ? Map.of() : bars.read(holders, false);
            open.forEach(window ->
                    window.explain(found.getOrDefault(window.nextHolder(), window.traded.tailMap(today, true))));
        }
        return all;
    }

    /** One ticker over some days. */
    private final class Window {
        private final String symbol;
        private final TimeRange days;
        private final NavigableMap<Long, Bar> traded;
        private final NavigableSet<Long> unexplained;
        private boolean whole;

        /** @param traded null if Alpaca did not give them */
        Window(String symbol, TimeRange days, @Nullable NavigableMap<Long, Bar> traded) {
            this.symbol = symbol;
            this.days = days;
            this.whole = traded != null;
            this.traded = Objects.requireNonNullElseGet(traded, TreeMap::new);
            this.unexplained = new TreeSet<>(this.traded.keySet());
        }

        View nextHolder() {
            return View.on(symbol, unexplained.first());
        }

        void explain(NavigableMap<Long, Bar> holder) {
            long first = unexplained.first();
            Predicate<Long> own =
                    day -> traded.containsKey(day) && traded.get(day).isAlike(holder.get(day), today);
            if (!own.test(first)) {
                // The replies contradict each other, so these days stay as they traded until another look.
                whole = false;
                unexplained.clear();
                return;
            }

            NavigableSet<Long> both = new TreeSet<>(Sets.union(holder.keySet(), traded.keySet()));

            // Another can have had the ticker meanwhile, and never have traded under it.
            list.tenuresOf(symbol).forEach(tenure -> both.add(tenure.first()));
            long watched = Math.min(days.end(), today - 1);
            list.add(
                    symbol,
                    runs(both.tailSet(first, true), own),
                    first == today
                            ? Ranges.NONE
                            : EpochDays.between(days.start(), watched)
                                    .minus(EpochDays.between(holder.firstKey(), holder.lastKey())),
                    holder,
                    watched);
            unexplained.removeIf(own);
        }

        /** A recent day without a bar may yet get one. */
        void close() {
            Ranges held = Tenure.days(list.tenuresOf(symbol), any -> true);
            Ranges forGood = Ranges.of(days).minus(EpochDays.weekUpTo(today).minus(held));
            list.looked(symbol, Ranges.of(days), whole ? forGood : Ranges.NONE, today);
        }
    }

    /** From each day that passes a test to the last of those that follow it without a break. */
    private static Ranges runs(Collection<Long> days, Predicate<Long> test) {
        List<TimeRange> runs = new ArrayList<>();
        boolean running = false;
        for (long day : days) {
            boolean passes = test.test(day);
            if (passes) {
                runs.add(new TimeRange(running ? runs.remove(runs.size() - 1).start() : day, day));
            }
            running = passes;
        }
        return new Ranges(runs);
    }
}
