package io.tickyard.alpaca.live;

import io.tickyard.alpaca.json.Rfc3339;

/**
 * One element of a frame, with just enough read from it to route it.
 *
 * @param type its {@code T}; empty, as is {@code symbol}, where it has none
 * @param time its {@code t} in nanoseconds since the epoch, or {@link #NO_TIME}
 * @param json its text as it was sent; for a frame that is not JSON, the whole frame as a JSON string
 */
public record LiveMessage(String type, String symbol, long time, String json) {
    public static final long NO_TIME = Rfc3339.INVALID;

    /** Whether it is about the connection, not the market. */
    boolean isControl() {
        return type.equals("success") || type.equals("subscription") || type.equals("error");
    }
}
