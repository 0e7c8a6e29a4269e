package io.tickyard.market;

/** How records lie in Alpaca's replies, and so how a query for them can be decoded, cut and narrowed. */
public enum Shape {
    /** A list for each symbol, in time order. Symbols must be given, and each can be fetched or left out by itself. */
    SERIES,

    /**
     * Records that name any number of symbols, and are found under any of them, or with none given. They come in no
     * promised order, and a query can be cut by time alone.
     */
    EVENTS
}
