package io.tickyard.extract.universe;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Names;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds the pairs of tickers that may be names of one company. A new ticker comes with its company's whole past, which an
 * ended one gives or holds too. Alpaca's renames have gaps, so beside those it looks for bars that two tickers share.
 */
final class TwinSearch {
    /** This far back lies a whole month, whose bar is the same under both names. */
    private static final long TWO_MONTHS = 62 * TimeRange.DAY;

    private static final int FEWEST_ENDED_TRIED = 1000;
    private static final int MOST_DAILY_BARS = 20_000;

    /** Two thin stocks can have the same bar by chance, but not of so many trades. */
    private static final int TRADES_THAT_TELL = 20;

    private final RawBars bars;
    private final Query query;
    private final Holes holes;
    private final Set<String> ended;
    private final Set<String> changedHands;

    /** By symbol, the ranges that it is to get though they do not simply carry on from what it has. */
    private final Map<String, Ranges> suspects = new TreeMap<>();

    private final ListMultimap<Long, String> ofEnded = ArrayListMultimap.create();
    private final LongSummaryStatistics timesOfEnded = new LongSummaryStatistics();
    private final Map<Twins.Pair, Long> sharedTrades = new HashMap<>();

    /** @param firstDay the tickers that a company has taken today */
    record Found(Set<Twins.Pair> pairs, Set<String> firstDay) {}

    /** A ticker that has ended, and the time around which it was the held security's. */
    private record Held(String symbol, long time) {}

    /** @param ended the tickers that no active member has */
    TwinSearch(RawBars bars, Holes holes, Set<String> ended, Set<String> changedHands) {
        this.bars = bars;
        this.query = bars.query();
        this.holes = holes;
        this.ended = ended;
        this.changedHands = changedHands;
    }

    /** It makes no request where every symbol carries on. */
    Found find() throws InterruptedException {
        query.symbols().forEach(this::suspect);
        if (suspects.isEmpty()) {
            return new Found(Set.of(), Set.of());
        }
        compareBars();
        Set<Twins.Pair> pairs = new HashSet<>();
        sharedTrades.forEach((pair, trades) -> {
            if (trades >= TRADES_THAT_TELL) {
                pairs.add(pair);
            }
        });
        Names listed = Names.of(suspects.keySet(), holes, query, bars.alpaca());
        Set<String> firstDay = listed.firstDay();
        listed.others()
                .forEach((symbol, names) -> names.stream()
                        // Two active tickers that are new to the table are two companies, from tomorrow at the latest.
                        .filter(name -> mayBeFormer(name) || mayBeFormer(symbol) || firstDay.contains(symbol))
                        .forEach(name -> pairs.add(Twins.Pair.of(symbol, name))));
        return new Found(withEarlierNames(pairs), firstDay);
    }

    private boolean mayBeFormer(String symbol) {
        return ended.contains(symbol)
                || !holes.coverage().of(symbol).securities().isEmpty();
    }

    private void suspect(String symbol) {
        Ranges complete = holes.coverage().complete(symbol);
        // The days just before a ticker's first may be all that is left open of its past.
        Optional<TimeRange> begun =
                complete.plus(holes.coverage().of(symbol).attributed()).span().filter(any -> !complete.isEmpty());
        for (Holes.View view : holes.views(symbol, query)) {
            // What an ended ticker had once, it has for good.
            Ranges open = ended.contains(symbol) ? view.ranges().minus(complete) : view.ranges();
            boolean carriesOn = begun.filter(known -> !open.touches(new TimeRange(Long.MIN_VALUE, known.end())))
                    .isPresent();
            if (!view.held() && !open.isEmpty() && (!carriesOn || changedHands.contains(symbol))) {
                suspects.put(symbol, open);
            }
        }
    }

