package io.tickyard.audit.check;

import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;

/** The small queries that trials share. They lie in the past, on days with known data. */
record TrialQueries(TrialClient alpaca) {
    static final String STOCK = "AAPL";

    private static final String COIN = "BTC/USD";
    private static final String CONTRACT = "AAPL240308C00172500";
    private static final String DAY = "2024-03-05";

    Query stockBars(String timeframe, String start, String end) {
        return alpaca.query(Dataset.STOCKS_BARS, "symbols", STOCK, "timeframe", timeframe, "start", start, "end", end);
    }

    Query minutes() {
        return stockBars("1Min", DAY + " 13:00", DAY + " 13:29");
    }

    Query hours() {
        return stockBars("1Hour", DAY, DAY);
    }

    /** They span a change of clocks. */
    Query days() {
        return stockBars("1Day", "2024-03-04", "2024-03-15");
    }

    /** The overnight feed's history is short, so these are recent. */
    Query nights() {
        return stockBars("1Day", "-21d", "-2d").with(Parameter.FEED, "boats");
    }

    Query weeks() {
        return stockBars("1Week", "2024-01-01", "2024-03-31");
    }

    Query months() {
        return stockBars("1Month", "2023-01-01", "2023-12-31");
    }

    /** Three whole minutes. */
    Query trades() {
        return ticks(Dataset.STOCKS_TRADES, STOCK, "13:00", "13:02:59.999999999");
    }

    Query quotes() {
        return ticks(Dataset.STOCKS_QUOTES, STOCK, "13:00", "13:00:10");
    }

    Query cryptoTrades() {
        return ticks(Dataset.CRYPTO_TRADES, COIN, "15:00", "17:00");
    }

    Query optionTrades() {
        return ticks(Dataset.OPTIONS_TRADES, CONTRACT, "11:00", "12:00");
    }

    Query cryptoBars() {
        return alpaca.query(Dataset.CRYPTO_BARS, "symbols", COIN, "timeframe", "1Hour", "start", DAY, "end", DAY);
    }

    Query optionBars() {
        return alpaca.query(Dataset.OPTIONS_BARS, "symbols", CONTRACT, "timeframe", "1Hour", "start", DAY, "end", DAY);
    }

    private Query ticks(Dataset dataset, String symbol, String from, String to) {
        return alpaca.query(dataset, "symbols", symbol, "start", DAY + " " + from, "end", DAY + " " + to);
    }
}
