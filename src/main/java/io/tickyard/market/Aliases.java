package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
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

    /** Fails if one is among symbols that Alpaca is to be asked for. */
    public static void refuse(List<String> symbols) {
        symbols.stream().filter(Aliases::isOne).findFirst().ifPresent(alias -> {
            throw TickyardException.invalid(
                    "symbols",
                    alias,
                    "only a table has that alias; ask for " + ticker(alias)
                            + ", with an asof on which the security had it");
        });
    }
}
