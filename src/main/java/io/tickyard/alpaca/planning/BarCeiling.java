package io.tickyard.alpaca.planning;

import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Timeframe;

/** The size of one symbol's bars if it traded in every minute of every session. It needs no request. */
final class BarCeiling {
    private static final double WEEKDAYS_OPEN = 252 / 261.0;

    private BarCeiling() {}

    static Density pages(Query bars) {
        RoughCalendar calendar = RoughCalendar.ofOpenHours(bars.dataset().assetClass());
        return Density.steady(calendar, bars.range(), pagesADay(bars, rowsADay(bars), calendar.sessionMinutes()));
    }

    static double rowsADay(Query bars) {
        RoughCalendar calendar = RoughCalendar.ofOpenHours(bars.dataset().assetClass());
        Timeframe timeframe = bars.timeframe().orElseThrow();
        if (timeframe.isIntraday()) {
            return Math.ceil(calendar.sessionMinutes() / (double) timeframe.minutes());
        }
        if (timeframe.equals(Timeframe.DAY)) {
            return calendar.daysAWeek() == 5 ? WEEKDAYS_OPEN : 1;
        }
        return 7.0 * Timeframe.DAY.minutes() / calendar.daysAWeek() / timeframe.minutes();
    }

    /** A page of intraday bars ends after a page's worth of the minutes under them, however few rows that makes. */
    static double pagesADay(Query bars, double rows, double minutes) {
        double byMinutes = bars.timeframe().orElseThrow().isIntraday() ? minutes / RecordKind.BARS.largestPage() : 0;
        return Math.max(rows / bars.pageSize(), byMinutes);
    }
}
