package io.tickyard.securities;

import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Alpaca's raw bars, by which securities are told apart. Its rows carry no id, and its corporate actions have gaps. */
interface BarSource {
    /** A ticker under one {@code asof}: all days of the security that had it then, or else those that traded under it. */
    record View(String symbol, String asof) {
        static View on(String symbol, long day) {
            return new View(symbol, EpochDays.text(day));
        }

        static View traded(String symbol) {
            return new View(symbol, Query.TICKER_ALONE);
        }
    }

    /**
     * As much of a bar as tells it from another.
     *
     * @param open which stays the same while the bar forms
     * @param digest of all its figures
     */
    record Bar(long day, double open, long digest, long trades) {
        static final Bar NONE = new Bar(0, 0, 0, 0);

        /** Whether another request can have given this bar. It gets trades until the day after its own. */
        boolean isAlike(@Nullable Bar other, long today) {
            return equals(other) || (other != null && day >= today - 1 && open == other.open && trades != other.trades);
        }
    }

    /**
     * By view and day. It lacks the views that Alpaca refused or sent malformed.
     *
     * @param yearly whether a bar is of a year, which shows any difference in ten rows
     */
    Map<View, NavigableMap<Long, Bar>> read(Map<View, Ranges> days, boolean yearly) throws InterruptedException;
}
