package io.tickyard.audit.check;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** Whether the pieces in which Tickyard fetches add up to the whole. */
record RangeTrials(TrialClient alpaca, TrialQueries samples) {
    private static final int PAGES = 3;

    /** Ticks are cut at one's very instant, as a planner may. */
    TrialVerdict cutOnARow(Query query) throws InterruptedException {
        List<TrialClient.JsonRow> whole = alpaca.atLeast(3, query);
        return cut(query, whole, whole.get(whole.size() / 2).time());
    }

    /** A sync's hole can begin within a bar. That bar must come whole with the first half, and not with the second. */
    TrialVerdict cutWithinABar(Query query) throws InterruptedException {
        List<TrialClient.JsonRow> whole = alpaca.atLeast(3, query);
        long width = query.timeframe().orElseThrow().minutes() * TimeRange.MINUTE;
        return cut(query, whole, whole.get(whole.size() / 2).time() + width / 2);
    }

    private TrialVerdict cut(Query query, List<TrialClient.JsonRow> whole, long at) throws InterruptedException {
        TimeRange range = query.range();
        if (at <= range.start() || at > range.end()) {
            return TrialVerdict.broken("A row at " + TimeRange.instant(at) + " came in the middle of " + range);
        }
        List<TrialClient.JsonRow> halves =
                new ArrayList<>(alpaca.rows(query.withRange(new TimeRange(range.start(), at - 1))));
        halves.addAll(alpaca.rows(query.withRange(new TimeRange(at, range.end()))));
        return TrialClient.compare("Two halves, cut at " + TimeRange.instant(at) + ",", whole, halves);
    }

    TrialVerdict inclusiveEnds() throws InterruptedException {
        TrialClient.JsonRow bar = alpaca.atLeast(3, samples.minutes()).get(1);
        return TrialClient.compare(
                "A range of one instant, " + TimeRange.instant(bar.time()) + ",",
                List.of(bar),
                alpaca.rows(samples.minutes().withRange(new TimeRange(bar.time(), bar.time()))));
    }

    /** Two symbols, so that one straddles pages; and trades, so that a page can end among rows of one instant. */
    TrialVerdict paging() throws InterruptedException {
        Query query = samples.trades().withSymbols(List.of(TrialQueries.STOCK, "MSFT"));
        query = query.withRange(
                new TimeRange(query.range().start(), query.range().start() + 20 * TimeRange.SECOND));
        List<TrialClient.JsonRow> whole = alpaca.atLeast(2 * PAGES, query);
        int limit = whole.size() / PAGES + 1;
        List<List<TrialClient.JsonRow>> pages = alpaca.pages(query.withPaging(false, limit), 2 * PAGES);
        List<TrialClient.JsonRow> paged = pages.stream().flatMap(List::stream).toList();
        // Pages may be short, and then the last of them has not been reached.
        boolean unfinished = pages.size() == 2 * PAGES && paged.size() < whole.size();
        return TrialClient.compare(
                pages.size() + " pages of up to " + limit + " trades of two symbols",
                unfinished ? whole.subList(0, paged.size()) : whole,
                paged);
    }

    TrialVerdict dayStamps() throws InterruptedException {
        List<TrialClient.JsonRow> bars = alpaca.atLeast(1, samples.days());
        return bars.stream()
                .filter(bar -> bar.time() != MarketCalendar.midnight(bar.time()))
                .findFirst()
                .map(bar -> TrialVerdict.broken("A daily bar is not stamped at midnight in New York: " + bar))
                .orElseGet(() -> TrialVerdict.holds(
                        bars.size() + " daily bars are stamped at midnight in New York, across a change of clocks"));
    }

    /** If bars were dated by the evening on which their night began, some would fall on a Sunday. */
    TrialVerdict nightStamps() throws InterruptedException {
        List<TrialClient.JsonRow> bars = alpaca.atLeast(5, samples.nights());
        return bars.stream()
                .filter(bar -> bar.time() % TimeRange.DAY != 0
                        || !MarketCalendar.RULES.isTradingDay(TimeRange.date(bar.time(), ZoneOffset.UTC)))
                .findFirst()
                .map(bar -> TrialVerdict.broken(
                        "A daily bar of boats is not stamped at a trading day's midnight in UTC: " + bar))
                .orElseGet(() -> TrialVerdict.holds(
                        bars.size() + " daily bars of boats are stamped at their trading day's midnight in UTC"));
    }
}
