package io.tickyard.securities;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.securities.BarSource.Bar;
import io.tickyard.securities.BarSource.View;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says which security a ticker means as of a day. Between two of its bars, the list tells. On any other day, such as a Sunday
 * or the day of a rename, only Alpaca can, and what it gives for that {@code asof} is compared with what else it may be.
 */
record TickerMeanings(SecurityList list, long today) {
    /** The whole past of up to so many tickers fits a page, and then serves any range. */
    private static final int FEW = 500;

    /** The tenure whose security is meant; empty where rows go by the ticker alone. Unless {@link #confirm}ed, it is a guess. */
    Optional<Tenure> of(String symbol, long day) {
        SecurityList.Verdict verdict = isPlain(symbol, day)
                ? null
                : list.verdict(View.on(symbol, day), today).orElse(null);
        return verdict == null
                ? list.latestBy(symbol, day)
                : Stream.ofNullable(verdict.id())
                        .flatMap(id -> list.get(id).tenures().stream())
                        .filter(tenure -> tenure.symbol().equals(symbol) && tenure.first() <= day)
                        .reduce((earlier, later) -> later);
    }

    /** The same, if Alpaca has been asked today. */
    Optional<Tenure> confirmed(String symbol) {
        return list.verdict(View.on(symbol, today), today).flatMap(verdict -> of(symbol, today));
    }

    /** The same of an {@code asof} under which rows were stored. */
    Optional<Tenure> ofStored(String symbol, long day) {
        return list.on(symbol, day).or(() -> of(symbol, day));
    }

    private boolean isPlain(String symbol, long day) {
        return list.on(symbol, day)
                .filter(tenure -> !tenure.isOfOneDay())
                .filter(tenure -> day == tenure.first()
                        || day == tenure.last()
                        || !list.get(tenure.id()).pauses().contains(day))
                .isPresent();
    }

    /** Makes {@link #of} sure for these views, whose last week has been surveyed, from a day on. It holds for today. */
    void confirm(Collection<View> views, long from, BarSource bars) throws InterruptedException {
        List<View> open = views.stream()
                .distinct()
                .filter(view -> !isPlain(view.symbol(), day(view)))
                .filter(view -> list.verdict(view, today)
                        .filter(verdict -> verdict.since() <= from)
                        .isEmpty())
                .collect(Collectors.toCollection(ArrayList::new));
        long since = open.size() <= FEW ? Math.min(from, EpochDays.FIRST) : from;
        SecurityMatcher matching = new SecurityMatcher(list, bars, today);

        Map<SecurityMatcher.Pair, Tenure> earlier = new HashMap<>();
        open.forEach(view -> list.latestBy(view.symbol(), day(view))
                .filter(tenure -> !tenure.view().equals(view))
                .ifPresent(tenure -> earlier.put(new SecurityMatcher.Pair(view, tenure.view()), tenure)));
        Map<View, Optional<String>> found = new HashMap<>();
        matching.same(earlier.keySet(), since)
                .forEach(pair -> found.put(
                        pair.one(), Optional.ofNullable(earlier.get(pair)).map(Tenure::id)));
        open.removeIf(found::containsKey);

        matching.same(Lists.transform(open, view -> new SecurityMatcher.Pair(view, View.traded(view.symbol()))), since)
                .forEach(pair -> found.put(pair.one(), Optional.empty()));
        open.removeIf(found::containsKey);

        for (View view : open) {
            makeRoom(view, bars);
        }
        enter(
                open.stream()
                        .filter(view -> list.on(view.symbol(), day(view))
                                .map(Tenure::isOfOneDay)
                                .orElse(true))
                        .toList(),
                bars);
        if (!open.isEmpty()) {
            matching.byLastBars();
        }
        matching.ofHolders(Lists.transform(open, View::symbol));
        open.forEach(view -> found.put(view, list.on(view.symbol(), day(view)).map(Tenure::id)));
        found.forEach((view, id) -> list.decide(view, new SecurityList.Verdict(since, id.orElse(null)), today));
    }

