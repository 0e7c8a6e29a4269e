package io.tickyard.streams;

import io.tickyard.errors.Failure;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream's state, and the changes that it allows. A change that does not apply leaves it as it is.
 *
 * @param warnings those that outlast a restart, one for each code
 */
record StreamStatus(
        StreamState state,
        List<Outcome.Warning> warnings,
        @Nullable Failure error,
        @Nullable Instant finishedAt) {

    StreamStatus running() {
        return state == StreamState.STARTING ? new StreamStatus(StreamState.RUNNING, warnings, error, null) : this;
    }

    StreamStatus stopping() {
        return state.hasEnded() ? this : new StreamStatus(StreamState.STOPPING, warnings, error, null);
    }

    /** The first failure stands. The stream stops, and then counts as failed. */
    StreamStatus failing(TickyardException cause) {
        Failure failure = Failure.of(cause);
        return state.hasEnded() || error != null
                ? this
                : new StreamStatus(StreamState.STOPPING, warnings, failure, null);
    }

    StreamStatus ended(Instant now) {
        StreamState end = state == StreamState.STOPPING ? StreamState.STOPPED : StreamState.COMPLETED;
        return state.hasEnded()
                ? this
                : new StreamStatus(error == null ? end : StreamState.FAILED, warnings, error, now);
    }

    StreamStatus warned(WarningCode code, String message) {
        List<Outcome.Warning> all = new ArrayList<>(warnings);
        all.removeIf(warning -> warning.code() == code);
        all.add(new Outcome.Warning(code, message));
        return new StreamStatus(state, List.copyOf(all), error, finishedAt);
    }
}
