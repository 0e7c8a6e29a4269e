package io.tickyard.extract.sync;

import java.time.LocalDate;

/**
 * A corporate action, as far as it moves prices.
 *
 * @param date the first day of the new prices
 * @param oldShares in a split or a stock dividend, so many become {@code newShares}; else both are NaN
 * @param cash what one share is paid; else NaN
 */
public record PriceChange(String type, LocalDate date, double oldShares, double newShares, double cash) {

    static PriceChange of(Action action) {
        String type = action.type();
        boolean split = type.matches("(forward|reverse)_split");
        boolean inKind = type.equals("stock_dividend");
        return new PriceChange(
                type,
                action.date(),
                split ? action.number("old_rate") : inKind ? 1 : Double.NaN,
                split ? action.number("new_rate") : inKind ? 1 + action.number("rate") : Double.NaN,
                type.matches("cash_dividend|capital_gains_distribution") ? action.number("rate") : Double.NaN);
    }

    /** What one share becomes. */
    public double shares() {
        return newShares / oldShares;
    }

    /** Stock dividends are splits. */
    public boolean isSplit() {
        return type.matches("(forward|reverse)_split|stock_dividend");
    }

    public boolean isDividend() {
        return type.equals("cash_dividend");
    }

    public boolean isSpinOff() {
        return type.equals("spin_off");
    }
}
