package io.tickyard.simulator.data;

import java.util.Set;

/** What a request asks of corporate actions, beyond dates. An empty set asks nothing. */
public record ActionFilter(Set<String> typeKeys, Set<String> cusips, Set<String> ids, boolean includesUs) {
    /** A record that names no symbol at all passes any list of symbols, so that malformed ones get served. */
    boolean matches(CorporateAction action, Set<String> symbols) {
        return includesUs
                && (typeKeys.isEmpty() || typeKeys.contains(action.row().key()))
                && (ids.isEmpty() || ids.contains(action.id()))
                && (cusips.isEmpty() || action.cusips().stream().anyMatch(cusips::contains))
                && (symbols.isEmpty()
                        || action.symbols().isEmpty()
                        || action.symbols().stream().anyMatch(symbols::contains));
    }
}
