package io.tickyard.market;

import org.jspecify.annotations.Nullable;

/** What makes a bar impossible. */
public final class BarFlaws {
    private BarFlaws() {}

    /** Null for a bar that can be. A price that is absent, as NaN, is no flaw. */
    public static @Nullable String of(double open, double high, double low, double close) {
        if (open <= 0 || high <= 0 || low <= 0 || close <= 0) {
            return "a price is zero or less";
        } else if (high < low) {
            return "the high is under the low";
        } else if (open > high || open < low) {
            return "the open is outside the high and the low";
        }
        return close > high || close < low ? "the close is outside the high and the low" : null;
    }
}
