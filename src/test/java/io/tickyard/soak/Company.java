package io.tickyard.soak;

import io.tickyard.market.Aliases;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A company of the model market. */
final class Company {
    /** By the day from which it had each. */
    final NavigableMap<LocalDate, String> tickers = new TreeMap<>();

    final List<LocalDate> dividends = new ArrayList<>();
    LocalDate lastEvent;
    boolean delisted;
    boolean isSplit;

    Company(String ticker, LocalDate listed) {
        tickers.put(listed, ticker);
        lastEvent = listed;
    }

    String ticker() {
        return tickers.lastEntry().getValue();
    }

    String tickerOn(LocalDate day) {
        return tickers.floorEntry(day).getValue();
    }

    /** A day is stored under its own ticker; or under a later one, if it was fetched only after a rename. */
    boolean mayStore(LocalDate day, String ticker) {
        return tickers.tailMap(tickers.floorKey(day)).containsValue(Aliases.ticker(ticker));
    }

    @Override
    public String toString() {
        return tickers.toString();
    }
}
