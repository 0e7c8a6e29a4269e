package io.tickyard.alpaca;

import io.tickyard.alpaca.pages.Page;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Aliases;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a slice's page tokens to the end, setting aside the symbols that Alpaca refuses. */
final class SliceWalk {
    private static final int MOST_EMPTY_PAGES_IN_A_ROW = 1000;

    /** So many stock symbols keep a URL under 8 KB, where many proxies draw the line. */
    private static final int SYMBOLS_OF_A_SHORT_URL = 1000;

    private final Query query;
    private final BiFunction<Query, @Nullable String, Page> fetch;
    private final Deque<Query> parts = new ArrayDeque<>();
    private final Set<String> tokensSeen = new HashSet<>();
    private final Map<String, SymbolTally> tallies = new TreeMap<>();
    private final Map<String, String> refused = new TreeMap<>();
    private @Nullable String token;
    private @Nullable SymbolTally latest;
    private int emptyPages;
    private long rows;
    private long malformed;
    private boolean inOrder = true;

    /**
     * Starts a walk.
     *
     * @param query narrowed to the slice
     * @param fetch gets the page of a query that a token leads to, or the first page
     */
    SliceWalk(Query query, BiFunction<Query, @Nullable String, Page> fetch) {
        this.query = query;
        this.fetch = fetch;
        Query asked = query.setAside(refused);
        if (!asked.symbols().isEmpty() || query.symbols().isEmpty()) {
            // Contracts have no value for both statuses. One that expires between the two requests must come in either.
            boolean both = query.dataset() == Dataset.OPTION_CONTRACTS
                    && Parameter.ANY_STATUS.equals(query.parameters().get(Parameter.STATUS));
            (both
                            ? Stream.of(Parameter.ACTIVE, Parameter.INACTIVE)
                                    .map(status -> asked.with(Parameter.STATUS, status))
                            : Stream.of(asked))
                    .forEach(part -> parts.addAll(divide(part, query.dataset().symbolsPerRequest())));
        }
    }

    /** One request cannot tell a ticker's rows from those of its alias. */
    private static List<Query> divide(Query whole, int most) {
        List<String> symbols = whole.symbols();
        List<Query> parts = new ArrayList<>();
        int from = 0;
        for (int to = 1; to < symbols.size(); to++) {
            if (to - from == most || Aliases.ticker(symbols.get(to)).equals(Aliases.ticker(symbols.get(to - 1)))) {
                parts.add(whole.withSymbols(symbols.subList(from, to)));
                from = to;
            }
        }
        parts.add(whole.withSymbols(symbols.subList(from, symbols.size())));
        return parts;
    }

    static boolean isLong(Query part) {
        return part.dataset().sendsSymbols() && part.symbols().size() > SYMBOLS_OF_A_SHORT_URL;
    }

    boolean isDone() {
        return parts.isEmpty();
    }

    /** The next page; empty if every symbol that was left has been refused. */
    Optional<Page> next() {
        while (!isDone()) {
            try {
                Page page = fetch.apply(parts.getFirst(), token);
                advance(page);
                return Optional.of(page);
            } catch (SymbolsRefused refusal) {
                narrow(refusal);
            }
        }
        return Optional.empty();
    }

    FetchSummary findings() {
        return new FetchSummary(rows, malformed, tallies, refused, inOrder);
    }

    /** Drops the symbols at fault or, where Alpaca names none, divides the symbols. */
    private void narrow(SymbolsRefused refusal) {
        Query part = parts.removeFirst();
        List<String> group = part.symbols();
        List<String> culprits = refusal.culpritsAmong(group);
        if (token != null || (culprits.isEmpty() && group.size() < 2)) {
            throw new TickyardException(refusal.code(), refusal.reason());
        }
        if (culprits.isEmpty()) {
            List<Query> shorter = divide(part, Math.min(SYMBOLS_OF_A_SHORT_URL, (group.size() + 1) / 2));
            Collections.reverse(shorter);
            shorter.forEach(parts::addFirst);
            return;
        }
        culprits.forEach(symbol -> refused.put(symbol, refusal.reason()));
        Query rest = part.setAside(refused);
        // Without symbols, a query would mean all.
        if (!rest.symbols().isEmpty()) {
            parts.addFirst(rest);
        }
    }

    private void advance(Page page) {
        token = page.nextToken();
        emptyPages = page.rows().rows() + page.rejects().size() == 0 ? emptyPages + 1 : 0;
        if (token == null) {
            parts.removeFirst();
            tokensSeen.clear();
        } else if (!tokensSeen.add(token)) {
            throw endless("it sent the same page token twice");
        } else if (emptyPages > MOST_EMPTY_PAGES_IN_A_ROW) {
            throw endless("it sent over " + MOST_EMPTY_PAGES_IN_A_ROW + " empty pages in a row");
        }
        rows += page.rows().rows();
        malformed += page.rejects().size();
        inOrder &= page.inOrder();
        for (SymbolTally tally : page.tallies()) {
            inOrder &= latest == null || follows(latest, tally);
            latest = tally;
            tallies.merge(tally.symbol(), tally, SymbolTally::plus);
        }
    }

    private static boolean follows(SymbolTally earlier, SymbolTally later) {
        int bySymbol = later.symbol().compareTo(earlier.symbol());
        return bySymbol > 0 || (bySymbol == 0 && later.first() >= earlier.last());
    }

    private TickyardException endless(String sign) {
        return new TickyardException(
                ErrorCode.ALPACA_BAD_REPLY,
                "Alpaca's paging does not end: " + sign + " for " + query.range() + ". Retry later.");
    }
}
