package io.tickyard.alpaca;

import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a query that is paged through on its own: some of its symbols over some of its range.
 *
 * @param index its place in the plan, and so in the result
 * @param expectedPages an estimate, which decides speed and progress but never which rows are read
 * @param asof in place of the query's; null for that
 */
public record Slice(
        int index,
        List<String> symbols,
        TimeRange range,
        double expectedPages,
        @Nullable String asof) implements Serializable {
    public Slice {
        symbols = List.copyOf(symbols);
    }

    public Slice(int index, List<String> symbols, TimeRange range, double expectedPages) {
        this(index, symbols, range, expectedPages, null);
    }

    /** A query in one walk, which takes the fewest requests. */
    public static List<Slice> uncut(Query query) {
        return List.of(new Slice(0, query.symbols(), query.range(), 1));
    }

    /** The part of a query that this is. */
    Query of(Query whole) {
        Query part = whole.withSymbols(symbols).withRange(range);
        return asof == null ? part : part.withAsof(asof);
    }
}
