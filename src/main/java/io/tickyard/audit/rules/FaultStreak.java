package io.tickyard.audit.rules;

import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins neighbouring rows that have the same fault into one finding. */
final class FaultStreak {
    private final SymbolAudit series;
    private final Finding.FindingKind kind;
    private final int shortest;

    private TradingDays.@Nullable Day day;
    private String words = "";
    private long first;
    private long last;
    private long lastPlace;
    private long rows;

    /** One of several rows at least may go on from day to day. Any other ends with its day. */
    FaultStreak(SymbolAudit series, Finding.FindingKind kind, int shortest) {
        this.series = series;
        this.kind = kind;
        this.shortest = shortest;
    }

    /**
     * Adds a row that has the fault.
     *
     * @param place counts the symbol's rows
     * @param what is asked only of a streak's first row
     */
    void add(TradingDays.Day itsDay, long time, long place, Supplier<String> what) {
        if (day == null
                || place > lastPlace + 1
                || (shortest == 1 && !day.range().contains(time))) {
            end();
            day = itsDay;
            first = time;
            words = what.get();
        }
        last = time;
        lastPlace = place;
        rows++;
    }

    void end() {
        if (day != null && rows >= shortest) {
            series.report(day.date(), kind, new TimeRange(first, last), words + ofSeveral(rows), false);
        }
        day = null;
        rows = 0;
    }

    /** What follows the words for the first of so many rows. */
    static String ofSeveral(long rows) {
        return rows == 1 ? "" : " (the first of " + rows + " in a row)";
    }
}
