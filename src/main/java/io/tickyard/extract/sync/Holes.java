package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.tables.Coverage;
import io.tickyard.tables.Ranges;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a table lacks of a query, by symbol. A symbol whose adjusted bars are stale lacks all that the table holds of it,
 * even outside the query's range.
 *
 * @param coverage the table's, as it was when these were worked out
 * @param bases null unless the rows are adjusted bars
 * @param since the earliest time of which {@code bases} know
 */
record Holes(
        SortedMap<String, Ranges> lacking,
        Coverage coverage,
        @Nullable PriceBases bases,
        long since) {

    /** All of a query that can be read, for a mode that does not look at the table. */
    static Holes whole(Query query, long readUntil) {
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        keys(query.symbols()).forEach(symbol -> lacking.put(symbol, readable(query, readUntil)));
        return new Holes(lacking, Coverage.NONE, null, query.range().start());
    }

    /** Where the corporate actions come from. */
    record Source(AlpacaClient client, FetchStats stats, Instant now) {}

    /**
     * Makes no request unless the rows are adjusted bars.
     *
     * @param atLeastSince a time of which the price bases must also know
     */
    static Holes in(Coverage coverage, Query query, long readUntil, long atLeastSince, Source source)
            throws InterruptedException {
        long since = Math.min(atLeastSince, query.range().start());
        for (String symbol : query.symbols()) {
            since = Math.min(since, start(coverage.of(symbol).held()));
        }
        PriceBases bases = PriceBases.matterTo(query)
                ? PriceBases.read(source.client, source.stats, query, since, source.now)
                : null;
        Ranges wanted = readable(query, readUntil);
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        for (String symbol : keys(query.symbols())) {
            Coverage.Holding holding = coverage.of(symbol);
            boolean stale = bases != null
                    && !holding.held().isEmpty()
                    && bases.basis(symbol, start(holding.held()))
                            .filter(basis -> basis.equals(holding.basis()))
                            .isEmpty();
            lacking.put(symbol, stale ? wanted.plus(holding.held()) : wanted.minus(coverage.complete(symbol)));
        }
        return new Holes(lacking, coverage, bases, since);
    }

    /** The names under which coverage keeps these symbols. */
    static List<String> keys(List<String> symbols) {
        return symbols.isEmpty() ? List.of(Coverage.ALL) : symbols;
    }

    static long start(Ranges ranges) {
        return ranges.span().map(TimeRange::start).orElse(Long.MAX_VALUE);
    }

    private static Ranges readable(Query query, long readUntil) {
        return new Ranges(
                query.range().within(Long.MIN_VALUE, readUntil).stream().toList());
    }

    /** One query for each range that is lacking and not yet planned, with all the symbols that lack it. */
    List<Query> queries(Query like, Map<String, Ranges> planned) {
        Map<TimeRange, List<String>> byRange =
                new TreeMap<>(Comparator.comparingLong(TimeRange::start).thenComparingLong(TimeRange::end));
        lacking.forEach((symbol, ranges) -> ranges.minus(planned.getOrDefault(symbol, Ranges.NONE))
                .list()
                .forEach(range -> byRange.computeIfAbsent(range, first -> new ArrayList<>())
                        .add(symbol)));
        return byRange.entrySet().stream()
                .map(hole -> like.withRange(hole.getKey())
                        .withSymbols(like.symbols().isEmpty() ? List.of() : hole.getValue()))
                .toList();
    }

    /** What the table was taken to hold of the symbols that matter here. */
    Map<String, Coverage.Holding> assumed() {
        Map<String, Coverage.Holding> assumed = new HashMap<>();
        Stream.concat(lacking.keySet().stream(), Stream.of(Coverage.ALL))
                .forEach(symbol -> assumed.put(symbol, coverage.of(symbol)));
        return assumed;
    }

    /** The price basis that a symbol's rows have once these ranges are fetched; null if none is known. */
    @Nullable
    String basisWith(String symbol, Ranges fetched) {
        return bases == null
                ? null
                : bases.basis(symbol, start(coverage.of(symbol).held().plus(fetched)))
                        .orElse(null);
    }
}
