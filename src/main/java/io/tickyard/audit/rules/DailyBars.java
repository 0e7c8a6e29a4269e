package io.tickyard.audit.rules;

import com.google.common.collect.Iterables;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.engine.ClusterBudget;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Fetches the daily bars that sessions are held against.
 *
 * @param like has their feed, adjustment and currency
 */
public record DailyBars(AlpacaSettings settings, Query like) implements Serializable {

    /** A day's bar is stamped within this time of its range's start. To ask no further keeps clear of a free plan's delay. */
    private static final long STAMPED_WITHIN = 7 * TradingDays.HOUR;

    /** Each figure is NaN where the bar lacks it. */
    record DailyBar(double close, double volume, double trades) {}

    /** Days of a symbol as one security had it, by their numbers. The {@code asof} is empty for the query's own. */
    record Need(String symbol, String asof, long first, long last) {}

    /** By day, for each need that Alpaca has answered in full. */
    Map<Need, Map<Long, DailyBar>> fetch(List<Need> needs, FetchStats stats) throws InterruptedException {
        AlpacaClient client = ClusterBudget.client(settings);
        TradingDays days = TradingDays.of(like);
        Map<Need, Map<Long, DailyBar>> found = new HashMap<>();
        for (List<Need> alike :
                needs.stream().collect(Collectors.groupingBy(Need::asof)).values()) {
            Map<String, Map<Long, DailyBar>> bySymbol = new TreeMap<>();
            alike.forEach(need -> bySymbol.put(need.symbol, new HashMap<>()));
            long first = alike.stream().mapToLong(Need::first).min().orElseThrow();
            long last = alike.stream().mapToLong(Need::last).max().orElseThrow();
            TimeRange range = new TimeRange(
                    days.day(first).range().start(), days.day(last).range().start() + STAMPED_WITHIN);
            String asof = alike.get(0).asof;
            int symbolsAPage = (int) Math.max(1, like.pageSize() / (last - first + 1));
            List<Slice> slices = new ArrayList<>();
            for (List<String> symbols : Iterables.partition(bySymbol.keySet(), symbolsAPage)) {
                slices.add(new Slice(slices.size(), symbols, range, 1, asof.isEmpty() ? null : asof));
            }
            Set<String> flawed = SliceReader.forEachRow(client, like, slices, stats, (rows, row) -> {
                long time = rows.column("time").number(row) * 1000;
                // Crypto's days once began at other hours, and then held other minutes.
                if (days.market() != AssetClass.CRYPTO || time % TimeRange.DAY == 0) {
                    bySymbol.computeIfAbsent(rows.column("symbol").text(row), other -> new HashMap<>())
                            .put(
                                    days.at(time).number(),
                                    new DailyBar(
                                            rows.column("close").orNaN(row),
                                            rows.column("volume").orNaN(row),
                                            rows.column("trade_count").orNaN(row)));
                }
            });
            alike.stream()
                    .filter(need -> !flawed.contains(need.symbol))
                    .forEach(need -> found.put(need, bySymbol.getOrDefault(need.symbol, Map.of())));
        }
        return found;
    }
}
