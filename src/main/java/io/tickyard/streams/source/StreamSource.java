package io.tickyard.streams.source;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** Fills a topic. */
public interface StreamSource {
    /**
     * Sends from where the last run left off, until there is no more or the host asks it to stop. An interrupt ends
     * it at once, and loses nothing that the next run would not send.
     */
    void run(RawTopic topic, Host host) throws InterruptedException, IOException;

    /** The stream that a source runs in. */
    interface Host {
        /** What the last run saved. */
        <T> Optional<T> position(Class<T> type);

        /** Returns once the position is durable. */
        void save(Object position);

        /** Says that data can flow. */
        void ready();

        /** Says that no data can flow until the next {@link #ready}. */
        void waiting(String reason);

        /** Waits for this long, or less if the source is to stop; returns whether to carry on. */
        boolean pause(Duration time) throws InterruptedException;

        /** Waits while the flattening is far behind. For a sender that can outrun it, and loses nothing by waiting. */
        void awaitRoom() throws InterruptedException;
    }
}
