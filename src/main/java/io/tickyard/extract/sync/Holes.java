package io.tickyard.extract.sync;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.alpaca.Slice;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a table lacks of a query, by stored symbol. A symbol whose adjusted bars are stale lacks all that the table holds of it,
 * even outside the query's range.
 *
 * @param query of the stored symbols
 * @param coverage the table's, as it was when these were worked out
 * @param placement null unless the symbols are stocks' tickers that have to be told apart
 * @param bases null unless the rows are adjusted bars
 * @param stale the symbols whose adjusted bars are to be fetched again
 * @param since the earliest time of which {@code bases} know
 */
public record Holes(
        Query query,
        SortedMap<String, Ranges> lacking,
        Coverage coverage,
        @Nullable Placement placement,
        @Nullable PriceBases bases,
        Set<String> stale,
        long since) {

    private record Hole(String asof, TimeRange range) {}

    /** All of a query that can be read, for a mode that does not look at the table. */
    public static Holes whole(Query asked, @Nullable Placement placement, long readUntil) {
        Query query = placement == null ? asked : placement.query();
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        Ranges wanted = readable(query, readUntil);
        keys(query.symbols())
                .forEach(symbol -> lacking.put(
                        symbol,
                        placement == null
                                ? unlessExpired(query, symbol, wanted)
                                : wanted.within(placement.wanted(symbol))));
        return new Holes(
                query,
                lacking,
                Coverage.NONE,
                placement,
                null,
                Set.of(),
                query.range().start());
    }

    /**
     * Makes no request unless the rows are adjusted bars.
     *
     * @param wanted by symbol, what is to be fetched unless its rows are stale
     * @param atLeastSince a time of which the price bases must also know
     * @param moved the symbols whose prices have shown that they are stale, whatever the actions say
     */
    public static Holes in(
            Coverage coverage,
            Query asked,
            @Nullable Placement placement,
            Function<String, Ranges> wanted,
            long atLeastSince,
            Set<String> moved,
            AlpacaLookups alpaca)
            throws InterruptedException {
        Query query = placement == null ? asked : placement.query();
        long since = Math.min(atLeastSince, query.range().start());
        for (String symbol : query.symbols()) {
            since = Math.min(since, coverage.of(symbol).held().start());
        }
        PriceBases bases =
                PriceBases.matterTo(query) ? PriceBases.read(alpaca, query, since, coverage, placement) : null;
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        Map<Ranges, Ranges> shared = new HashMap<>();
        Set<String> stale = new HashSet<>();
        for (String symbol : keys(query.symbols())) {
            Coverage.Holding holding = coverage.of(symbol);
            Ranges ranges = wanted.apply(symbol);
            if (bases != null
                    && !holding.held().isEmpty()
                    && (moved.contains(symbol) || !bases.holdFor(symbol, holding))) {
                stale.add(symbol);
                ranges = ranges.plus(holding.held().within(holding.attributed()).minus(repeated(placement, symbol)));
            }
            lacking.put(symbol, shared.computeIfAbsent(unlessExpired(query, symbol, ranges), first -> first));
        }
        return new Holes(query, lacking, coverage, placement, bases, stale, since);
    }

    /** Contracts that lack the same ranges share a query, whatever their expiries. The plan then cuts each at its own. */
    private static Ranges unlessExpired(Query query, String symbol, Ranges ranges) {
        return !query.untilExpiry()
                        || query.rangeOf(symbol).filter(ranges::touches).isPresent()
                ? ranges
                : Ranges.NONE;
    }

    /** By ticker and stored symbol, the ranges that are newly found to be under that one. */
    public Map<String, Map<String, Ranges>> moved() {
        return placement == null ? Map.of() : placement.moved();
    }

    /** The times of a symbol whose rows are to go, since the table has them under another. */
    public Ranges repeated(String symbol) {
        return repeated(placement, symbol);
    }

    private static Ranges repeated(@Nullable Placement placement, String symbol) {
        return placement == null ? Ranges.NONE : placement.repeated(symbol);
    }

    /** As {@link #queries}, but only neighbours share a query, so that the rows come by symbol and time. */
    public List<Query> inOrder(Map<String, Ranges> planned) {
        List<Map.Entry<Hole, List<String>>> runs = new ArrayList<>();
        lacking.forEach((symbol, ranges) -> holes(symbol, ranges.minus(planned.getOrDefault(symbol, Ranges.NONE)))
                .forEach(hole -> {
                    if (runs.isEmpty() || !runs.get(runs.size() - 1).getKey().equals(hole)) {
                        runs.add(Map.entry(hole, new ArrayList<>()));
                    }
                    runs.get(runs.size() - 1).getValue().add(symbol);
                }));
        return runs.stream().map(this::query).toList();
    }

    /** The names under which coverage keeps these symbols. */
    public static List<String> keys(List<String> symbols) {
        return symbols.isEmpty() ? List.of(Coverage.ALL) : symbols;
    }

    public static Ranges readable(Query query, long readUntil) {
        return new Ranges(
                query.range().within(Long.MIN_VALUE, readUntil).stream().toList());
    }

    /** One query for each range and {@code asof} that is lacking and not yet planned, with all the symbols that lack it. */
    public List<Query> queries(Map<String, Ranges> planned) {
        Map<Hole, List<String>> holes = new TreeMap<>(Comparator.comparing(
                        Hole::range, Comparator.comparingLong(TimeRange::start).thenComparingLong(TimeRange::end))
                .thenComparing(Hole::asof));
        lacking.forEach((symbol, ranges) -> holes(symbol, ranges.minus(planned.getOrDefault(symbol, Ranges.NONE)))
                .forEach(hole ->
                        holes.computeIfAbsent(hole, first -> new ArrayList<>()).add(symbol)));
        return holes.entrySet().stream().map(this::query).toList();
    }

    private Query query(Map.Entry<Hole, List<String>> hole) {
        return (query.asof().isEmpty() ? query : query.withAsof(hole.getKey().asof))
                .withRange(hole.getKey().range)
                .withSymbols(query.symbols().isEmpty() ? List.of() : hole.getValue());
    }

    /** In order of time. */
    private List<Hole> holes(String symbol, Ranges ranges) {
        return (placement == null ? Map.of(query.asof().orElse(""), ranges) : placement.byAsof(symbol, ranges))
                .entrySet().stream()
                        .flatMap(some -> some.getValue().list().stream().map(range -> new Hole(some.getKey(), range)))
                        .sorted(Comparator.comparingLong(hole -> hole.range.start()))
                        .toList();
    }

    /** Whether a slice that was planned earlier still asks for the right securities. */
    boolean agreesWith(Slice slice) {
        Placement places = placement;
        String asof = Objects.requireNonNullElse(slice.asof(), query.asof().orElse(""));
        return places == null || slice.symbols().stream().allMatch(symbol -> places.fits(symbol, slice.range(), asof));
    }

    /** What the table was taken to hold of the symbols that matter here. */
    public Map<String, Coverage.Holding> assumed() {
        return Maps.asMap(
                Sets.union(
                        Sets.union(lacking.keySet(), Set.of(Coverage.ALL)),
                        placement == null ? Set.of() : Set.copyOf(placement.consulted())),
                coverage::of);
    }

    /** The price basis that a symbol's rows have once these ranges are fetched; null if none is known. */
    @Nullable
    String basisWith(String symbol, Ranges fetched) {
        return bases == null
                ? null
                : bases.basis(symbol, coverage.of(symbol).held().plus(fetched).start())
                        .orElse(null);
    }
}
