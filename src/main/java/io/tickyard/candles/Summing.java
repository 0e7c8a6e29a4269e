package io.tickyard.candles;

import com.google.common.collect.AbstractIterator;
import io.tickyard.market.TimeRange;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The first step, on each partition of trades: drops those that do not count, and sums the others into partial
 * candles. Only those are shuffled. When too many are open they are all sent on, so memory is bounded in any order.
 */
final class Summing extends AbstractIterator<InternalRow> {
    /** {@code part} is the minute or day within the candle at {@code start}, or else the same as that. */
    static final StructType PARTIAL_CANDLE =
            StructType.fromDDL("symbol STRING, start BIGINT, part BIGINT, sums BINARY");

    private static final int MOST_OPEN = 60_000;

    private final Iterator<InternalRow> trades;
    private final Recipe recipe;
    private final Grid grid;
    private final Predicate<String> wanted;
    private final Consumer<TradeCounts> report;
    private final TradeCounts counts = new TradeCounts();
    private final Map<UTF8String, Symbol> symbols = new HashMap<>();
    private final Map<Key, Candle> open = new HashMap<>();
    private Iterator<Map.Entry<Key, Candle>> ready = Collections.emptyIterator();

    private record Symbol(UTF8String name, int hash, boolean wanted) {}

    private record Key(Symbol symbol, long start, long part) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && part == key.part && start == key.start && symbol.equals(key.symbol);
        }

        @Override
        public int hashCode() {
            return symbol.hash ^ Long.hashCode(part * 0x9E3779B97F4A7C15L);
        }
    }

    Summing(Iterator<InternalRow> trades, Recipe recipe, ZoneId zone, Consumer<TradeCounts> report) {
        this.trades = trades;
        this.recipe = recipe;
        this.grid = new Grid(zone, recipe.width());
        this.wanted = recipe.symbols().compile();
        this.report = report;
    }

    @Override
    protected @Nullable InternalRow computeNext() {
        while (!ready.hasNext()) {
            if (!trades.hasNext()) {
                report.accept(counts);
                return endOfData();
            }
            open.clear();
            symbols.clear();
            while (open.size() < MOST_OPEN && symbols.size() < MOST_OPEN && trades.hasNext()) {
                take(trades.next());
            }
            ready = open.entrySet().iterator();
        }
        Map.Entry<Key, Candle> next = ready.next();
        Key key = next.getKey();
        return new GenericInternalRow(new Object[] {
            key.symbol.name, key.start, key.part, next.getValue().toBytes()
        });
    }

    private void take(InternalRow trade) {
        Symbol symbol = symbol(trade.getUTF8String(TradeColumns.SYMBOL));
        long time = trade.getLong(TradeColumns.TIME);
        long clock = grid.onTheClock(time);
        long day = Math.floorDiv(clock, TimeRange.DAY);
        UTF8String tape = recipe.allTrades() ? null : text(trade, TradeColumns.TAPE);
        int effect = tape == null
                ? Conditions.EVERYTHING
                : Conditions.effect(
                        text(trade, TradeColumns.CONDITIONS),
                        tape,
                        recipe.width().days() > 0);
        counts.see(time);
        if (!symbol.wanted) {
            counts.drop(TradeCounts.Drop.SYMBOL, 1);
        } else if (!recipe.window().hasDay(day)) {
            counts.drop(TradeCounts.Drop.DATE, 1);
        } else if (!recipe.window().hasTime(Math.floorMod(clock, TimeRange.DAY))) {
            counts.drop(TradeCounts.Drop.TIME_OF_DAY, 1);
        } else if (!recipe.allTrades() && Conditions.isVoid(text(trade, TradeColumns.UPDATE))) {
            counts.drop(TradeCounts.Drop.VOID, 1);
        } else if (effect == Conditions.NOTHING) {
            counts.drop(TradeCounts.Drop.CONDITIONS, 1);
        } else {
            long start = grid.candleOf(time, day);
            UTF8String id = Objects.requireNonNullElse(text(trade, TradeColumns.ID), UTF8String.EMPTY_UTF8);
            open.computeIfAbsent(
                            new Key(symbol, start, tape == null ? start : grid.partOf(time, day)), key -> new Candle())
                    .add(new Print(time, id, trade.getDouble(TradeColumns.PRICE)), size(trade), effect, tape != null);
        }
    }

    private Symbol symbol(UTF8String name) {
        Symbol symbol = symbols.get(name);
        if (symbol == null) {
            symbol = new Symbol(name.copy(), name.hashCode(), wanted.test(name.toString()));
            symbols.put(symbol.name, symbol);
        }
        return symbol;
    }

    private double size(InternalRow trade) {
        if (trade.isNullAt(TradeColumns.SIZE)) {
            counts.seeNoSize();
            return 0;
        }
        double size = trade.getDouble(TradeColumns.SIZE);
        counts.seeSize(size);
        return size;
    }

    private static @Nullable UTF8String text(InternalRow trade, int column) {
        UTF8String text = trade.isNullAt(column) ? null : trade.getUTF8String(column);
        return text == null || text.numBytes() == 0 ? null : text;
    }
}
