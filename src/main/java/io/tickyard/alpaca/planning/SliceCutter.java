package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.Slice;
import io.tickyard.market.Query;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import io.tickyard.market.Timeframe;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Cuts a query into slices of about equal size: small symbols share a slice, and big ones are cut by time. Whatever
 * the densities claim, the slices cover the query exactly once.
 */
final class SliceCutter {
    /** A slice is aimed a little under a whole number of pages, so that a small error costs no further request. */
    private static final double MARGIN = 0.2;

    private final Query query;
    private final Optional<Timeframe> timeframe;
    private final double target;
    private final double most;
    private final List<Slice> slices = new ArrayList<>();
    private final List<String> group = new ArrayList<>();
    private TimeRange groupRange;
    private double groupPages;

    private SliceCutter(Query query, int pagesASlice, int mostPages) {
        this.query = query;
        this.timeframe = query.timeframe();
        this.groupRange = query.range();
        this.target = Math.min(pagesASlice, mostPages) - MARGIN;
        this.most = Math.min(2 * target, mostPages);
    }

    /**
     * Cuts {@code query}.
     *
     * @param pages of each symbol; for events, of the whole query, whatever the argument
     * @param mostPages no slice is planned above this, unless it cannot be cut
     */
    static List<Slice> cut(Query query, Function<String, Density> pages, int pagesASlice, int mostPages) {
        SliceCutter cutter = new SliceCutter(query, pagesASlice, mostPages);
        if (query.dataset().shape() == Shape.SERIES) {
            query.symbols()
                    .forEach(symbol ->
                            query.rangeOf(symbol).ifPresent(range -> cutter.place(symbol, range, pages.apply(symbol))));
            cutter.closeGroup();
        } else {
            cutter.cutByTime(query.symbols(), query.range(), pages.apply(""));
        }
        return List.copyOf(cutter.slices);
    }

    private void place(String symbol, TimeRange range, Density density) {
        double pages = density.in(range);
        if (groupPages + pages > most || isFull(pages) || !range.equals(groupRange)) {
            closeGroup();
            groupRange = range;
        }
        if (pages > most && timeframe.map(Timeframe::hasKnownBoundaries).orElse(true)) {
            cutByTime(List.of(symbol), range, density);
            return;
        }
        group.add(symbol);
        groupPages += pages;
        if (group.size() == query.dataset().assetClass().symbolsPerRequest()) {
            closeGroup();
        }
    }

    /** Close to a whole number of pages is a good place to stop; just over one is the worst. */
    private boolean isFull(double nextPages) {
        return groupPages >= target - 0.5 && groupPages % 1 > 0.5 && groupPages % 1 + nextPages > 1 - MARGIN;
    }

    private void closeGroup() {
        if (!group.isEmpty()) {
            slices.add(new Slice(slices.size(), group, groupRange, groupPages));
            group.clear();
            groupPages = 0;
        }
    }

    private void cutByTime(List<String> symbols, TimeRange range, Density density) {
        List<TimeRange> pieces = new ArrayList<>();
        TimeRange rest = range;
        while (density.in(rest) > target + MARGIN) {
            long cut = boundaryAtOrBefore(density.reach(rest, target));
            if (cut <= rest.start()) {
                cut = boundaryAfter(rest.start());
            }
            if (cut > rest.end()) {
                break;
            }
            // Both ends are inclusive at Alpaca, so neighbours must not share even a nanosecond.
            pieces.add(new TimeRange(rest.start(), cut - 1));
            rest = new TimeRange(cut, rest.end());
        }
        pieces.add(rest);
        for (int i = 0; i < pieces.size(); i++) {
            TimeRange piece = pieces.get(query.descending() ? pieces.size() - 1 - i : i);
            slices.add(new Slice(slices.size(), symbols, piece, density.in(piece)));
        }
    }

    private long boundaryAtOrBefore(long time) {
        return isCutByDays() ? midnight(time, 0) : time - Math.floorMod(time, step());
    }

    private long boundaryAfter(long time) {
        return isCutByDays() ? midnight(time, 1) : boundaryAtOrBefore(time) + step();
    }

    private boolean isCutByDays() {
        return query.dataset().kind().times() == TimeScale.DATES
                || timeframe.map(width -> !width.isIntraday()).orElse(false);
    }

    private long step() {
        return timeframe.map(width -> width.minutes() * TimeRange.MINUTE).orElse(TimeRange.SECOND);
    }

    private long midnight(long time, int daysLater) {
        return TimeRange.midnight(TimeRange.date(time, query.zone()).plusDays(daysLater), query.zone());
    }
}
