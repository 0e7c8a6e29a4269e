package io.tickyard.storage.tables.coverage;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;

/**
 * The security that some of a stock symbol's rows were fetched for. A ticker can pass from one to another, so these rows
 * are only ever fetched again under this {@code asof}.
 *
 * @param asof a day on which it had the ticker, as Alpaca's parameter is spelled; or {@code -}, for the ticker alone
 * @param lastRow about when its latest row is
 * @param guessed whether {@code asof} is only the latest that it can have been, for rows whose coverage does not say
 */
public record HeldSecurity(String asof, Ranges ranges, long lastRow, boolean guessed) {
    /** Makes the guess for rows that have no {@code asof} yet: by default it was the day of their fetch. */
    HeldSecurity fetchedBy(long time) {
        long end = ranges.span().map(TimeRange::end).orElse(time);
        return asof.isEmpty()
                ? new HeldSecurity(
                        TimeRange.date(time, AssetClass.STOCKS.zone()).toString(), ranges, Math.min(end, time), true)
                : this;
    }

    /** Whether its rows go by the ticker alone. */
    @JsonIgnore
    public boolean isOfTheTicker() {
        return asof.equals(Query.TICKER_ALONE);
    }

    HeldSecurity seenFrom(String requested) {
        return guessed ? new HeldSecurity(ObjectUtils.min(asof, requested), ranges, lastRow, false) : this;
    }

    /** These securities, with one entry for each {@code asof}, and none without a range. */
    public static List<HeldSecurity> joined(Stream<HeldSecurity> securities) {
        return List.copyOf(securities
                .filter(security -> !security.ranges.isEmpty())
                .collect(Collectors.toMap(HeldSecurity::asof, security -> security, HeldSecurity::plus, TreeMap::new))
                .values());
    }

    HeldSecurity without(Ranges other) {
        return new HeldSecurity(asof, ranges.minus(other), lastRow, guessed);
    }

    private HeldSecurity plus(HeldSecurity other) {
        return new HeldSecurity(
                asof, ranges.plus(other.ranges), Math.max(lastRow, other.lastRow), guessed && other.guessed);
    }
}
