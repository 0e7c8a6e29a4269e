package io.tickyard.extract.universe;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.storage.columns.Batch;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads the unadjusted bars by which a company is recognized under two tickers. Alpaca's rows carry no id of a security.
 *
 * @param query the job's
 */
record RawBars(Lookups alpaca, Query query) {
    private static final List<String> MARKED = List.of("time", "open", "high", "low", "close", "volume", "trade_count");

    /** Old bars have no trade count, so their volume stands in. */
    private static final long SHARES_A_TRADE = 100;

    /** @param mark equal for bars of the same time and values, whatever their symbols */
    record Bar(String symbol, long time, long mark, long trades) {}

    /** Offers the bars in no order. */
    void read(Collection<String> symbols, String asof, Timeframe timeframe, TimeRange range, Consumer<Bar> bars)
            throws InterruptedException {
        if (!symbols.isEmpty()) {
            alpaca.readInParallel(
                    query.asBars(timeframe)
                            .withAsof(asof)
                            .withRange(range)
                            .withSymbols(symbols.stream().distinct().sorted().toList()),
                    (rows, row) -> bars.accept(bar(rows, row)));
        }
    }

    private static Bar bar(Batch rows, int row) {
        Hasher mark = Hashing.murmur3_128().newHasher();
        MARKED.forEach(column -> mark.putLong(rows.column(column).number(row)));
        return new Bar(
                rows.column("symbol").text(row),
                rows.column("time").number(row) * 1000,
                mark.hash().asLong(),
                rows.column("trade_count").isNull(row)
                        ? rows.column("volume").number(row) / SHARES_A_TRADE
                        : rows.column("trade_count").number(row));
    }
}