    private void compareBars() throws InterruptedException {
        String asof = query.asof().orElseThrow();
        Set<String> lacking = Sets.intersection(suspects.keySet(), ended);
        Optional<TimeRange> ofLacking = new Ranges(lacking.stream()
                        .flatMap(symbol -> suspects.getOrDefault(symbol, Ranges.NONE).list().stream())
                        .toList())
                .span()
                .map(span -> new TimeRange(span.start() - TWO_MONTHS, span.end()));
        List<Held> held = lastEnded();
        // The free plan holds back the latest minutes.
        long until =
                Math.min(TimeRange.nanos(bars.alpaca().now()) - 60 * TimeRange.MINUTE, endOf(LocalDate.parse(asof)));
        Optional<TimeRange> ofHeld = held.stream()
                .map(Held::time)
                .min(Comparator.naturalOrder())
                .map(first -> new TimeRange(Math.min(first, until) - TWO_MONTHS, until));
        long days = Math.max(
                ofLacking.map(TwinSearch::days).orElse(0L),
                ofHeld.map(TwinSearch::days).orElse(0L));
        Timeframe timeframe = days * query.symbols().size() <= MOST_DAILY_BARS ? Timeframe.DAY : Timeframe.MONTH;
        if (ofLacking.isPresent()) {
            bars.read(lacking, asof, timeframe, ofLacking.get(), this::remember);
        }
        // The rows of a ticker that has ended can be any symbol's. Those that the table holds can be only a suspect's.
        Set<String> others = ofEnded.isEmpty() ? suspects.keySet() : Set.copyOf(query.symbols());
        if (ofHeld.isPresent()) {
            bars.read(
                    held.stream().map(Held::symbol).toList(),
                    Query.TICKER_ALONE,
                    timeframe,
                    ofHeld.get(),
                    this::remember);
        }
        if (!ofEnded.isEmpty()) {
            TimeRange range = new TimeRange(timesOfEnded.getMin(), timesOfEnded.getMax());
            bars.read(Sets.difference(others, ended), asof, timeframe, range, this::compare);
        }
    }

    /** The held securities that have lost their tickers, as far back as the number of suspects is worth. */
    private List<Held> lastEnded() {
        return Sets.union(ended, changedHands).stream()
                .flatMap(symbol -> holes.coverage().of(symbol).securities().stream()
                        .map(security -> new Held(symbol, lastKnown(security))))
                .sorted(Comparator.comparingLong(Held::time).reversed())
                .limit(Math.max(FEWEST_ENDED_TRIED, suspects.size()))
                .toList();
    }

    private static long lastKnown(HeldSecurity security) {
        return security.asof().length() > 1
                ? Math.min(security.lastRow(), endOf(LocalDate.parse(security.asof())))
                : security.lastRow();
    }

    private void remember(RawBars.Bar bar) {
        if (bar.trades() > 0) {
            compare(bar);
            ofEnded.put(bar.mark(), bar.symbol());
            timesOfEnded.accept(bar.time());
        }
    }

    private void compare(RawBars.Bar bar) {
        for (String other : ofEnded.get(bar.mark())) {
            if (!other.equals(bar.symbol())) {
                sharedTrades.merge(Twins.Pair.of(bar.symbol(), other), bar.trades(), Long::sum);
            }
        }
    }

    /** Adds the tickers to which either side has left rows before. */
    private Set<Twins.Pair> withEarlierNames(Set<Twins.Pair> pairs) {
        Deque<Twins.Pair> open = new ArrayDeque<>(pairs);
        while (!open.isEmpty()) {
            Twins.Pair pair = open.pop();
            Sets.union(earlierNames(pair.one(), pair.other()), earlierNames(pair.other(), pair.one())).stream()
                    .filter(pairs::add)
                    .forEach(open::add);
        }
        return pairs;
    }

    private Set<Twins.Pair> earlierNames(String symbol, String twin) {
        return holes.coverage().of(twin).elsewhere().keySet().stream()
                .filter(name -> !name.equals(symbol))
                .map(name -> Twins.Pair.of(symbol, name))
                .collect(Collectors.toSet());
    }

    private static long days(TimeRange range) {
        return (range.end() - range.start()) / TimeRange.DAY;
    }

    private static long endOf(LocalDate day) {
        return TimeRange.of(day, AssetClass.STOCKS.zone()).end();
    }
}
