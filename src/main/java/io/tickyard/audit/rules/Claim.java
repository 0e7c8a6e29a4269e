package io.tickyard.audit.rules;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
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
public record Claim(Ranges held, Ranges settled, Map<String, Ranges> securities, boolean ofAStock)
        implements Serializable {
    public static final Claim NONE = new Claim(Ranges.NONE, Ranges.NONE, Map.of(), false);

    public static Claim of(Coverage.Holding holding, boolean ofAStock) {
        return new Claim(
                holding.held(),
                holding.complete(),
                holding.securities().stream()
                        .collect(Collectors.toMap(HeldSecurity::asof, HeldSecurity::ranges, Ranges::plus)),
                ofAStock && !holding.equals(Coverage.Holding.NOTHING));
    }

    /** That of the security which a day is of. For a day that is nobody's, that of the one before it, or else of the first. */
    public Optional<String> asofOn(LocalDate day) {
        Ranges later = Ranges.from(noon(day) + 1);
        return securities.keySet().stream()
                .max(Comparator.comparingLong((String asof) -> securities
                                .getOrDefault(asof, Ranges.NONE)
                                .minus(later)
                                .span()
                                .map(TimeRange::end)
                                .orElse(Long.MIN_VALUE))
                        .thenComparing(Comparator.reverseOrder()));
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
        return TimeRange.midnight(day, AssetClass.STOCKS.zone()) + 12 * TradingDays.HOUR;
    }
}
