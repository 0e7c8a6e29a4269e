package io.tickyard.alpaca;

import java.io.Serializable;

/**
 * How many rows a symbol has, and their earliest and latest time in nanoseconds. Where none has a time, {@code
 * first} is after {@code last}.
 */
public record SymbolTally(String symbol, long rows, long first, long last) implements Serializable {
    public boolean hasTimes() {
        return first <= last;
    }

    SymbolTally plus(SymbolTally other) {
        return new SymbolTally(symbol, rows + other.rows, Math.min(first, other.first), Math.max(last, other.last));
    }
}
