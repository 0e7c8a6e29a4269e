package io.tickyard.extract.recount;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.fetch.BasisProbe;
import io.tickyard.extract.screen.BarPrices;
import io.tickyard.extract.screen.SeenBar;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the symbols whose stored adjusted bars are no longer Alpaca's, by fetching one of them again. Alpaca applies some
 * actions that it does not list, so the list alone would leave them on two price bases.
 *
 * @param coverage which says whose the rows are
 * @param replaced by symbol, the ranges that the job has fetched
 */
public record BasisCheck(OpenSnapshot table, Coverage coverage, Query query, Map<String, Ranges> replaced) {
    private static final int SYMBOLS_IN_TURN = 1000;
    private static final int REQUESTS_IN_TURN = 2;
    private static final int WEEKS_TRIED = 8;
    private static final List<String> COLUMNS = Stream.concat(Stream.of("symbol", "time"), BarPrices.COLUMNS.stream())
            .toList();

    /**
     * A symbol's first bar shows any change, even by an action that Alpaca applies late. It is fetched for the idle symbols,
     * and for others in turn. The joining ones make do with their last, since those lie close and share few requests.
     *
     * @param joining the symbols that get rows, none of which has shown that the stored ones are on the same basis
     * @param idle those of which nothing was fetched, and that have to be right all the same
     */
    public Set<String> moved(Set<String> joining, Set<String> idle, AlpacaLookups alpaca)
            throws IOException, InterruptedException {

        BasisProbe probe = new BasisProbe(alpaca.client(), alpaca.stats(), query);

        List<String> comparable = query.symbols().stream()
                .filter(symbol -> !ranges(symbol).isEmpty())
                .toList();
        List<List<String>> turns = Lists.partition(
                comparable.stream().filter(symbol -> !idle.contains(symbol)).toList(), SYMBOLS_IN_TURN);
        List<List<SeenBar>> requests = BasisProbe.inRequests(witnesses(idle, false));
        if (!turns.isEmpty()) {
            List<String> tonight = turns.get(Math.floorMod(alpaca.today().toEpochDay(), turns.size()));
            BasisProbe.inRequests(witnesses(tonight, false)).stream()
                    .limit(REQUESTS_IN_TURN)
                    .forEach(requests::add);
        }
        Map<String, Boolean> moved = probe.ask(requests);
        List<String> untold = comparable.stream()
                .filter(symbol -> joining.contains(symbol) && !moved.containsKey(symbol))
                .toList();
        // Without a word on the basis, new rows cannot be put beside the old.
        untold.forEach(symbol -> moved.put(symbol, true));
        moved.putAll(probe.ask(BasisProbe.inRequests(witnesses(untold, true))));
        return Maps.filterValues(moved, Boolean::booleanValue).keySet();
    }

    /** Where a symbol's bars stay, and are just as Alpaca sent them. */
    private Ranges ranges(String symbol) {
        Coverage.Holding holding = table.coverage().of(symbol);
        return holding.attributed()
                .within(holding.held())
                .minus(replaced.getOrDefault(symbol, Ranges.NONE))
                .minus(holding.doubted(doubt -> true));
    }

    /** The first bar or the last of each security under these symbols, as far as some weeks from all over its ranges show. */
    private Collection<SeenBar> witnesses(Collection<String> symbols, boolean last) throws IOException {
        Map<List<String>, SeenBar> found = new HashMap<>();
        for (int week = 0; week < WEEKS_TRIED; week++) {
            double place = (last ? WEEKS_TRIED - 1.0 - week : week) / (WEEKS_TRIED - 1);
            Map<String, Ranges> wanted = new HashMap<>();
            for (String symbol : symbols) {
                for (HeldSecurity security : coverage.of(symbol).securitiesFor(query)) {
                    Ranges own = ranges(symbol).within(security.ranges());
                    if (!own.isEmpty() && !found.containsKey(List.of(symbol, security.asof()))) {
                        wanted.merge(symbol, weekOf(own, place), Ranges::plus);
                    }
                }
            }
            if (!wanted.isEmpty()) {
                try (Batches bars = new SeriesRead(table.pinned(), Selection.of(wanted), COLUMNS).open()) {
                    bars.forEach(batch -> take(batch, last, found));
                }
            }
        }
        return found.values();
    }

    /** @param place from 0 for the first week to 1 for the last */
    private Ranges weekOf(Ranges ranges, double place) {
        TimeRange span = ranges.span().orElseThrow();
        long length = 7 * TimeRange.DAY + query.timeframe().orElseThrow().minutes() * TimeRange.MINUTE;
        long start = span.start() + (long) (place * Math.max(0, span.end() - span.start() - length));
        return ranges.within(Ranges.of(new TimeRange(start, start + length)));
    }

    private void take(Batch bars, boolean last, Map<List<String>, SeenBar> found) {
        KeyColumns keys = new KeyColumns(bars);
        for (int from = 0, end; from < bars.rows(); from = end) {
            end = keys.endOfSymbol(from, bars.rows());
            String symbol = String.valueOf(keys.symbol(from));
            for (HeldSecurity security : coverage.of(symbol).securitiesFor(query)) {
                IntSummaryStatistics own = IntStream.range(from, end)
                        .filter(row -> security.ranges().contains(keys.instant(row)))
                        .summaryStatistics();
                List<String> key = List.of(symbol, security.asof());
                if (own.getCount() > 0 && (last || !found.containsKey(key))) {
                    found.put(
                            key,
                            SeenBar.of(
                                    bars,
                                    last ? own.getMax() : own.getMin(),
                                    own.getMin(),
                                    own.getMax() + 1,
                                    security.asof(),
                                    0));
                }
            }
        }
    }
}
