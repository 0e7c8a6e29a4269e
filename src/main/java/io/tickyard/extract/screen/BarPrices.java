package io.tickyard.extract.screen;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The four prices of a batch of bars, and what makes a bar impossible. A price that is absent is NaN. */
public final class BarPrices {
    public static final List<String> COLUMNS = List.of("open", "high", "low", "close");

    private final BatchColumn opens;
    private final BatchColumn highs;
    private final BatchColumn lows;
    private final BatchColumn closes;

    public BarPrices(Batch bars) {
        this.opens = bars.column("open");
        this.highs = bars.column("high");
        this.lows = bars.column("low");
        this.closes = bars.column("close");
    }

    public double open(int row) {
        return opens.orNaN(row);
    }

    public double mean(int row) {
        return (opens.orNaN(row) + highs.orNaN(row) + lows.orNaN(row) + closes.orNaN(row)) / 4;
    }

    /** In the order of {@link #COLUMNS}. */
    public List<Double> of(int row) {
        return List.of(opens.orNaN(row), highs.orNaN(row), lows.orNaN(row), closes.orNaN(row));
    }

    public @Nullable String flaw(int row) {
        return flaw(opens.orNaN(row), highs.orNaN(row), lows.orNaN(row), closes.orNaN(row));
    }

    /** Null for a bar that can be. A price that is absent is no flaw. */
    public static @Nullable String flaw(double open, double high, double low, double close) {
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
