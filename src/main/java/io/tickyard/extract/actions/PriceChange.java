package io.tickyard.extract.actions;

import io.tickyard.alpaca.ListedAction;
import io.tickyard.market.Factor;
import java.time.LocalDate;
import java.util.List;

/**
 * A corporate action, as far as it moves prices.
 *
 * @param date the first day of the new prices
 * @param oldShares in a split or a stock dividend with usable terms, so many become {@code newShares}; else both are NaN
 * @param cash what one share is paid; else NaN
 */
public record PriceChange(String type, LocalDate date, double oldShares, double newShares, double cash) {
    static PriceChange of(ListedAction action) {
        String type = action.type();
        double rate = action.number("rate");
        PriceChange termless = new PriceChange(type, action.date(), Double.NaN, Double.NaN, Double.NaN);
        if (termless.is(Factor.Kind.DIVIDEND)) {
            return new PriceChange(type, action.date(), Double.NaN, Double.NaN, rate);
        }
        // Alpaca gives a stock dividend's rate as the multiplier, and its specification as the part that is added.
        boolean inKind = type.equals("stock_dividend") && rate > 0;
        double oldShares = inKind ? 1 : action.number("old_rate");
        double newShares = inKind ? (rate > 1 ? rate : 1 + rate) : action.number("new_rate");
        return termless.is(Factor.Kind.SPLIT) && oldShares > 0 && newShares > 0
                ? new PriceChange(type, action.date(), oldShares, newShares, Double.NaN)
                : termless;
    }

    /** What one share becomes. */
    public double shares() {
        return newShares / oldShares;
    }

    public boolean is(Factor.Kind kind) {
        return Factor.Kind.of(type).filter(kind::equals).isPresent();
    }

    /** Equal for two that may be one action under two ids, even where their types or their spelling of a ratio differ. */
    public List<Object> effect() {
        return List.of(date, Factor.Kind.of(type).map(Factor.Kind::label).orElse(type), (float) shares(), (float) cash);
    }

    public PriceChange on(LocalDate day) {
        return new PriceChange(type, day, oldShares, newShares, cash);
    }
}
