package io.tickyard.extract.screen;

import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The rows that a sync waits for. Alpaca sends some days late, so a busy symbol's recent day without rows is doubted even
 * if no later day has come yet, and is asked for until it is a week old.
 *
 * @param since the earliest time of such a day
 * @param trading tells the symbols that are not known to have stopped
 * @param elsewhere by symbol, the ranges that are under another ticker. Their rows count as a busy day before its own
 */
public record AwaitedDays(long since, Predicate<String> trading, Function<String, Ranges> elsewhere) {
    public static final AwaitedDays NOTHING = new AwaitedDays(Long.MAX_VALUE, symbol -> false, symbol -> Ranges.NONE);
    public static final int DAYS = 7;

    public static long sinceOf(long now) {
        return now - DAYS * TimeRange.DAY;
    }

    public boolean has(String symbol, TimeRange period) {
        return period.end() >= since && trading.test(symbol);
    }
}
