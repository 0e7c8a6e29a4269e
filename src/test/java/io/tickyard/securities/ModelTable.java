package io.tickyard.securities;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.market.Aliases;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.securities.ModelMarket.Row;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table of daily bars in memory, which fetches and commits what a placement says, as a sync does. */
final class ModelTable {
    static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    final Map<String, NavigableMap<Long, Row>> rows = new TreeMap<>();
    private final ModelMarket market;
    Coverage coverage = Coverage.NONE;

    ModelTable(ModelMarket market) {
        this.market = market;
    }

    static long midnight(long day) {
        return TimeRange.midnight(LocalDate.ofEpochDay(day), NEW_YORK);
    }

    long now() {
        return midnight(market.today) + (market.evening ? 20 : 8) * TradingDays.HOUR;
    }

    boolean lacks(Placement placement) {
        return placement.query().symbols().stream()
                .anyMatch(symbol -> !placement.lacking(symbol, now()).isEmpty());
    }

    /** @param stale whether all that it has of the symbols is fetched again, as adjusted bars are after a split */
    void sync(Placement placement, boolean stale) {
        Set<Row> before = all().collect(Collectors.toSet());
        SortedMap<String, Coverage.Holding> claim = new TreeMap<>();
        Map<String, List<Row>> fetched = new HashMap<>();
        Map<String, SymbolTally> tallies = new HashMap<>();
        for (String symbol : placement.query().symbols()) {
            Ranges lacking = placement
                    .lacking(symbol, now())
                    .plus(stale ? coverage.of(symbol).attributed().minus(placement.repeated(symbol)) : Ranges.NONE);
            List<Row> found = new ArrayList<>();
            placement
                    .byAsof(symbol, lacking)
                    .forEach((asof, times) ->
                            market.rows(Aliases.ticker(symbol), asof, ModelMarket.START, market.today).stream()
                                    .filter(row -> times.contains(midnight(row.day())))
                                    .forEach(found::add));
            fetched.put(symbol, found);
            LongSummaryStatistics days = found.stream().mapToLong(Row::day).summaryStatistics();
            if (!found.isEmpty()) {
                tallies.put(
                        symbol,
                        new SymbolTally(symbol, found.size(), midnight(days.getMin()), midnight(days.getMax())));
            }
            Ranges complete = lacking.minus(Ranges.from(now() - 2 * TimeRange.DAY));
            if (!lacking.isEmpty()) {
                claim.put(
                        symbol,
                        new Coverage.Holding(
                                complete,
                                lacking.minus(complete),
                                found.isEmpty(),
                                null,
                                List.of(),
                                Map.of(),
                                List.of()));
            }
        }
        Coverage committed =
                placement.attribution().complete(placement.attribution().attribute(new Coverage(claim), tallies));
        committed
                .held()
                .forEach(
                        (symbol, replaced) -> under(symbol).keySet().removeIf(day -> replaced.contains(midnight(day))));
        fetched.forEach((symbol, found) -> found.forEach(row -> under(symbol).put(row.day(), row)));
        coverage = coverage.replacedBy(committed);
        assertThat(Sets.difference(before, all().collect(Collectors.toSet())))
                .as("rows that a sync has lost")
                .isEmpty();
    }

    NavigableMap<Long, Row> under(String symbol) {
        return rows.computeIfAbsent(symbol, first -> new TreeMap<>());
    }

    Stream<Row> all() {
        return rows.values().stream().flatMap(days -> days.values().stream());
    }

    List<Row> read(Placement placement, String ticker) {
        return placement.sourcesOf(ticker).entrySet().stream()
                .flatMap(source -> under(source.getKey()).values().stream()
                        .filter(row -> source.getValue().contains(midnight(row.day()))))
                .sorted(Comparator.comparingLong(Row::day))
                .toList();
    }
}
