package io.tickyard.market;

import java.time.LocalDate;

/**
 * What one corporate action does to the bars before its ex-date.
 *
 * @param action its type, as Alpaca names it
 * @param left the part of the price that a dividend leaves; 1 for a split
 * @param oldShares so many become {@code newShares}. They are kept apart, so that a price of 150 split by 10 is just 15
 */
public record Factor(LocalDate exDate, String action, double left, double oldShares, double newShares) {
    public double price() {
        return left * oldShares / newShares;
    }

    public double volume() {
        return newShares / oldShares;
    }

    /** Stock dividends are splits. */
    public boolean isSplit() {
        return left == 1;
    }

    /** The two as one, with this one's date and action. */
    public Factor times(Factor other) {
        return new Factor(exDate, action, left * other.left, oldShares * other.oldShares, newShares * other.newShares);
    }
}
