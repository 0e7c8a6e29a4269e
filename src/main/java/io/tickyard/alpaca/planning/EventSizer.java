package io.tickyard.alpaca.planning;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.util.List;

/** Sizes a query for records that are not series, from what a day usually brings and from a first page. */
final class EventSizer {
    private static final double ACTIONS_A_DAY = 250;
    private static final double ACTIONS_A_SYMBOL_AND_DAY = 0.01;
    private static final double ARTICLES_A_DAY = 300;
    private static final double ARTICLES_A_SYMBOL_AND_DAY = 2;
    private static final double EXPIRIES_A_DAY = 15_000;
    private static final double EXPIRIES_A_SYMBOL_AND_DAY = 30;
    private static final long FIRST_ARTICLE = TimeRange.nanos(Instant.parse("2015-01-01T00:00:00Z"));
    private static final long FIRST_EXPIRY = TimeRange.nanos(Instant.parse("2024-01-01T00:00:00Z"));
    private static final long MOST_EXPIRIES_WITHIN = 90 * TimeRange.DAY;
    private static final RoughCalendar WEEKDAYS = RoughCalendar.ofOpenHours(AssetClass.STOCKS);
    private static final RoughCalendar ALL_HOURS = RoughCalendar.ofOpenHours(AssetClass.CRYPTO);

    private EventSizer() {}

    static QuerySize guess(Query query) {
        return switch (query.dataset()) {
            case CORPORATE_ACTIONS ->
                QuerySize.steady(query, WEEKDAYS, aDay(query, ACTIONS_A_SYMBOL_AND_DAY, ACTIONS_A_DAY), 1);
            case NEWS -> news(query, aDay(query, ARTICLES_A_SYMBOL_AND_DAY, ARTICLES_A_DAY));
            case OPTION_CONTRACTS ->
                steady(
                        query,
                        WEEKDAYS,
                        new TimeRange(FIRST_EXPIRY, TimeRange.nanos(Instant.now()) + MOST_EXPIRIES_WITHIN),
                        aDay(query, EXPIRIES_A_SYMBOL_AND_DAY, EXPIRIES_A_DAY));
            default -> new QuerySize(symbol -> new Density(WEEKDAYS, List.of()), 0);
        };
    }

    private static double aDay(Query query, double ofOneSymbol, double ofAll) {
        return query.symbols().isEmpty()
                ? ofAll
                : Math.min(ofAll, ofOneSymbol * query.symbols().size());
    }

    /** Articles come in order of time, so a first page also shows how thick they lie. */
    static QuerySize measure(Query query, Probes probes) throws InterruptedException {
        Probes.FirstPage first = probes.firstPage(query, query.pageSize());
        QuerySize guess = guess(query);
        Dataset dataset = query.dataset();
        if (first.complete()
                && query.symbols().size() <= dataset.symbolsPerRequest()
                && dataset != Dataset.OPTION_CONTRACTS) {
            return new QuerySize(
                    dataset == Dataset.NEWS ? news(query, 0).pages() : guess.pages(), (double) first.rows());
        }
        long start = Math.max(FIRST_ARTICLE, query.range().start());
        if (dataset == Dataset.NEWS && first.lastTime() > start) {
            // A burst of articles says little of a day.
            double days = ALL_HOURS.daysBetween(start, first.lastTime());
            return news(query, Math.min(first.rows() / days, 4 * ARTICLES_A_DAY));
        }
        return new QuerySize(guess.pages(), Math.max((double) first.rows(), guess.rows()));
    }

    private static QuerySize news(Query query, double aDay) {
        return steady(query, ALL_HOURS, new TimeRange(FIRST_ARTICLE, Long.MAX_VALUE), aDay);
    }

    private static QuerySize steady(Query query, RoughCalendar calendar, TimeRange during, double rowsADay) {
        Density pages = Density.steady(calendar, query.range(), during, rowsADay / query.pageSize());
        return new QuerySize(symbol -> pages, pages.in(query.range()) * query.pageSize());
    }
}
