package io.tickyard.securities;

import io.tickyard.market.Ranges;
import java.util.Map;
import java.util.TreeMap;

/** Ranges by two names. */
final class RangeTable {
    private final Map<String, Map<String, Ranges>> all = new TreeMap<>();

    Map<String, Map<String, Ranges>> all() {
        return all;
    }

    void add(String one, String other, Ranges times) {
        if (!times.isEmpty()) {
            all.computeIfAbsent(one, first -> new TreeMap<>()).merge(other, times, Ranges::plus);
        }
    }

    Map<String, Ranges> of(String one) {
        return all.getOrDefault(one, Map.of());
    }

    Ranges sum(String one) {
        return of(one).values().stream().reduce(Ranges.NONE, Ranges::plus);
    }
}
