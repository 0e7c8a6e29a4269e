package io.tickyard.extract.screen;

import io.tickyard.market.Ranges;
import io.tickyard.market.TradingDays;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/**
 * What a {@link Screen} has seen in one or more slices.
 *
 * @param impossible how many bars were
 * @param examples the first of those, in words
 * @param stretches by symbol, in no order
 */
public record Sightings(long impossible, List<String> examples, Map<String, List<Stretch>> stretches)
        implements Serializable {
    public static final Sightings NONE = new Sightings(0, List.of(), Map.of());

    static final int MOST_EXAMPLES = 5;

    /** {@link Periods} with rows, and no gap worth telling of among them. The weights are those of its two ends. */
    public record Stretch(long first, long firstWeight, long last, long lastWeight) implements Serializable {}

    public static Sightings sum(Collection<Sightings> parts) {
        Map<String, List<Stretch>> stretches = new HashMap<>();
        parts.forEach(part -> part.stretches.forEach((symbol, some) ->
                stretches.computeIfAbsent(symbol, first -> new ArrayList<>()).addAll(some)));
        return new Sightings(
                parts.stream().mapToLong(Sightings::impossible).sum(),
                new ArrayList<>(parts.stream()
                        .flatMap(part -> part.examples.stream())
                        .sorted()
                        .limit(MOST_EXAMPLES)
                        .toList()),
                stretches);
    }

    /**
     * Joins the slices up.
     *
     * @param fetched by symbol; a hole in these is no gap
     */
    public Oddities judge(TradingDays days, Supplier<Map<String, Ranges>> fetched, Awaited awaited) {
        Periods periods = new Periods(days);
        SortedMap<String, List<Long>> gaps = new TreeMap<>();
        stretches.forEach((symbol, some) -> {
            List<Long> missing =
                    missing(periods, some, () -> fetched.get().getOrDefault(symbol, Ranges.NONE), symbol, awaited);
            if (!missing.isEmpty()) {
                gaps.put(symbol, missing);
            }
        });
        return new Oddities(periods, gaps, awaited, impossible, examples);
    }

    private static List<Long> missing(
            Periods periods, List<Stretch> stretches, Supplier<Ranges> fetched, String symbol, Awaited awaited) {

        Map<Long, Long> weights = new HashMap<>();
        for (Stretch stretch : stretches) {
            weights.merge(stretch.first, stretch.firstWeight, Long::sum);
            weights.merge(stretch.last, stretch.last == stretch.first ? 0 : stretch.lastWeight, Long::sum);
        }
        List<Stretch> inOrder = stretches.stream()
                .sorted(Comparator.comparingLong(Stretch::first).thenComparingLong(Stretch::last))
                .toList();
        List<Long> missing = new ArrayList<>();
        for (int i = 1; i < inOrder.size(); i++) {
            long before = inOrder.get(i - 1).last;
            long after = inOrder.get(i).first;
            List<Long> gap = periods.gapBetween(before, after);
            if (!gap.isEmpty()
                    && periods.isBusy(weights.getOrDefault(before, 0L))
                    && periods.isBusy(weights.getOrDefault(after, 0L))
                    && gap.stream().map(periods::named).allMatch(fetched.get()::covers)) {
                missing.addAll(gap);
            }
        }
        LongPredicate tells = period ->
                periods.isBusy(weights.getOrDefault(period, 0L)) && awaited.has(symbol, periods.named(period));
        long first = inOrder.get(0).first;
        long last = inOrder.get(inOrder.size() - 1).last;
        if (tells.test(first)) {
            fetched.get().list().stream()
                    .filter(range -> range.contains(periods.named(first).start())
                            && awaited.elsewhere().apply(symbol).contains(range.start() - 1))
                    .forEach(range -> missing.addAll(0, periods.gapBefore(first, range)));
        }
        if (tells.test(last)) {
            fetched.get().list().stream()
                    .filter(range -> range.contains(periods.named(last).end()))
                    .forEach(range -> missing.addAll(periods.gapAfter(last, range)));
        }
        return missing;
    }
}
