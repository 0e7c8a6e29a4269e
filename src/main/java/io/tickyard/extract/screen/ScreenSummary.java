package io.tickyard.extract.screen;

import io.tickyard.errors.WarningCode;
import io.tickyard.market.Ranges;
import io.tickyard.market.TradingDays;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What a {@link SliceScreen} has seen in one or more slices.
 *
 * @param impossible how many bars were
 * @param examples the first of those, in words
 * @param stretches by symbol, in no order
 * @param flaws by kind and symbol, the periods with an impossible bar or a malformed record
 * @param samples by symbol, of adjusted bars
 */
public record ScreenSummary(
        long impossible,
        List<String> examples,
        Map<String, List<PeriodRun>> stretches,
        Map<WarningCode, Map<String, Ranges>> flaws,
        Map<String, BarSamples> samples)
        implements Serializable {
    public static final ScreenSummary NONE = new ScreenSummary(0, List.of(), Map.of(), Map.of(), Map.of());

    static final int MOST_EXAMPLES = 5;

    /** {@link Periods} with rows, and no gap worth telling of among them. The weights are those of its two ends. */
    public record PeriodRun(long first, long firstWeight, long last, long lastWeight) implements Serializable {}

    /**
     * The bars of a symbol that show best whether its prices changed while it was being fetched.
     *
     * @param earliest in time, so that every action bears on it
     * @param oldest the first to have come
     * @param pages how many replies had its rows
     */
    public record BarSamples(SeenBar earliest, SeenBar oldest, long pages) implements Serializable {
        BarSamples plus(BarSamples other) {
            return new BarSamples(
                    other.earliest.time() < earliest.time() ? other.earliest : earliest,
                    other.oldest.seenAt() < oldest.seenAt() ? other.oldest : oldest,
                    pages + other.pages);
        }
    }

    /** A stored receipt may lack the flaws and the samples. */
    public ScreenSummary {
        flaws = Objects.requireNonNullElse(flaws, Map.of());
        samples = Objects.requireNonNullElse(samples, Map.of());
    }

    public static ScreenSummary sum(Collection<ScreenSummary> parts) {
        Map<String, List<PeriodRun>> stretches = new HashMap<>();
        Map<WarningCode, Map<String, Ranges>> flaws = new EnumMap<>(WarningCode.class);
        Map<String, BarSamples> samples = new HashMap<>();
        for (ScreenSummary part : parts) {
            part.stretches.forEach((symbol, some) -> stretches
                    .computeIfAbsent(symbol, first -> new ArrayList<>())
                    .addAll(some));
            part.flaws.forEach((code, symbols) -> symbols.forEach((symbol, ranges) ->
                    flaws.computeIfAbsent(code, first -> new HashMap<>()).merge(symbol, ranges, Ranges::plus)));
            part.samples.forEach((symbol, sample) -> samples.merge(symbol, sample, BarSamples::plus));
        }
        return new ScreenSummary(
                parts.stream().mapToLong(ScreenSummary::impossible).sum(),
                new ArrayList<>(parts.stream()
                        .flatMap(part -> part.examples.stream())
                        .sorted()
                        .limit(MOST_EXAMPLES)
                        .toList()),
                stretches,
                flaws,
                samples);
    }

    /**
     * Those of the symbols whose rows came in several replies, or in an earlier run.
     *
     * @param begun when this run began, in milliseconds
     * @param recent a symbol that has rows only from this time on is left to the next sync, which reads them again
     */
    public List<SeenBar> witnesses(long begun, long recent) {
        return samples.values().stream()
                .filter(sample ->
                        (sample.pages > 1 && sample.earliest.time() < recent) || sample.oldest.seenAt() < begun)
                .flatMap(sample -> Stream.of(sample.earliest, sample.oldest).distinct())
                .toList();
    }

    /**
     * Joins the slices up.
     *
     * @param fetched by symbol; a hole in these is no gap
     */
    public Anomalies judge(TradingDays days, Supplier<Map<String, Ranges>> fetched, AwaitedDays awaited) {
        Periods periods = new Periods(days);
        SortedMap<String, List<Anomalies.MissingPeriod>> gaps = new TreeMap<>();
        stretches.forEach((symbol, some) -> {
            List<Anomalies.MissingPeriod> missing =
                    missing(periods, some, () -> fetched.get().getOrDefault(symbol, Ranges.NONE), symbol, awaited);
            if (!missing.isEmpty()) {
                gaps.put(symbol, missing);
            }
        });
        return new Anomalies(periods, gaps, awaited, impossible, examples, flaws);
    }

    private static List<Anomalies.MissingPeriod> missing(
            Periods periods, List<PeriodRun> stretches, Supplier<Ranges> fetched, String symbol, AwaitedDays awaited) {

        Map<Long, Long> weights = new HashMap<>();
        for (PeriodRun stretch : stretches) {
            weights.merge(stretch.first, stretch.firstWeight, Long::sum);
            weights.merge(stretch.last, stretch.last == stretch.first ? 0 : stretch.lastWeight, Long::sum);
        }
        List<PeriodRun> inOrder = stretches.stream()
                .sorted(Comparator.comparingLong(PeriodRun::first).thenComparingLong(PeriodRun::last))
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
        return missing.stream()
                .map(period -> new Anomalies.MissingPeriod(period, period < last))
                .toList();
    }
}
