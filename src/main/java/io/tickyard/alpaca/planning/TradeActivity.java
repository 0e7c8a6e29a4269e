package io.tickyard.alpaca.planning;

import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Each symbol's trades over time, from the trade counts of long bars. A symbol with no bars is absent. */
record TradeActivity(Map<String, Density> trades) {
    /** Measures by day, or by month or year where days would take more than {@code mostBars}. */
    static TradeActivity measure(Query query, Probes probes, int mostBars, long now) throws InterruptedException {
        RoughCalendar calendar = RoughCalendar.ofTrades(query.dataset().assetClass());
        double days = query.symbols().size() * calendar.daysIn(query.range());
        Timeframe timeframe = days <= Math.max(mostBars, 2 * query.symbols().size())
                ? Timeframe.DAY
                : days / 21 <= 30.0 * mostBars ? Timeframe.MONTH : Timeframe.YEAR;
        Map<String, Density> trades = new HashMap<>();
        (timeframe.equals(Timeframe.DAY) ? probes.tradesByDay(query) : probes.trades(query, timeframe))
                .forEach((symbol, spans) -> trades.put(
                        symbol,
                        new Density(
                                calendar,
                                spans.stream().map(span -> soFar(span, now)).toList())));
        return new TradeActivity(trades);
    }

    /** A bar that is still forming holds only the trades until now. */
    private static Density.Portion soFar(Density.Portion span, long now) {
        return span.start() < now && now < span.until() ? new Density.Portion(span.start(), now, span.amount()) : span;
    }

    /** Up to {@code count} symbols, evenly spaced from the busiest to the thinnest. */
    List<String> spread(int count) {
        List<String> ranked = busiestFirst();
        int picks = Math.min(count, ranked.size());
        return IntStream.range(0, picks)
                .mapToObj(i -> ranked.get(i * (ranked.size() - 1) / Math.max(1, picks - 1)))
                .toList();
    }

    List<String> busiestFirst() {
        Map<String, Double> aDay = new HashMap<>();
        trades.forEach((symbol, density) -> aDay.put(symbol, density.aDay()));
        return trades.keySet().stream()
                .sorted(Comparator.<String>comparingDouble(symbol -> -aDay.getOrDefault(symbol, 0.0))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    Density of(String symbol) {
        return Objects.requireNonNull(trades.get(symbol));
    }

    double totalIn(TimeRange range) {
        return trades.values().stream()
                .mapToDouble(density -> density.in(range))
                .sum();
    }
}
