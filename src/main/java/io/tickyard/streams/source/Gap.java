package io.tickyard.streams.source;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time for which the socket may have missed events.
 *
 * @param to null while the connection is still down
 * @param messages how many the REST API gave for it, those that the socket had delivered included
 * @param reason why it could not be filled
 */
public record Gap(
        Instant from,
        @Nullable Instant to,
        State state,
        String cause,
        long messages,
        @Nullable String reason) {
    /** Whether the missed events have been fetched. */
    @Schema(name = "GapState")
    public enum State {
        OPEN,
        FILLED,
        UNFILLED
    }

    Gap until(Instant end) {
        return new Gap(from, end.isBefore(from) ? from : end, state, cause, messages, reason);
    }

    Gap filled(long found) {
        return new Gap(from, to, State.FILLED, cause, found, null);
    }

    public Gap unfilled(String why) {
        return new Gap(from, to, State.UNFILLED, cause, messages, why);
    }
}
