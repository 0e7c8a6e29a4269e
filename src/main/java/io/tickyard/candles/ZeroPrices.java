package io.tickyard.candles;

import com.google.common.collect.Maps;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.formats.Batches;
import io.tickyard.uploads.market.MarketFields;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The step after the sort: drops the prices of zero that are no prices. */
final class ZeroPrices implements UnaryOperator<Batch> {
    /** A price below one that is within so many steps of zero can reach it. */
    private static final int NEAR = 5;

    private final CandlePlan plan;
    private final Set<String> farFromZero;
    private final TradeCounts counts;

    /** One symbol's prices other than zero. */
    private static final class Prices {
        private double last = Double.NaN;
        private double least = Double.POSITIVE_INFINITY;
        private double step = Double.POSITIVE_INFINITY;
        private boolean above;
        private boolean below;

        void see(double price) {
            if (price != 0) {
                least = Math.min(least, Math.abs(price));
                step = Double.isNaN(last) || price == last ? step : Math.min(step, Math.abs(price - last));
                above |= price > 0;
                below |= price < 0;
                last = price;
            }
        }

        boolean areFarFromZero() {
            return above != below && !(least < 0.1 && Double.isFinite(step) && least <= NEAR * step * 1.001);
        }
    }

    ZeroPrices(CandlePlan plan, Set<String> farFromZero, TradeCounts counts) {
        this.plan = plan;
        this.farFromZero = farFromZero;
        this.counts = counts;
    }

    /** The symbols whose prices neither cross zero, as a spread's do, nor come within a few steps of it. */
    static Set<String> farFromZero(List<Batches.Source> parts, CandlePlan plan) throws IOException {
        Map<String, Prices> symbols = new HashMap<>();
        for (Batches.Source part : parts) {
            try (Batches rows = part.open()) {
                rows.forEach(batch -> {
                    List<BatchColumn> columns = prices(batch, plan);
                    for (int from = 0, to; from < batch.rows(); from = to) {
                        to = batch.column("symbol").endOfRun(from, batch.rows());
                        Prices prices =
                                symbols.computeIfAbsent(batch.column("symbol").text(from), first -> new Prices());
                        for (BatchColumn column : columns) {
                            IntStream.range(from, to).mapToDouble(column::real).forEach(prices::see);
                        }
                    }
                });
            }
        }
        return Set.copyOf(Maps.filterValues(symbols, Prices::areFarFromZero).keySet());
    }

    private static List<BatchColumn> prices(Batch rows, CandlePlan plan) {
        return (plan.bars() ? MarketFields.PRICES : List.of("price"))
                .stream().map(rows::column).toList();
    }

    /** The rows that have a price of zero. */
    static BitSet zeros(Batch rows, CandlePlan plan) {
        BitSet zeros = new BitSet();
        for (BatchColumn prices : prices(rows, plan)) {
            for (int row = 0; row < prices.rows(); row++) {
                if (prices.real(row) == 0) {
                    zeros.set(row);
                }
            }
        }
        return zeros;
    }

    @Override
    public Batch apply(Batch rows) {
        BatchColumn symbols = rows.column("symbol");
        BitSet dropped = new BitSet();
        if (!farFromZero.isEmpty()) {
            zeros(rows, plan).stream()
                    .filter(row -> farFromZero.contains(symbols.text(row)))
                    .forEach(dropped::set);
            counts.drop(TradeCounts.Drop.ZERO_PRICE, dropped.cardinality());
        }
        if (dropped.isEmpty()) {
            return rows;
        }
        dropped.flip(0, rows.rows());
        return rows.select(dropped);
    }
}
