package io.tickyard.candles;

import io.tickyard.market.Dataset;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of candles, and how their figures are given.
 *
 * @param decimals null if nothing is rounded
 * @param ends whether each also has the time of its last trade
 */
record CandleShape(Volume volume, @Nullable Integer decimals, boolean ends) implements Serializable {
    private static final Set<String> PRICES = Set.of("open", "high", "low", "close", "vwap");

    enum Volume {
        WHOLE,
        FRACTIONAL,
        UNKNOWN
    }

    List<ColumnSpec> columns() {
        List<ColumnSpec> columns = new ArrayList<>(
                ColumnSpec.of((volume == Volume.FRACTIONAL ? Dataset.CRYPTO_BARS : Dataset.STOCKS_BARS).columns()));
        if (ends) {
            columns.add(new ColumnSpec("end_time", ValueType.TIMESTAMP));
        }
        return columns;
    }

    double round(double price) {
        return decimals == null ? price : round(DecimalDigits.of(price));
    }

    double round(BigDecimal price) {
        return (decimals == null ? price : price.setScale(decimals, RoundingMode.HALF_UP)).doubleValue();
    }

    Batch round(Batch bars) {
        List<BatchColumn> rounded = ColumnSpec.names(bars.specs()).stream()
                .map(name -> decimals != null && PRICES.contains(name) ? round(bars.column(name)) : bars.column(name))
                .toList();
        return new Batch(bars.specs(), rounded, bars.rows());
    }

    private BatchColumn round(BatchColumn prices) {
        return prices.withDoubles(IntStream.range(0, prices.rows())
                .mapToDouble(prices::real)
                .map(price -> Double.isFinite(price) ? round(price) : price)
                .mapToLong(Double::doubleToLongBits)
                .toArray());
    }
}
