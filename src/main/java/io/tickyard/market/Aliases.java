package io.tickyard.market;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;

/**
 * The symbols under which a table keeps a second security on the days that another has its ticker, such as
 * {@code TWTR-202210}. They sort as their tickers do, and no ticker of Alpaca's looks like one.
 */
public final class Aliases {
    private static final Pattern FORM = Pattern.compile("([^-]+)-\\d{6}(-\\d+)?");
    private static final DateTimeFormatter MONTH = DateTimeFormatter.ofPattern("uuuuMM");

    private Aliases() {}

    /** That of a ticker's holder on a day. Those of one month are counted from 1. */
    public static String of(String ticker, LocalDate held, int count) {
        return ticker + "-" + MONTH.format(held) + (count > 1 ? "-" + count : "");
    }

    public static boolean isOne(String symbol) {
        return symbol.indexOf('-') > 0 && FORM.matcher(symbol).matches();
    }

    /** The one to ask Alpaca for. */
    public static String ticker(String symbol) {
        return isOne(symbol) ? symbol.substring(0, symbol.indexOf('-')) : symbol;
    }
}
