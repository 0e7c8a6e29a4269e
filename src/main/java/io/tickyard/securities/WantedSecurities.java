package io.tickyard.securities;

import io.tickyard.market.Aliases;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whose rows a job or a read wants.
 *
 * @param query its symbols are all that the job looks after
 * @param meant the tickers of which it wants the security that had them on the query's {@code asof}
 * @param traded those of which it wants every holder
 * @param universe null for named symbols
 * @param days null for the query's whole range; else by symbol, only these times as the table has them
 */
public record WantedSecurities(
        Query query,
        Purpose purpose,
        Collection<String> meant,
        Collection<String> traded,
        @Nullable Universe universe,
        @Nullable Map<String, Ranges> days) {
    public enum Purpose {
        /** Rows are looked for under any ticker, and nothing else is seen to. */
        READ,
        /** Rows go to files, or to a table as if it had none. */
        WRITE,
        /** A security's days go under the ticker that was named, even if another ticker has them too. */
        SYNC,
        /** Each day of a security is stored once. */
        SYNC_ONCE
    }

    /**
     * What a universe adds.
     *
     * @param current today's tickers of its active members
     * @param resting the tickers of former members that get no more days
     * @param untraced delisted members under whose tickers nothing has ever traded
     * @param whole whether it wants all days of the former holders of {@code meant} tickers, too
     */
    public record Universe(Set<String> current, Set<String> resting, Set<String> untraced, boolean whole) {}

    public static WantedSecurities of(Query query, Purpose purpose) {
        List<String> tickers = query.symbols().stream()
                .filter(symbol -> !Aliases.isOne(symbol))
                .toList();
        return isOfTickers(query)
                ? new WantedSecurities(query, purpose, List.of(), tickers, null, null)
                : new WantedSecurities(query, purpose, tickers, List.of(), null, null);
    }

    /** The same of only these times, by stored symbol. */
    public WantedSecurities only(Map<String, Ranges> times) {
        return new WantedSecurities(query, purpose, List.of(), List.of(), null, times);
    }

    /** Whether its symbols go by the ticker alone. */
    public static boolean isOfTickers(Query query) {
        return query.asof().orElse(Query.TICKER_ALONE).equals(Query.TICKER_ALONE);
    }

    boolean isUntraced(String ticker) {
        return universe != null && universe.untraced.contains(ticker);
    }

    boolean isSync() {
        return purpose == Purpose.SYNC || purpose == Purpose.SYNC_ONCE;
    }

    boolean takesAnyTicker() {
        return purpose != Purpose.SYNC && (purpose != Purpose.WRITE || universe != null);
    }

    /** The day of its {@code asof}. */
    long day(long today) {
        return isOfTickers(query)
                ? today
                : Math.min(today, EpochDays.parse(query.asof().orElseThrow()));
    }
}
