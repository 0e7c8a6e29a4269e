package io.tickyard.extract;

import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Slice;
import io.tickyard.connector.planning.Plan;
import io.tickyard.connector.planning.Planner;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.tables.Coverage;
import io.tickyard.tables.Ranges;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The stored plan of an extraction into a table. It is revised whenever the table or the corporate actions have moved
 * on, and keeps every slice that is still good, so that no finished work is fetched again.
 *
 * @param plannedAt before any of its rows was fetched
 * @param nextSlice above the number of every slice that it has ever had
 * @param bases by symbol, the fingerprint of the corporate actions from {@code basesSince} on
 */
record TablePlan(long readUntil, long plannedAt, Plan plan, int nextSlice, long basesSince, Map<String, String> bases) {
    static TablePlan empty(long readUntil, Instant now) {
        return new TablePlan(readUntil, TimeRange.nanos(now), Plan.EMPTY, 0, Long.MAX_VALUE, Map.of());
    }

    /** Drops the slices of symbols whose price basis has changed, and adds slices for every hole that has none. */
    TablePlan revised(Holes holes, Query query, Planner planner) throws InterruptedException {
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
        slices.removeIf(slice -> slice.symbols().stream().anyMatch(changed::contains));
        Map<String, Ranges> planned = ranges(slices);
        plan.refused().keySet().forEach(symbol -> planned.put(symbol, Ranges.from(Long.MIN_VALUE)));

        List<Plan> plans = new ArrayList<>();
        for (Query hole : holes.queries(query, planned)) {
            plans.add(planner.plan(hole, Integer.MAX_VALUE));
        }
        Plan added = join(plans, nextSlice);
        slices.addAll(added.slices());
        Map<String, String> refused = new TreeMap<>(plan.refused());
        refused.putAll(added.refused());
        return new TablePlan(
                readUntil,
                plannedAt,
                new Plan(slices, refused, plan.rows() + added.rows()),
                nextSlice + added.slices().size(),
                holes.since(),
                fingerprints);
    }

    /** Several plans as one, its slices numbered from {@code firstSlice}. */
    static Plan join(List<Plan> plans, int firstSlice) {
        List<Slice> slices = new ArrayList<>();
        Map<String, String> refused = new TreeMap<>();
        for (Plan part : plans) {
            for (Slice slice : part.slices()) {
                slices.add(
                        new Slice(firstSlice + slices.size(), slice.symbols(), slice.range(), slice.expectedPages()));
            }
            refused.putAll(part.refused());
        }
        return new Plan(slices, refused, plans.stream().mapToLong(Plan::rows).sum());
    }

    /**
     * What the fetched rows vouch for. A range is not complete if it is too recent, or if a record in it was malformed.
     * A symbol that Alpaca refused is left as the table has it.
     */
    Coverage coverage(Fetcher.Fetched fetched, Holes holes, long unsettledFrom) {
        Findings found = fetched.findings();
        Set<String> rejects = Set.copyOf(fetched.rejectFiles());
        Map<String, Ranges> flawed = ranges(plan.slices().stream()
                .filter(slice -> rejects.contains(SliceFile.rejectsName(slice.index())))
                .toList());
        SortedMap<String, Coverage.Holding> symbols = new TreeMap<>();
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
                        new Coverage.Holding(complete, held.minus(complete), !hasRows, holes.basisWith(symbol, held)));
            }
        });
        return new Coverage(symbols);
    }

    private static Map<String, Ranges> ranges(List<Slice> slices) {
        Map<String, List<TimeRange>> pieces = new HashMap<>();
        for (Slice slice : slices) {
            Holes.keys(slice.symbols())
                    .forEach(symbol -> pieces.computeIfAbsent(symbol, first -> new ArrayList<>())
                            .add(slice.range()));
        }
        Map<String, Ranges> ranges = new HashMap<>();
        pieces.forEach((symbol, some) -> ranges.put(symbol, new Ranges(some)));
        return ranges;
    }
}
