package io.tickyard.extract.sync;

import com.google.common.collect.Maps;
import io.tickyard.market.Query;
import java.time.LocalDate;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ObjectUtils;

/**
 * What Alpaca's renames say of some symbols.
 *
 * @param others by symbol, the other tickers of its companies
 * @param firstDay those that a company has taken today. Until tomorrow, they give the past of their earlier holders
 */
public record Names(Map<String, Set<String>> others, Set<String> firstDay) {
    /** Makes no request if the holes have been found with the help of corporate actions. */
    public static Names of(Set<String> symbols, Holes holes, Query query, Lookups alpaca) throws InterruptedException {
        LocalDate first = Lookups.day(holes.since());
        PriceBases bases = holes.bases();
        ActionHistory history = bases == null ? alpaca.renameChains(symbols, first) : bases.history();
        LocalDate today = alpaca.today();
        LocalDate asof = ObjectUtils.min(query.asof().flatMap(Identities::date).orElse(LocalDate.MIN), today);
        return new Names(
                Maps.toMap(
                        symbols,
                        symbol -> history.allNames(symbol, first).stream()
                                .map(ActionHistory.Name::ticker)
                                .filter(ticker -> !ticker.equals(symbol))
                                .collect(Collectors.toSet())),
                symbols.stream()
                        .filter(symbol -> !history.to(new ActionHistory.Name(symbol, today, asof))
                                .isEmpty())
                        .collect(Collectors.toSet()));
    }
}
