package io.tickyard.extract.sync;

import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.HeldRows;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * The stored plan of an extraction. That for a table is revised whenever the table or the corporate actions have moved
 * on, and keeps every slice that is still good, so that no finished work is fetched again.
 *
 * @param plannedAt before any of its rows was fetched
 * @param nextSlice above the number of every slice that it has ever had
 * @param bases by symbol, the fingerprint of the corporate actions from {@code basesSince} on
 * @param ceded as {@link Holes#moved}
 */
public record ExtractPlan(
        long readUntil,
        long plannedAt,
        FetchPlan plan,
        int nextSlice,
        long basesSince,
        Map<String, String> bases,
        Map<String, Map<String, Ranges>> ceded) {

    /** A stored plan may lack either. */
    public ExtractPlan {
        bases = Objects.requireNonNullElse(bases, Map.of());
        ceded = Objects.requireNonNullElse(ceded, Map.of());
    }

    public static ExtractPlan empty(long readUntil, Instant now) {
        return new ExtractPlan(readUntil, TimeRange.nanos(now), FetchPlan.EMPTY, 0, Long.MAX_VALUE, Map.of(), Map.of());
    }

    /**
     * Drops the slices of symbols whose price basis or security has changed, and adds slices for every hole that has none.
     *
     * @param inOrder whether the added slices must follow each other by symbol and time, as those of files do
     */
    public ExtractPlan revised(Holes holes, boolean inOrder, Planner planner, HeldRows held)
            throws InterruptedException {
        Query query = holes.query();
        Set<String> changed = new HashSet<>();
        Map<String, String> fingerprints = new TreeMap<>();
        PriceBases now = holes.bases();
        if (now != null) {
            query.symbols().forEach(symbol -> fingerprints.put(symbol, now.fingerprint(symbol, holes.since())));
            bases.keySet().stream()
                    .filter(symbol -> !now.fingerprint(symbol, basesSince).equals(bases.get(symbol)))
                    .forEach(changed::add);
        }

        List<Slice> slices = new ArrayList<>(plan.slices());
        slices.removeIf(slice -> slice.symbols().stream().anyMatch(changed::contains) || !holes.agreesWith(slice));
        Map<String, Ranges> planned = ranges(slices);
        plan.refused().keySet().forEach(symbol -> planned.put(symbol, Ranges.ALL));

        if (query.untilExpiry()) {
            planned.replaceAll((contract, ranges) -> ranges.plus(Symbols.afterExpiry(contract)));
        }
        FetchPlan added =
                planner.plan(query, inOrder ? holes.inOrder(planned) : holes.queries(planned), held, nextSlice);
        slices.addAll(added.slices());
        Map<String, String> refused = new TreeMap<>(plan.refused());
        refused.putAll(added.refused());
        return new ExtractPlan(
                readUntil,
                plannedAt,
                new FetchPlan(slices, refused, plan.rows() + added.rows()),
                nextSlice + added.slices().size(),
                holes.since(),
                fingerprints,
                holes.moved());
    }

    /**
     * What the fetched rows vouch for. A range is not complete if it is too recent, or if a record in it was malformed.
     * A symbol that Alpaca refused is left as the table has it.
     *
     * @param withRejects the numbers of the slices that had a malformed record
     */
    public Coverage coverage(FetchSummary found, Set<Integer> withRejects, Holes holes, long unsettledFrom) {
        Map<String, Ranges> flawed = ranges(plan.slices().stream()
                .filter(slice -> withRejects.contains(slice.index()))
                .toList());
        SortedMap<String, Coverage.Holding> symbols = new TreeMap<>();
        UnaryOperator<Coverage.Holding> shared = Coverage.sharing();
        ranges(plan.slices()).forEach((symbol, held) -> {
            boolean hasRows = symbol.equals(Coverage.ALL)
                    ? found.rows() > 0
                    : found.tallies().containsKey(symbol);
            boolean refused = found.refused().containsKey(symbol);
            if (hasRows || !refused) {
                Ranges complete = refused
                        ? Ranges.NONE
                        : held.minus(Ranges.from(unsettledFrom)).minus(flawed.getOrDefault(symbol, Ranges.NONE));
                symbols.put(
                        symbol,
                        shared.apply(new Coverage.Holding(
                                complete,
                                held.minus(complete),
                                !hasRows,
                                holes.basisWith(symbol, held),
                                List.of(),
                                Map.of(),
                                List.of())));
            }
        });
        Placement placement = holes.placement();
        return placement == null
                ? new Coverage(symbols)
                : placement.attribution().attribute(new Coverage(symbols), found.tallies());
    }

    /** By symbol, what these slices fetch. */
    public static Map<String, Ranges> ranges(List<Slice> slices) {
        Map<String, Ranges> ranges = new HashMap<>();
        for (Slice slice : slices) {
            Ranges range = Ranges.of(slice.range());
            Holes.keys(slice.symbols()).forEach(symbol -> ranges.merge(symbol, range, Ranges::plus));
        }
        return ranges;
    }
}
