package io.tickyard.platform.web;

import io.tickyard.errors.TickyardException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Picks one page from a list of symbols that does not change, as they are offered in turn. */
public final class Paging {

    private static final int LARGEST_PAGE = 100_000;

    private final String prefix;
    private final long first;
    private final long until;
    private long matches;

    public Paging(String prefix, @Nullable Integer limit, String pageToken) {
        check(limit == null ? 1 : limit, LARGEST_PAGE, pageToken);
        this.prefix = prefix.strip().toUpperCase(Locale.ROOT);
        this.first = pageToken.isEmpty() ? 0 : Long.parseLong(pageToken);
        this.until = limit == null ? Long.MAX_VALUE : first + limit;
    }

    public static void check(int limit, int most, String pageToken) {
        if (limit < 1 || limit > most) {
            throw TickyardException.invalid("limit", limit, "use 1 to " + most);
        }
        if (!pageToken.matches("\\d{0,18}")) {
            throw TickyardException.invalid("pageToken", pageToken, "use the nextPageToken of the page before");
        }
    }

    /** Whether the next symbol of the list is on the page. */
    public boolean takes(String symbol) {
        return symbol.regionMatches(true, 0, prefix, 0, prefix.length()) && matches++ >= first && matches <= until;
    }

    /** Once the whole list has been offered; null on its last page. */
    public @Nullable String nextPageToken() {
        return matches > until ? String.valueOf(until) : null;
    }
}
