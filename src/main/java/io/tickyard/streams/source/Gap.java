package io.tickyard.streams.source;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time for which the socket may have missed events.
 *
 * @param to null while the connection is still down
 * @param messages how many the REST API gave for it, those that the socket had delivered included
 * @param reason why it could not be filled
 * @param retryAt when Alpaca is asked again; null if that cannot help
 */
public record Gap(
        Instant from,
        @Nullable Instant to,
        GapState state,
        String cause,
        long messages,
        @Nullable String reason,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant retryAt) {
    /** Whether the missed events have been fetched. */
    public enum GapState {
        OPEN,
        FILLED,
        UNFILLED
    }

    static Gap opened(Instant from, String cause) {
        return new Gap(from, null, GapState.OPEN, cause, 0, null, null);
    }

    Gap until(Instant end) {
        return new Gap(from, end.isBefore(from) ? from : end, state, cause, messages, reason, retryAt);
    }

    Gap filled(long found) {
        return new Gap(from, to, GapState.FILLED, cause, found, null, null);
    }

    public Gap unfilled(String why) {
        return new Gap(from, to, GapState.UNFILLED, cause, messages, why, null);
    }

    Gap toRetry(GapState meanwhile, String why, Instant at) {
        return new Gap(from, to, meanwhile, cause, messages, why, at);
    }

    /** As it stays once its stream has ended. */
    public Gap abandoned() {
        return state == GapState.FILLED ? this : unfilled(Objects.requireNonNullElse(reason, "the stream ended first"));
    }
}
