package io.tickyard.alpaca.planning;

import static java.util.stream.Collectors.groupingBy;

import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Sizes a query for bars. Daily and longer bars follow from the calendar. Intraday bars depend on how busy each
 * symbol is, so their daily trade counts are fetched, with one page of minute bars to learn what a count means.
 */
final class BarSizer {
    private static final int MOST_HINT_BARS = 300_000;
    private static final int MOST_HINT_BARS_FOR_LONG_BARS = 10_000;
    private static final int MINUTES_SAMPLED = 8000;
    private static final int MOST_PAGES_SIZED_BY_NEIGHBOURS = 40;
    private static final int FEWEST_DAYS_HELD = 3;

    private final Query query;
    private final Timeframe timeframe;
    private final RoughCalendar openHours;
    private final Probes probes;
    private final Lessons lessons;
    private final long now;

    /** What a page of minute bars has taught, which holds for every query of a job. */
    static final class Lessons {
        private @Nullable BarsByTrades minutes;
        private @Nullable BarsByTrades rows;
    }

    BarSizer(Query query, Probes probes, Lessons lessons, long now) {
        this.lessons = lessons;
        this.query = query;
        this.timeframe = query.timeframe().orElseThrow();
        this.openHours = RoughCalendar.ofOpenHours(query.dataset().assetClass());
        this.probes = probes;
        this.now = now;
    }

    /** Sizes every symbol as this share of the most bars that it can have. */
    static QuerySize ceiling(Query query, double share) {
        Density pages =
                share == 1 ? BarCeiling.pages(query) : BarCeiling.pages(query).times(share);
        Density rows = Density.steady(
                RoughCalendar.ofOpenHours(query.dataset().assetClass()), query.range(), BarCeiling.rowsADay(query));
        return new QuerySize(symbol -> pages, share * query.symbols().size() * rows.in(query.range()));
    }

    QuerySize measure(HeldRows held) throws InterruptedException {
        if (Planner.roughPages(query) <= 1
                && !query.untilExpiry()
                && query.symbols().size() <= query.dataset().assetClass().symbolsPerRequest()) {
            Probes.FirstPage all = probes.firstPage(query, query.pageSize());
            if (all.complete()) {
                return new QuerySize(ceiling(query, 1).pages(), (double) all.rows());
            }
        }
        Optional<QuerySize> known = likeHeld(held);
        if (known.isPresent()) {
            return known.get();
        }
        return timeframe.isIntraday()
                ? intraday(TradeActivity.measure(query, probes, MOST_HINT_BARS, now))
                : listedDays(TradeActivity.measure(query, probes, MOST_HINT_BARS_FOR_LONG_BARS, now));
    }

    /** A few pages of minute bars are taken to be as dense as their neighbours. A wrong guess then costs little time. */
    private Optional<QuerySize> likeHeld(HeldRows held) {
        if (!timeframe.equals(Timeframe.MINUTE) || Planner.roughPages(query) > MOST_PAGES_SIZED_BY_NEIGHBOURS) {
            return Optional.empty();
        }
        Map<String, HeldRows.RowCount> counts = held.near(query);
        Map<String, Density> pages = new HashMap<>();
        for (String symbol : query.symbols()) {
            HeldRows.RowCount count = counts.getOrDefault(symbol, new HeldRows.RowCount(Ranges.NONE, 0));
            double days = count.ranges().list().stream()
                    .mapToDouble(openHours::daysIn)
                    .sum();
            if (days < FEWEST_DAYS_HELD) {
                return Optional.empty();
            }
            pages.put(symbol, Density.steady(openHours, query.range(), count.rows() / days / query.pageSize()));
        }
        return Optional.of(QuerySize.of(
                query,
                pages,
                query.pageSize()
                        * pages.values().stream()
                                .mapToDouble(some -> some.in(query.range()))
                                .sum()));
    }

    /** Long bars exist for every period in which the symbol traded at all. */
    private QuerySize listedDays(TradeActivity activity) {
        double days = activity.trades().values().stream()
                .mapToDouble(trades -> trades.mapDays(openHours, any -> 1).in(query.range()))
                .sum();
        return new QuerySize(ceiling(query, 1).pages(), days * BarCeiling.rowsADay(query));
    }

    private QuerySize intraday(TradeActivity activity) throws InterruptedException {
        BarsByTrades minutes =
                Objects.requireNonNullElseGet(lessons.minutes, () -> new BarsByTrades(openHours.sessionMinutes()));
        BarsByTrades rows =
                Objects.requireNonNullElseGet(lessons.rows, () -> new BarsByTrades(BarCeiling.rowsADay(query)));
        if (lessons.minutes == null && !activity.trades().isEmpty()) {
            learn(activity, minutes, rows);
            lessons.minutes = minutes;
            lessons.rows = rows;
        }
        Map<String, Density> pages = new HashMap<>();
        double total = 0;
        for (Map.Entry<String, Density> symbol : activity.trades().entrySet()) {
            Density trades = symbol.getValue();
            boolean allDay = minutes.barsFor(trades.aDay()) > 0.7 * openHours.sessionMinutes();
            RoughCalendar shape =
                    allDay ? openHours : RoughCalendar.ofTrades(query.dataset().assetClass());
            pages.put(
                    symbol.getKey(),
                    trades.mapDays(shape, n -> BarCeiling.pagesADay(query, rows.barsFor(n), minutes.barsFor(n))));
            total += trades.mapDays(shape, rows::barsFor).in(query.range());
        }
        return QuerySize.of(query, pages, total);
    }

    /** Fetches as many whole symbol-days of minute bars as fit one page. */
    private void learn(TradeActivity activity, BarsByTrades minutes, BarsByTrades rows) throws InterruptedException {
        ZoneId zone = query.dataset().zone();
        int symbolDays = MINUTES_SAMPLED / openHours.sessionMinutes();
        List<String> symbols = activity.spread(symbolDays);
        TimeRange window = window(activity.of(symbols.get(0)), symbolDays / symbols.size());
        Query sample = query.withSymbols(symbols.stream().sorted().toList()).withRange(window);
        long width = timeframe.minutes() * TimeRange.MINUTE;
        probes.trades(sample, Timeframe.MINUTE)
                .forEach((symbol, spans) -> spans.stream()
                        .collect(groupingBy(span -> TimeRange.date(span.start(), zone)))
                        .forEach((day, bars) -> {
                            long midnight = TimeRange.midnight(day, zone);
                            double trades = Math.max(
                                    activity.of(symbol).between(midnight, TimeRange.midnight(day.plusDays(1), zone)),
                                    bars.size());
                            double seen = Math.min(1, openHours.daysBetween(midnight, window.end() + 1));
                            long rowCount = bars.stream()
                                    .map(bar -> bar.start() / width)
                                    .distinct()
                                    .count();
                            minutes.learn(trades, bars.size() / seen);
                            rows.learn(trades, rowCount / seen);
                        }));
    }

    /** Whole days from the middle of a symbol's data. Only the most recent times are held to the query's end. */
    private TimeRange window(Density trades, int days) {
        long start = trades.spans().get((trades.spans().size() - 1) / 2).start();
        LocalDate day = TimeRange.date(start, query.dataset().zone());
        long until = start;
        while (openHours.daysBetween(start, until) < days - 0.5) {
            day = day.plusDays(1);
            until = TimeRange.midnight(day, query.dataset().zone());
        }
        long readable = Math.max(query.range().end(), now - 60 * TimeRange.MINUTE);
        return new TimeRange(start, Math.max(start, Math.min(until - 1, readable)));
    }
}
