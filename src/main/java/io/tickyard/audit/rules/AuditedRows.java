package io.tickyard.audit.rules;

import io.tickyard.market.AssetClass;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TradingDays;
import java.io.Serializable;
import java.util.List;

/**
 * What the audited rows are.
 *
 * @param bars whether they are bars, or else trades
 * @param adjustment as Alpaca spells it; empty if it is not known
 */
public record AuditedRows(boolean bars, TradingDays days, String adjustment) implements Serializable {

    /** The columns that are read, as far as a table has them. */
    public List<String> columns() {
        return bars
                ? List.of("symbol", "time", "open", "high", "low", "close", "volume", "trade_count")
                : List.of("symbol", "time", "price", "size", "conditions", "tape", "update");
    }

    public boolean isOfStocks() {
        return days.market() == AssetClass.STOCKS;
    }

    /** For {@code split}, {@code dividend} or {@code spin-off}. */
    public boolean isAdjustedFor(String kind) {
        return adjustment.contains(kind) || adjustment.contains("all");
    }

    public AuditedRows by(MarketCalendar calendar) {
        return new AuditedRows(bars, days.by(calendar), adjustment);
    }
}
