package io.tickyard.alpaca;

import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.util.List;

/**
 * A part of a query that is paged through on its own: some of its symbols over some of its range.
 *
 * @param index its place in the plan, and so in the result
 * @param expectedPages an estimate, which decides speed and progress but never which rows are read
 */
public record Slice(int index, List<String> symbols, TimeRange range, double expectedPages) implements Serializable {
    public Slice {
        symbols = List.copyOf(symbols);
    }
}
