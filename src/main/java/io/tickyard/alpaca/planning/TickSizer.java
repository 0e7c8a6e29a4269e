package io.tickyard.alpaca.planning;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sizes a query for trades or quotes. Daily bars count each symbol's trades, and minute bars place those of the
 * busiest within the day. Nothing counts quotes, so a first page of a few symbols shows how many go with a trade.
 */
final class TickSizer {
    private static final int MOST_HINT_BARS = 300_000;
    private static final double MOST_MINUTE_PAGES = 64;
    private static final double SHARE_SPENT_ON_MINUTES = 0.02;
    private static final double PAGES_ON_A_BUSY_DAY = 2;
    private static final int SYMBOLS_SAMPLED = 3;
    private static final double QUOTES_A_TRADE = 8;
    private static final double STOCK_TICKS_A_DAY = 10_000;
    private static final double OPTION_TRADES_A_DAY = 50;

    private final Query query;
    private final Probes probes;
    private final long now;
    private final RoughCalendar calendar;

    TickSizer(Query query, Probes probes, long now) {
        this.query = query;
        this.probes = probes;
        this.now = now;
        this.calendar = RoughCalendar.ofTrades(query.dataset().assetClass());
    }

    static QuerySize guess(Query query) {
        AssetClass assetClass = query.dataset().assetClass();
        return QuerySize.steady(
                query,
                RoughCalendar.ofTrades(assetClass),
                assetClass == AssetClass.OPTIONS ? OPTION_TRADES_A_DAY : STOCK_TICKS_A_DAY,
                query.symbols().size());
    }

    QuerySize measure(boolean countRows) throws InterruptedException {
        AssetClass assetClass = query.dataset().assetClass();
        boolean quotes = query.dataset().kind() == RecordKind.QUOTES;
        TradeActivity activity = TradeActivity.measure(query, probes, MOST_HINT_BARS, now);
        if (quotes && assetClass == AssetClass.CRYPTO) {
            // Crypto is quoted all the time, however little it trades.
            activity.trades().replaceAll((symbol, trades) -> trades.mapDays(calendar, any -> 1));
        } else {
            placeWithinDays(activity, quotes ? QUOTES_A_TRADE : 1, countRows);
        }
        if (quotes) {
            scaleToQuotes(activity);
        }
        Map<String, Density> pages = new HashMap<>();
        activity.trades().forEach((symbol, rows) -> pages.put(symbol, rows.times(1.0 / query.pageSize())));
        return QuerySize.of(query, pages, activity.totalIn(query.range()));
    }

    /** Minute bars for the symbols whose days will be cut, as far as they cost little beside the job. */
    private void placeWithinDays(TradeActivity activity, double rowsATrade, boolean countRows)
            throws InterruptedException {
        double pagesATrade = rowsATrade / query.pageSize();
        double affordable =
                Math.min(MOST_MINUTE_PAGES, 1 + SHARE_SPENT_ON_MINUTES * pagesATrade * activity.totalIn(query.range()));
        double costOfOne = BarCeiling.pages(query.asBars(Timeframe.MINUTE)).in(query.range());
        boolean partOfADay = countRows && calendar.daysIn(query.range()) < 5;
        List<String> busy = activity.busiestFirst().stream()
                .filter(symbol -> partOfADay || activity.of(symbol).aDay() * pagesATrade > PAGES_ON_A_BUSY_DAY)
                .limit((long) (affordable / Math.max(costOfOne, 1e-3)))
                .sorted()
                .toList();
        if (busy.isEmpty()) {
            return;
        }
        probes.trades(query.withSymbols(busy), Timeframe.MINUTE).forEach((symbol, minutes) -> {
            // A minute of odd lots alone has no bar, so over whole days the daily count is the truer total.
            Density placed = new Density(calendar, minutes);
            double daily = activity.of(symbol).in(query.range());
            double total = placed.in(query.range());
            activity.trades().put(symbol, coversWholeDays() && total > 0 ? placed.times(daily / total) : placed);
        });
    }

    private boolean coversWholeDays() {
        return isMidnight(query.range().start()) && isMidnight(query.range().end() + 1);
    }

    private boolean isMidnight(long time) {
        return TimeRange.midnight(
                        TimeRange.date(time, query.dataset().zone()),
                        query.dataset().zone())
                == time;
    }

    private void scaleToQuotes(TradeActivity activity) throws InterruptedException {
        Map<String, Double> ratios = new HashMap<>();
        for (String symbol : activity.spread(SYMBOLS_SAMPLED)) {
            Density trades = activity.of(symbol);
            TimeRange range = query.range();
            long middle = Math.min(range.end(), trades.reach(range, trades.in(range) / 2));
            Probes.FirstPage sample = probes.firstPage(
                    query.withSymbols(List.of(symbol)).withRange(new TimeRange(middle, range.end())),
                    RecordKind.QUOTES.largestPage());
            double beside =
                    trades.between(middle, sample.complete() ? range.end() : Math.max(middle, sample.lastTime()));
            if (sample.rows() > 0 && beside > 0) {
                ratios.put(symbol, sample.rows() / beside);
            }
        }
        double typical = Math.exp(
                ratios.values().stream().mapToDouble(Math::log).average().orElse(Math.log(QUOTES_A_TRADE)));
        activity.trades().replaceAll((symbol, trades) -> trades.times(ratios.getOrDefault(symbol, typical)));
    }
}
