package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Slices that cover a query's symbols and range exactly once, in the order of the result.
 *
 * @param refused symbols that Alpaca refused during planning, with its reason; they are in no slice
 * @param rows an estimate
 */
public record FetchPlan(List<Slice> slices, Map<String, String> refused, long rows) {
    public static final FetchPlan EMPTY = new FetchPlan(List.of(), Map.of(), 0);

    /** Several plans as one, its slices numbered from {@code firstSlice}. */
    static FetchPlan join(List<FetchPlan> plans, int firstSlice) {
        List<Slice> slices = new ArrayList<>();
        Map<String, String> refused = new TreeMap<>();
        for (FetchPlan part : plans) {
            for (Slice slice : part.slices) {
                slices.add(new Slice(
                        firstSlice + slices.size(),
                        slice.symbols(),
                        slice.range(),
                        slice.expectedPages(),
                        slice.asof()));
            }
            refused.putAll(part.refused);
        }
        return new FetchPlan(
                slices, refused, plans.stream().mapToLong(FetchPlan::rows).sum());
    }

    /** The same with each slice under this {@code asof}. */
    FetchPlan under(String asof) {
        return new FetchPlan(
                slices.stream()
                        .map(slice ->
                                new Slice(slice.index(), slice.symbols(), slice.range(), slice.expectedPages(), asof))
                        .toList(),
                refused,
                rows);
    }

    /** The expected number of requests. */
    public long requests() {
        return slices.stream().mapToLong(FetchPlan::requests).sum();
    }

    public static long requests(Slice slice) {
        return Math.max(1, (long) Math.ceil(slice.expectedPages()));
    }
}
