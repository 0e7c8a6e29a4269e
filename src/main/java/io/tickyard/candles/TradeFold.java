package io.tickyard.candles;

import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.series.Fold;
import io.tickyard.storage.series.Grid;
import io.tickyard.storage.sorting.Bounds;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes candles of what {@link TradeFilter} has left, by symbol and time. */
final class TradeFold implements Fold {
    private final CandleShape shape;
    private final TradeCounts counts;
    private final Grid grid;
    private final Every.@Nullable RunningCount every;
    private final boolean unbroken;

    /** Whether a candle is joined from minutes or days, each of which must make a bar by Alpaca's rules. */
    private final boolean inParts;

    private final boolean inMinutes;
    private final TiedTrades ties;
    private final TiedTrades.TradeSink adding = this::add;
    private final Candle part = new Candle();
    private final Candle whole = new Candle();
    private DecimalDigits price = new DecimalDigits();
    private DecimalDigits size = new DecimalDigits();
    private Batch made;
    private byte[] symbol = {};
    private long time;
    private long partUntil = Long.MIN_VALUE;
    private boolean inSession;
    private long start;
    private long end;

    /** @param backwards whether ties come newest first */
    TradeFold(CandlePlan plan, CandleShape shape, boolean backwards, TradeCounts counts) {
        Width width = plan.recipe().width();
        this.shape = shape;
        this.counts = counts;
        this.grid = new Grid(plan.session(), width == null ? Width.DAY : width);
        this.every = plan.recipe().every() == null
                ? null
                : new Every.RunningCount(plan.recipe().every());
        this.unbroken = width == null && plan.session().isAll();
        this.inParts = plan.appliesRules()
                && width != null
                && width.isMultipleOf(Width.MINUTE)
                && !width.equals(plan.hasDailyRules() ? Width.DAY : Width.MINUTE);
        this.inMinutes = inParts && !plan.hasDailyRules();
        this.ties = new TiedTrades(backwards, plan.recipe(), counts);
        this.made = new Batch(shape.columns());
    }

    @Override
    public List<ColumnSpec> columns() {
        return shape.columns();
    }

    @Override
    public void take(Batch trades, Batch into) {
        made = into;
        BatchColumn symbols = trades.column("symbol");
        for (int from = 0, to; from < trades.rows(); from = to) {
            to = symbols.endOfRun(from, trades.rows());
            if (!Arrays.equals(symbol, symbols.binary(from))) {
                finish(into);
                symbol = symbols.binary(from);
            }
            takeOneSymbol(trades, from, to);
        }
    }

    private void takeOneSymbol(Batch trades, int from, int to) {
        long[] times = trades.column("time_ns").numbers();
        BatchColumn prices = trades.column("price");
        BatchColumn sizes = trades.find("size").orElse(null);
        BatchColumn effects = trades.find(TradeFilter.EFFECT).orElse(null);
        BatchColumn ids = trades.find("id").orElse(null);
        BatchColumn longIds = trades.find(TradeFilter.LONG_ID).orElse(null);
        BatchColumn rests = trades.find(TradeFilter.REST).orElse(null);
        for (int row = from; row < to; row++) {
            if (times[row] != time && !ties.isEmpty()) {
                ties.drain(adding);
            }
            time = times[row];
            double amount = sizes == null ? 0 : sizes.real(row);
            int effect = effects == null ? Conditions.EVERYTHING : (int) effects.number(row);
            if (row + 1 < to && times[row + 1] != time && ties.isEmpty()) {
                add(prices.real(row), amount, effect);
            } else {
                ties.add(prices.real(row), amount, effect, id(ids, row), longId(longIds, row), id(rests, row));
            }
        }
    }

    private static long id(@Nullable BatchColumn ids, int row) {
        return ids == null || ids.isNull(row) ? TiedTrades.NO_ID : ids.number(row);
    }

    private static @Nullable String longId(@Nullable BatchColumn ids, int row) {
        return ids == null || ids.isNull(row) ? null : ids.text(row);
    }

    private void add(double tradePrice, double tradeSize, int effect) {
        if (time >= partUntil) {
            turn();
        }
        if (!inSession) {
            counts.drop(TradeCounts.Drop.SESSION, 1);
            return;
        }
        price.read(tradePrice);
        size.read(tradeSize);
        if (every == null) {
            part.add(price, size, effect);
            return;
        }
        start = part.trades() == 0 ? time : start;
        end = time;
        part.add(price, size, effect);
        if ((effect & Conditions.VOLUME) != 0) {
            every.add(price, size);
        }
        if (every.isReached() && makesABar()) {
            endCandle();
        }
    }

    /** Goes on to the part, or the time between sessions, that holds the trade. */
    private void turn() {
        grid.moveTo(time);
        inSession = grid.start() != Grid.OUTSIDE;
        if (every != null || (inSession && grid.start() != start)) {
            endCandle();
            start = grid.start();
        } else if (inParts) {
            endPart();
        }
        partUntil = unbroken ? Long.MAX_VALUE : grid.until();
        if (inMinutes && inSession) {
            partUntil = Math.min(partUntil, time - Math.floorMod(time, TimeRange.MINUTE) + TimeRange.MINUTE);
        }
    }

    private boolean makesABar() {
        return part.makesABar(shape.volume() != CandleShape.Volume.UNKNOWN);
    }

    private void endPart() {
        if (!makesABar()) {
            counts.drop(TradeCounts.Drop.NO_PRICE, part.trades());
        } else if (inParts) {
            whole.add(part);
        } else {
            write(part);
        }
        part.clear();
    }

    private void endCandle() {
        endPart();
        if (whole.trades() > 0) {
            write(whole);
            whole.clear();
        }
        if (every != null) {
            every.clear();
        }
    }

    private void write(Candle candle) {
        made.column(0).addBytes(symbol);
        made.column(1).addLong(Bounds.micros(start));
        candle.write(made, shape);
        if (shape.ends()) {
            made.column(made.width() - 1).addLong(Bounds.micros(end));
        }
        made.endRow();
    }

    @Override
    public void finish(Batch into) {
        made = into;
        ties.drain(adding);
        endCandle();
        partUntil = Long.MIN_VALUE;
        price = new DecimalDigits();
        size = new DecimalDigits();
    }
}
