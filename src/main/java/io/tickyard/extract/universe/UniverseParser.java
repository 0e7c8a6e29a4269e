package io.tickyard.extract.universe;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Reads a request's {@code universe} as the query for its assets or its contracts. */
public final class UniverseParser {
    private UniverseParser() {}

    /**
     * Fills in every default.
     *
     * @param fields those of a {@link UniverseRequest}
     * @param query what is to be read of its symbols
     */
    public static Query parse(Map<String, String> fields, Query query, Instant now) {
        AssetClass assetClass = query.dataset().assetClass();
        Map<String, String> given = new HashMap<>(fields);
        given.values().removeIf(String::isBlank);
        try {
            if (assetClass != AssetClass.OPTIONS) {
                given.putIfAbsent(Parameter.STATUS.label(), Parameter.ACTIVE);
                return QueryParser.parse(Dataset.of(assetClass, RecordKind.ASSETS), given::get, now);
            }
            given.putIfAbsent(
                    "expirationFrom",
                    TimeRange.date(query.range().start(), assetClass.zone()).toString());
            Query contracts = QueryParser.parse(Dataset.OPTION_CONTRACTS, given::get, now);
            if (contracts.symbols().isEmpty()) {
                throw TickyardException.invalid(
                        "underlyings is missing or empty: give at least one, such as [\"SPY\"]");
            }
            return contracts;
        } catch (TickyardException e) {
            throw new TickyardException(e.code(), "universe." + e.reason());
        }
    }
}
