package io.tickyard.extract.screen;

import io.tickyard.market.BarFlaws;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.sorting.KeyColumns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Looks at one slice's rows as they go to its file. It changes none, and keeps a few numbers for each symbol. */
public final class Screen {
    private final Query query;
    private final Periods periods;
    private final boolean bars;
    private final boolean findsGaps;
    private final Map<String, Trail> trails = new HashMap<>();
    private final List<String> examples = new ArrayList<>();
    private long impossible;

    /** The days must be the query's. */
    public Screen(Query query, TradingDays days) {
        RecordKind kind = query.dataset().kind();
        this.query = query;
        this.periods = new Periods(days);
        this.bars = kind == RecordKind.BARS;
        this.findsGaps = periods.showGaps() && (bars || kind == RecordKind.TRADES || kind == RecordKind.QUOTES);
    }

    public void see(Batch rows) {
        if (bars) {
            checkPrices(rows);
        }
        if (findsGaps) {
            KeyColumns keys = new KeyColumns(rows);
            for (int from = 0, to; from < rows.rows(); from = to) {
                to = keys.endOfSymbol(from, rows.rows());
                String symbol = keys.symbol(from);
                if (symbol != null) {
                    follow(trails.computeIfAbsent(symbol, first -> new Trail()), rows, from, to);
                }
            }
        }
    }

    private void checkPrices(Batch rows) {
        BatchColumn open = rows.column("open");
        BatchColumn high = rows.column("high");
        BatchColumn low = rows.column("low");
        BatchColumn close = rows.column("close");
        for (int row = 0; row < rows.rows(); row++) {
            String flaw = BarFlaws.of(open.orNaN(row), high.orNaN(row), low.orNaN(row), close.orNaN(row));
            if (flaw != null && impossible++ < Sightings.MOST_EXAMPLES) {
                KeyColumns keys = new KeyColumns(rows);
                examples.add(keys.symbol(row) + " at " + TimeRange.instant(keys.instant(row)) + ", where " + flaw);
            }
        }
    }

    private void follow(Trail trail, Batch rows, int from, int to) {
        BatchColumn times = rows.column(Column.TIME.name());
        BatchColumn trades = bars ? rows.column("trade_count") : null;
        BatchColumn volumes = bars ? rows.column("volume") : null;
        for (int row = from; row < to; row++) {
            long time = times.number(row) * 1000;
            if (time > trail.periodEnd && !times.isNull(row)) {
                trail.enter(periods.at(time));
            }
            trail.weight +=
                    trades == null || volumes == null ? 1 : Periods.weight(trades.orNaN(row), volumes.orNaN(row));
        }
    }

    /** What it has seen of a slice over this range. Gaps show only in rows that came in order. */
    public Sightings end(TimeRange slice, boolean inOrder) {
        Map<String, List<Sightings.Stretch>> stretches = new HashMap<>();
        trails.forEach((symbol, trail) -> {
            trail.leave(true);
            boolean hasNeighbours = query.rangeOf(symbol)
                    .filter(whole -> !Ranges.of(slice).covers(whole))
                    .isPresent();
            if (inOrder && trail.stretches.size() > (hasNeighbours || trail.fallsShortOf(slice) ? 0 : 1)) {

                stretches.put(symbol, trail.stretches);
            }
        });
        return new Sightings(impossible, examples, stretches);
    }

    /** One symbol's way through the periods. */
    private final class Trail {
        private final List<Sightings.Stretch> stretches = new ArrayList<>();
        private long period;
        private long periodEnd = Long.MIN_VALUE;
        private long weight;

        void enter(long next) {
            leave(false);
            period = next;
            periodEnd = periods.range(next).end();
            weight = 0;
        }

        /** A slice's first and last periods may have more of their weight in another slice. */
        void leave(boolean isLast) {
            if (periodEnd == Long.MIN_VALUE) {
                return;
            }
            Sightings.Stretch latest = stretches.isEmpty() ? null : stretches.get(stretches.size() - 1);
            if (latest == null || mayBeAGapAfter(latest, isLast)) {
                stretches.add(new Sightings.Stretch(period, weight, period, weight));
            } else {
                stretches.set(
                        stretches.size() - 1,
                        new Sightings.Stretch(latest.first(), latest.firstWeight(), period, weight));
            }
        }

        /** Whether it begins late, or ends early, with a busy period. */
        boolean fallsShortOf(TimeRange slice) {
            return !stretches.isEmpty()
                    && ((periods.isBusy(stretches.get(0).firstWeight())
                                    && !periods.gapBefore(stretches.get(0).first(), slice)
                                            .isEmpty())
                            || (periods.isBusy(weight)
                                    && !periods.gapAfter(period, slice).isEmpty()));
        }

        private boolean mayBeAGapAfter(Sightings.Stretch latest, boolean isLast) {
            return period > latest.last() + 1
                    && (periods.isBusy(latest.lastWeight())
                            || latest.last() == stretches.get(0).first())
                    && (periods.isBusy(weight) || isLast)
                    && !periods.gapBetween(latest.last(), period).isEmpty();
        }
    }
}
