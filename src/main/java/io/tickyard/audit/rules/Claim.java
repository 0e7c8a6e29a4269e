package io.tickyard.audit.rules;

import io.tickyard.market.Ranges;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a table says that it has of a symbol.
 *
 * @param securities by their {@code asof}, whose rows they are
 */
public record Claim(Ranges held, Ranges settled, Map<String, Ranges> securities) implements Serializable {
    public static final Claim NONE = new Claim(Ranges.NONE, Ranges.NONE, Map.of());

    public static Claim of(Coverage.Holding holding) {
        return new Claim(
                holding.held(),
                holding.complete(),
                holding.securities().stream()
                        .collect(Collectors.toMap(HeldSecurity::asof, HeldSecurity::ranges, Ranges::plus)));
    }

    /** That of the security which a day is of, or of the only one. Empty for a day that is nobody's. */
    Optional<String> asofOn(TradingDays.Day day) {
        return securities.keySet().stream()
                .filter(asof -> securities.size() == 1
                        || securities.getOrDefault(asof, Ranges.NONE).touches(day.range()))
                .findFirst();
    }
}
