package io.tickyard.platform.store;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Closeable;
import java.io.IOException;

/** Held while this process owns the job store. Two owners would each resume the same jobs. */
public record StoreLock(Closeable held) implements Closeable {
    static TickyardException inUse(String what) {
        return new TickyardException(
                ErrorCode.WRONG_STATE,
                "Another Tickyard process is already using " + what + ", and holds its lock. Stop that process, or"
                        + " give this one its own tickyard.data-dir and spring.datasource.url.");
    }

    @Override
    public void close() throws IOException {
        held.close();
    }
}
