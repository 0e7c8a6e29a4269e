package io.tickyard.alpaca;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/**
 * What reading one or more slices turned up, beside the rows themselves.
 *
 * @param tallies by symbol, for those that have rows
 * @param refused the symbols that Alpaca refused, with its reason
 * @param inOrder whether the rows came by symbol, then time
 */
public record FetchSummary(
        long rows, long malformed, Map<String, SymbolTally> tallies, Map<String, String> refused, boolean inOrder)
        implements Serializable {

    public static FetchSummary sum(Collection<FetchSummary> parts) {
        Map<String, SymbolTally> tallies = new TreeMap<>();
        Map<String, String> refused = new TreeMap<>();
        for (FetchSummary part : parts) {
            part.tallies.forEach((symbol, tally) -> tallies.merge(symbol, tally, SymbolTally::plus));
            refused.putAll(part.refused);
        }
        return new FetchSummary(
                parts.stream().mapToLong(FetchSummary::rows).sum(),
                parts.stream().mapToLong(FetchSummary::malformed).sum(),
                tallies,
                refused,
                parts.stream().allMatch(FetchSummary::inOrder));
    }
}
