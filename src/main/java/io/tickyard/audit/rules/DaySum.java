package io.tickyard.audit.rules;

import io.tickyard.extract.screen.Periods;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TradingDays;

/** What one symbol's rows of one day add up to. */
final class DaySum {
    final TradingDays.Day day;
    final long first;
    long last;
    long rows;

    /** NaN if a row lacked its own, as is {@link #trades}. */
    double volume;

    double trades;

    /** About how many trades there were, whatever the rows lack. */
    long weight;

    long regularRows;

    /** Of the prices that passed; NaN if none did. */
    double open = Double.NaN;

    double close = Double.NaN;

    private long longestSilence;
    private long lastRegular;

    DaySum(TradingDays.Day day, long first) {
        this.day = day;
        this.first = first;
        this.lastRegular = day.hours() == null ? first : day.hours().regular().start();
    }

    void add(long time, double itsVolume, double itsTrades) {
        last = time;
        rows++;
        volume += itsVolume;
        trades += itsTrades;
        weight += Periods.weight(itsTrades, itsVolume);
        MarketCalendar.Hours hours = day.hours();
        if (hours != null && hours.regular().contains(time)) {
            regularRows++;
            longestSilence = Math.max(longestSilence, time - lastRegular);
            lastRegular = time;
        }
    }

    void price(double itsOpen, double itsClose) {
        open = Double.isNaN(open) ? itsOpen : open;
        close = itsClose;
    }

    /** The longest time without a row between the bells. */
    long longestSilence() {
        return day.hours() == null
                ? 0
                : Math.max(longestSilence, day.hours().regular().end() - lastRegular);
    }
}
