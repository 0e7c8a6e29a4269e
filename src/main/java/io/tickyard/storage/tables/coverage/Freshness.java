package io.tickyard.storage.tables.coverage;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.RowKind;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.iceberg.Table;

/**
 * How current a table is.
 *
 * @param completeUntil up to this instant, no symbol has a hole after its first range
 * @param tradingDaysBehind the trading days that have closed since; for crypto, days in UTC
 * @param symbolsBehind the symbols that lack such a day
 */
public record Freshness(Instant completeUntil, int tradingDaysBehind, int symbolsBehind) {

    /** Empty for a table that has no coverage, or whose rows have no range in time. */
    public static Optional<Freshness> of(Table table, Instant now) {
        return Dataset.ofLabel(RowKind.of(table).dataset())
                .flatMap(dataset -> of(CoverageFiles.reach(table), dataset.assetClass(), now));
    }

    static Optional<Freshness> of(CoverageEnds reach, AssetClass market, Instant now) {
        if (reach.ends().isEmpty()) {
            // Contracts that are all held up to their expiry never fall behind.
            return reach.latest() == Long.MIN_VALUE
                    ? Optional.empty()
                    : Optional.of(new Freshness(TimeRange.instant(reach.latest()), 0, 0));
        }
        LocalDate open = firstOpenDay(now, market);
        int days = 0;
        int symbols = 0;
        for (Map.Entry<Long, Integer> end : reach.ends().entrySet()) {
            LocalDate lacking = firstOpenDay(TimeRange.instant(end.getKey()).plusNanos(1), market);
            if (symbols == 0) {
                days = (int) days(lacking, open, market).count();
            }
            if (days(lacking, open, market).findAny().isEmpty()) {
                break;
            }
            symbols += end.getValue();
        }
        return Optional.of(new Freshness(TimeRange.instant(reach.ends().firstKey()), days, symbols));
    }

    /** The first day that has not closed by then. */
    private static LocalDate firstOpenDay(Instant time, AssetClass market) {
        LocalDate date = LocalDate.ofInstant(time, market.zone());
        boolean closed = market != AssetClass.CRYPTO
                && MarketCalendar.RULES
                        .hours(date)
                        .filter(hours -> TimeRange.nanos(time) > hours.regular().end())
                        .isPresent();
        return date.plusDays(closed ? 1 : 0);
    }

    private static Stream<LocalDate> days(LocalDate from, LocalDate toExclusive, AssetClass market) {
        return Stream.iterate(from, toExclusive::isAfter, day -> day.plusDays(1))
                .filter(day -> market == AssetClass.CRYPTO || MarketCalendar.RULES.isTradingDay(day));
    }
}
