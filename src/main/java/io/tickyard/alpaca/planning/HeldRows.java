package io.tickyard.alpaca.planning;

import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import java.util.Map;

/** What the caller already holds beside a query's range, which can size it without a request. */
public interface HeldRows {
    HeldRows NONE = query -> Map.of();

    /** A symbol has exactly so many rows in these ranges. */
    record RowCount(Ranges ranges, long rows) {}

    /** By symbol, for those of which anything is held. */
    Map<String, RowCount> near(Query query);
}