    /** A security that trades today after a pause may only just have taken its ticker back, which then does not mean it yet. */
    void confirmReturns(Collection<String> tickers, BarSource bars) throws InterruptedException {
        Map<SecurityMatcher.Pair, Tenure> back = new HashMap<>();
        for (String ticker : tickers) {
            Tenure tenure = list.on(ticker, today).orElse(null);
            if (tenure != null
                    && !tenure.isOfOneDay()
                    && list.verdict(tenure.view(), today)
                            .map(SecurityList.Verdict::id)
                            .isEmpty()) {
                list.get(tenure.id()).pauses().list().stream()
                        .filter(pause -> pause.contains(today - 1))
                        .map(pause -> View.on(ticker, Math.max(tenure.first(), pause.start() - 1)))
                        .forEach(before -> back.put(new SecurityMatcher.Pair(tenure.view(), before), tenure));
            }
        }
        Set<SecurityMatcher.Pair> same = new SecurityMatcher(list, bars, today).same(back.keySet(), EpochDays.FIRST);
        for (Map.Entry<SecurityMatcher.Pair, Tenure> pair : back.entrySet()) {
            View view = pair.getKey().one();
            if (same.contains(pair.getKey())) {
                list.decide(
                        view,
                        new SecurityList.Verdict(
                                EpochDays.FIRST, pair.getValue().id()),
                        today);
            } else {
                makeRoom(View.on(view.symbol(), today - 1), bars);
            }
        }
    }

    /** Ends a tenure for the pause in which another security has proved to have had its ticker. */
    private void makeRoom(View view, BarSource bars) throws InterruptedException {
        Tenure around = list.on(view.symbol(), day(view)).orElse(null);
        if (around != null && !around.isOfOneDay()) {
            View traded = View.traded(view.symbol());
            NavigableMap<Long, Bar> own =
                    bars.read(Map.of(traded, around.days()), false).getOrDefault(traded, new TreeMap<>());
            Long before = own.floorKey(day(view));
            Long after = own.ceilingKey(day(view));
            if (before != null && after != null) {
                list.interrupt(view.symbol(), before, after);
            }
        }
    }

    /**
     * Those of these tickers that have been without a bar for a trading day, and do not end on their latest holder's last one. A
     * security that has taken such a ticker shows only by its past.
     */
    List<String> inDoubt(Collection<String> tickers, BarSource bars) throws InterruptedException {
        Map<String, Bar> silent = new TreeMap<>();
        for (String ticker : tickers) {
            Optional<Tenure> holder = list.holder(ticker, 0).filter(tenure -> !tenure.isOfOneDay());
            if (holder.filter(tenure -> tenure.last() >= EpochDays.tradingDayBefore(today))
                    .isEmpty()) {
                silent.put(
                        ticker,
                        holder.map(tenure -> list.get(tenure.id()).latest()).orElse(Bar.NONE));
            }
        }
        Map<View, Ranges> lastDays = new HashMap<>();
        Maps.filterValues(silent, bar -> !bar.equals(Bar.NONE))
                .forEach((ticker, bar) -> lastDays.put(View.on(ticker, today), EpochDays.between(bar.day(), today)));
        if (!lastDays.isEmpty()) {
            bars.read(lastDays, false)
                    .forEach((view, found) -> found.values().stream()
                            .reduce((earlier, later) -> later)
                            .ifPresent(last -> silent.remove(view.symbol(), last)));
        }
        return List.copyOf(silent.keySet());
    }

    /** Enters the holders that had not traded under their tickers lately. */
    private void enter(List<View> views, BarSource bars) throws InterruptedException {
        for (List<View> some : Lists.partition(views, FEW / 2)) {
            bars.read(Maps.toMap(some, view -> EpochDays.between(EpochDays.FIRST, today)), false)
                    .forEach((view, days) ->
                            list.add(view.symbol(), EpochDays.between(day(view), day(view)), Ranges.NONE, days, 0));
        }
    }

    private static long day(View view) {
        return EpochDays.parse(view.asof());
    }
}
