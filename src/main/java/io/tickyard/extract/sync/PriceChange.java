package io.tickyard.extract.sync;

import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;

/**
 * A corporate action, as far as it moves prices.
 *
 * @param date the first day of the new prices
 * @param shares what one share becomes in a split or a stock dividend; else NaN
 * @param cash what one share is paid; else NaN
 */
public record PriceChange(String type, LocalDate date, double shares, double cash) {
    /** Asks Alpaca for those of a query's stocks from its start on, under all of their names. */
    public static Function<String, List<PriceChange>> read(Lookups alpaca, Query stocks, Coverage table)
            throws InterruptedException {
        long since = stocks.range().start();
        PriceBases bases = PriceBases.read(
                alpaca,
                stocks.with(Parameter.ADJUSTMENT, "all"),
                since,
                Holes.earliestAsofs(table, stocks, Lookups.day(since), alpaca.today()),
                table);
        return symbol -> bases.actionsOf(symbol, since).map(PriceChange::of).toList();
    }

    private static PriceChange of(Action action) {
        String type = action.type();
        double shares = type.equals("stock_dividend")
                ? 1 + action.number("rate")
                : action.number("new_rate") / action.number("old_rate");
        return new PriceChange(
                type,
                action.date(),
                type.matches("(forward|reverse)_split|stock_dividend") ? shares : Double.NaN,
                type.matches("cash_dividend|.*distribution") ? action.number("rate") : Double.NaN);
    }
}
