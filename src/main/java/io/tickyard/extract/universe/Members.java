package io.tickyard.extract.universe;

import com.google.common.collect.Sets;
import io.tickyard.jobs.Progress;
import io.tickyard.market.Query;
import io.tickyard.securities.WantedSecurities;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A universe as it was when its job started.
 *
 * @param symbols sorted
 * @param inactive the stocks among them whose ticker no active asset has
 * @param setAside entries of Alpaca's list that the data API would refuse
 * @param former what the table holds beside them, whose rows are kept true
 * @param justEnded those of them that traded until the last sync, and may lack their last days. The others get none
 * @param barren underlyings that have no such contract
 * @param refused underlyings that Alpaca does not know
 * @param current today's tickers of the active stocks, whatever the request's {@code asof}
 * @param reused further tickers of which every holder is a member
 * @param untraced delisted stocks that no bar and no listed rename leads to
 */
public record Members(
        List<String> symbols,
        Set<String> inactive,
        Set<String> setAside,
        Set<String> former,
        Set<String> justEnded,
        List<String> barren,
        List<String> refused,
        Set<String> current,
        Set<String> reused,
        Set<String> untraced) {
    public Members {
        symbols = List.copyOf(symbols);
        // A stored list may lack them.
        refused = Objects.requireNonNullElse(refused, List.of());
        current = Objects.requireNonNullElse(current, Set.of());
        reused = Objects.requireNonNullElse(reused, Set.of());
        untraced = Objects.requireNonNullElse(untraced, Set.of());
    }

    public Progress.UniverseSize size() {
        return new Progress.UniverseSize(symbols.size(), setAside.size());
    }

    /** All symbols that the job reads. */
    public List<String> withFormer() {
        return former.isEmpty()
                ? symbols
                : Stream.concat(symbols.stream(), former.stream()).sorted().toList();
    }

    /** Whether no active member has this ticker. */
    public boolean hasEnded(String symbol) {
        return inactive.contains(symbol) || former.contains(symbol);
    }

    /**
     * Whose rows a query for these stocks wants.
     *
     * @param activeOnly whether the universe has no delisted ones
     */
    public WantedSecurities asked(Query query, WantedSecurities.Purpose purpose, boolean activeOnly) {
        boolean byTicker = WantedSecurities.isOfTickers(query);
        return new WantedSecurities(
                query,
                purpose,
                symbols.stream()
                        .filter(symbol -> !byTicker && !inactive.contains(symbol))
                        .toList(),
                new TreeSet<>(Sets.union(byTicker ? Set.copyOf(symbols) : inactive, reused)),
                new WantedSecurities.Universe(
                        current, Sets.difference(former, justEnded), untraced, byTicker || !activeOnly),
                null);
    }
}
