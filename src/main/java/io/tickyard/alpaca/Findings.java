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
public record Findings(
        long rows, long malformed, Map<String, SymbolTally> tallies, Map<String, String> refused, boolean inOrder)
        implements Serializable {

    public static Findings sum(Collection<Findings> parts) {
        Map<String, SymbolTally> tallies = new TreeMap<>();
        Map<String, String> refused = new TreeMap<>();
        for (Findings part : parts) {
            part.tallies.forEach((symbol, tally) -> tallies.merge(symbol, tally, SymbolTally::plus));
            refused.putAll(part.refused);
        }
        return new Findings(
                parts.stream().mapToLong(Findings::rows).sum(),
                parts.stream().mapToLong(Findings::malformed).sum(),
                tallies,
                refused,
                parts.stream().allMatch(Findings::inOrder));
    }
}
