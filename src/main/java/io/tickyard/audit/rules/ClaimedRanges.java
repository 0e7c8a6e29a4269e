package io.tickyard.audit.rules;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a table says that it has of a symbol.
 *
 * @param securities by their {@code asof}, whose rows they are
 * @param ofAStock other symbols have no securities, and need none
 */
public record ClaimedRanges(Ranges held, Ranges settled, Map<String, Ranges> securities, boolean ofAStock)
        implements Serializable {
    public static final ClaimedRanges NONE = new ClaimedRanges(Ranges.NONE, Ranges.NONE, Map.of(), false);

    public static ClaimedRanges of(Coverage.Holding holding, boolean ofAStock) {
        return new ClaimedRanges(
                holding.held(),
                holding.complete(),
                holding.securities().stream()
                        .collect(Collectors.toMap(HeldSecurity::asof, HeldSecurity::ranges, Ranges::plus)),
                ofAStock && !holding.equals(Coverage.Holding.NOTHING));
    }

    /** That of the security which a day is of; for a day that is nobody's, that of the nearest. */
    Optional<String> asofOn(LocalDate day) {
        return securities.size() < 2
                ? securities.keySet().stream().findFirst()
                : securities.keySet().stream()
                        .min(Comparator.comparingLong((String asof) ->
                                        distance(securities.getOrDefault(asof, Ranges.NONE), noon(day)))
                                .thenComparing(Comparator.naturalOrder()));
    }

    private static long distance(Ranges ranges, long time) {
        return ranges.list().stream()
                .mapToLong(range ->
                        range.contains(time) ? 0 : time < range.start() ? range.start() - time : time - range.end())
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** Whether a day lies outside the ranges of all its securities. Any of them may have had another ticker then. */
    public boolean isNobodys(LocalDate day) {
        return ofAStock && securities.values().stream().noneMatch(ranges -> ranges.contains(noon(day)));
    }

    boolean areOfOneSecurity(LocalDate day, LocalDate other) {
        return isNobodys(day) == isNobodys(other) && asofOn(day).equals(asofOn(other));
    }

    /** Ranges end where a nightly sync did, so a day's ends do not tell whose it is. */
    static long noon(LocalDate day) {
        return MarketCalendar.midnight(day) + 12 * TradingDays.HOUR;
    }
}
