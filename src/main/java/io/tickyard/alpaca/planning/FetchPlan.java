package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.Slice;
import java.util.List;
import java.util.Map;

/**
 * Slices that cover a query's symbols and range exactly once, in the order of the result.
 *
 * @param refused symbols that Alpaca refused during planning, with its reason; they are in no slice
 * @param rows an estimate
 */
public record FetchPlan(List<Slice> slices, Map<String, String> refused, long rows) {
    public static final FetchPlan EMPTY = new FetchPlan(List.of(), Map.of(), 0);

    /** The expected number of requests. */
    public long requests() {
        return slices.stream().mapToLong(FetchPlan::requests).sum();
    }

    public static long requests(Slice slice) {
        return Math.max(1, (long) Math.ceil(slice.expectedPages()));
    }
}
