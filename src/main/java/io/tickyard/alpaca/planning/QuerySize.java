package io.tickyard.alpaca.planning;

import io.tickyard.market.Query;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The expected size of a query: each symbol's pages over time, and the rows in all. */
record QuerySize(Function<String, Density> pages, double rows) {
    /** A symbol without a density is expected to be empty. It is still fetched. */
    static QuerySize of(Query query, Map<String, Density> pages, double rows) {
        Density none = new Density(RoughCalendar.ofOpenHours(query.dataset().assetClass()), List.of());
        return new QuerySize(symbol -> pages.getOrDefault(symbol, none), rows);
    }

    /** The same rows on every trading day, for each of {@code copies} symbols. */
    static QuerySize steady(Query query, RoughCalendar calendar, double rowsADay, int copies) {
        Density pages = Density.steady(calendar, query.range(), rowsADay / query.pageSize());
        return new QuerySize(symbol -> pages, pages.in(query.range()) * query.pageSize() * copies);
    }
}
