package io.tickyard.securities;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.securities.Bars.View;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says which security a ticker means as of a day. Between two of its bars, the list tells. On any other day, such as a Sunday
 * or the day of a rename, only Alpaca can, and what it gives for that {@code asof} is compared with what else it may be.
 */
record Meanings(SecurityList list, long today) {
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

    /** The same of an {@code asof} under which rows were stored. */
    Optional<Tenure> ofStored(String symbol, long day) {
        return list.on(symbol, day).or(() -> of(symbol, day));
    }

    private boolean isPlain(String symbol, long day) {
        return list.on(symbol, day).filter(tenure -> !tenure.isOfOneDay()).isPresent();
    }

    /** Makes {@link #of} sure for these views, whose last week has been surveyed, from a day on. It holds for today. */
    void confirm(Collection<View> views, long from, Bars bars) throws InterruptedException {
        List<View> open = views.stream()
                .distinct()
                .filter(view -> !isPlain(view.symbol(), day(view)))
                .filter(view -> list.verdict(view, today)
                        .filter(verdict -> verdict.since() <= from)
                        .isEmpty())
                .collect(Collectors.toCollection(ArrayList::new));
        long since = open.size() <= FEW ? Math.min(from, Days.FIRST) : from;
        Matching matching = new Matching(list, bars, today);

        Map<Matching.Pair, Tenure> earlier = new HashMap<>();
        open.forEach(view -> list.latestBy(view.symbol(), day(view))
                .filter(tenure -> !tenure.has(day(view)))
                .ifPresent(tenure -> earlier.put(new Matching.Pair(view, tenure.view()), tenure)));
        Map<View, Optional<String>> found = new HashMap<>();
        matching.same(earlier.keySet(), since)
                .forEach(pair -> found.put(
                        pair.one(), Optional.ofNullable(earlier.get(pair)).map(Tenure::id)));
        open.removeIf(found::containsKey);

        matching.same(Lists.transform(open, view -> new Matching.Pair(view, View.traded(view.symbol()))), since)
                .forEach(pair -> found.put(pair.one(), Optional.empty()));
        open.removeIf(found::containsKey);

        enter(open, bars);
        matching.ofHolders(Lists.transform(open, View::symbol));
        open.forEach(view -> found.put(view, list.on(view.symbol(), day(view)).map(Tenure::id)));
        found.forEach((view, id) -> list.decide(view, new SecurityList.Verdict(since, id.orElse(null)), today));
    }

    /** Enters the holders that had not traded under their tickers lately. */
    private void enter(List<View> views, Bars bars) throws InterruptedException {
        for (List<View> some : Lists.partition(
                views.stream()
                        .filter(view -> list.on(view.symbol(), day(view)).isEmpty())
                        .toList(),
                FEW / 2)) {
            bars.read(Maps.toMap(some, view -> Days.between(Days.FIRST, today)), false)
                    .forEach((view, days) ->
                            list.add(view.symbol(), Days.between(day(view), day(view)), Ranges.NONE, days, 0));
        }
    }

    private static long day(View view) {
        return Days.parse(view.asof());
    }
}
