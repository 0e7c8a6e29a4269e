package io.tickyard.extract.screen;

import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.sorting.KeyColumns;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An adjusted bar as Alpaca once sent it. If it comes with other prices when it is fetched again, their basis has changed.
 *
 * @param asof under which it was fetched
 * @param spacing about how far its symbol's bars lie apart
 * @param seenAt when it came, in milliseconds; 0 if that is not known
 */
public record SeenBar(String symbol, String asof, long time, List<Double> prices, long spacing, long seenAt)
        implements Serializable {

    /** One row of a symbol's stretch of a batch. */
    public static SeenBar of(Batch rows, int row, int from, int to, String asof, long seenAt) {
        KeyColumns keys = new KeyColumns(rows);
        return new SeenBar(
                String.valueOf(keys.symbol(row)),
                asof,
                keys.instant(row),
                new BarPrices(rows).of(row),
                to - from < 2
                        ? TimeRange.DAY
                        : Math.max(TimeRange.MINUTE, (keys.instant(to - 1) - keys.instant(from)) / (to - from - 1)),
                seenAt);
    }

    /** Whether all prices have gone the same way in this row. A correction leaves some, and a forming bar its open. */
    public boolean movedIn(Batch rows, int row) {
        List<Double> now = new BarPrices(rows).of(row);
        double steps = IntStream.range(0, now.size())
                .mapToDouble(i -> Math.signum(now.get(i) - prices.get(i)))
                .sum();
        return Math.abs(steps) == now.size();
    }
}
