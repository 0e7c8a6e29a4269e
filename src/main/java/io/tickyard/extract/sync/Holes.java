package io.tickyard.extract.sync;

import io.tickyard.alpaca.Slice;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a table lacks of a query, by symbol. A symbol whose adjusted bars are stale lacks all that the table holds of it,
 * even outside the query's range. What it holds is fetched again as the security that it was fetched for.
 *
 * @param coverage the table's, as it was when these were worked out
 * @param bases null unless the rows are adjusted bars
 * @param since the earliest time of which {@code bases} know
 */
public record Holes(
        SortedMap<String, Ranges> lacking,
        Coverage coverage,
        @Nullable PriceBases bases,
        long since) {

    private record Hole(String asof, TimeRange range) {}

    /** All of a query that can be read, for a mode that does not look at the table. */
    public static Holes whole(Query query, long readUntil) {
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        keys(query.symbols()).forEach(symbol -> lacking.put(symbol, readable(query, readUntil)));
        return new Holes(lacking, Coverage.NONE, null, query.range().start());
    }

    /**
     * Makes no request unless the rows are adjusted bars.
     *
     * @param atLeastSince a time of which the price bases must also know
     */
    public static Holes in(Coverage coverage, Query query, long readUntil, long atLeastSince, Lookups alpaca)
            throws InterruptedException {
        long since = Math.min(atLeastSince, query.range().start());
        for (String symbol : query.symbols()) {
            since = Math.min(since, start(coverage.of(symbol).held()));
        }
        PriceBases bases = PriceBases.matterTo(query)
                ? PriceBases.read(
                        alpaca, query, since, earliestAsofs(coverage, query, Lookups.day(since), alpaca.today()))
                : null;

        Ranges wanted = readable(query, readUntil);
        SortedMap<String, Ranges> lacking = new TreeMap<>();
        for (String symbol : keys(query.symbols())) {
            Coverage.Holding holding = coverage.of(symbol);
            boolean stale = bases != null && !holding.held().isEmpty() && !bases.holdFor(symbol, holding);
            lacking.put(symbol, stale ? wanted.plus(holding.held()) : wanted.minus(coverage.complete(symbol)));
        }
        return new Holes(lacking, coverage, bases, since);
    }

    /** Rows that are matched by the ticker alone can be those of any holder since the first of them. */
    private static Map<String, LocalDate> earliestAsofs(
            Coverage coverage, Query query, LocalDate first, LocalDate today) {
        return query.symbols().stream()
                .collect(Collectors.toMap(
                        symbol -> symbol,
                        symbol -> Stream.concat(
                                        query.asof().stream(),
                                        securities(coverage, symbol, query).stream()
                                                .map(HeldSecurity::asof))
                                .map(asof -> Identities.date(asof).orElse(first))
                                .reduce(today, ObjectUtils::min)));
    }

    /** Whose rows a table has under a symbol. */
    static List<HeldSecurity> securities(Coverage coverage, String symbol, Query query) {
        return HeldSecurity.joined(query.asof().stream()
                .flatMap(asof -> coverage.of(symbol).securities().stream().map(security -> security.seenFrom(asof))));
    }

    public boolean isEmpty() {
        return lacking.values().stream().allMatch(Ranges::isEmpty);
    }

    /** The same, with these symbols lacking all that the table holds of them too. */
    public Holes andAllOf(Set<String> symbols) {
        SortedMap<String, Ranges> more = new TreeMap<>(lacking);
        symbols.forEach(symbol -> more.merge(symbol, coverage.of(symbol).held(), Ranges::plus));
        return new Holes(more, coverage, bases, since);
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

    /** One query for each range and {@code asof} that is lacking and not yet planned, with all the symbols that lack it. */
    public List<Query> queries(Query like, Map<String, Ranges> planned) {
        Map<Hole, List<String>> holes = new TreeMap<>(Comparator.comparing(
                        Hole::range, Comparator.comparingLong(TimeRange::start).thenComparingLong(TimeRange::end))
                .thenComparing(Hole::asof));
        lacking.forEach((symbol, ranges) -> byAsof(
                        like, symbol, ranges.minus(planned.getOrDefault(symbol, Ranges.NONE)))
                .forEach((asof, some) -> some.list()
                        .forEach(range -> holes.computeIfAbsent(new Hole(asof, range), first -> new ArrayList<>())
                                .add(symbol))));
        return holes.entrySet().stream()
                .map(hole -> (like.asof().isEmpty() ? like : like.withAsof(hole.getKey().asof))
                        .withRange(hole.getKey().range)
                        .withSymbols(like.symbols().isEmpty() ? List.of() : hole.getValue()))
                .toList();
    }

    /** Whether a slice that was planned earlier still asks for the right securities. */
    boolean agreesWith(Slice slice, Query query) {
        Set<String> asof =
                Set.of(Objects.requireNonNullElse(slice.asof(), query.asof().orElse("")));
        return slice.symbols().stream()
                .allMatch(symbol ->
                        byAsof(query, symbol, Ranges.of(slice.range())).keySet().equals(asof));
    }

    /** Divides ranges by the {@code asof} to fetch them under: the query's, unless they are a held security's. */
    private Map<String, Ranges> byAsof(Query query, String symbol, Ranges ranges) {
        Map<String, Ranges> divided = new HashMap<>();
        Ranges rest = ranges;
        for (HeldSecurity security : securities(coverage, symbol, query)) {
            divided.put(security.asof(), rest.within(security.ranges()));
            rest = rest.minus(security.ranges());
        }
        divided.merge(query.asof().orElse(""), rest, Ranges::plus);
        divided.values().removeIf(Ranges::isEmpty);
        return divided;
    }

    /** What the table was taken to hold of the symbols that matter here. */
    public Map<String, Coverage.Holding> assumed() {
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
