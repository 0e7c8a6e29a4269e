package io.tickyard.streams;

import io.tickyard.errors.WarningCode;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.streams.source.StreamSource;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** What a stream's source sees of the stream, for one run. */
final class SourceHost implements StreamSource.Host {
    static final String PART = "source";

    /** More than a full batch, or the flattening would never find itself behind, and would wait for each trigger. */
    private static final long MOST_UNFLATTENED_MESSAGES = 3_000_000;

    private static final Duration LOOK_AGAIN = Duration.ofMillis(20);

    private final StreamJournal journal;
    private final StreamVitals vitals;
    private final CountDownLatch stop;

    /** Starts from the messages received so far, so that it is ahead of them by what waits in the topic. */
    private final AtomicLong sent;

    SourceHost(StreamJournal journal, StreamVitals vitals, CountDownLatch stop) {
        this.journal = journal;
        this.vitals = vitals;
        this.stop = stop;
        this.sent = new AtomicLong(journal.ledger().counts().received());
    }

    AtomicLong sent() {
        return sent;
    }

    @Override
    public <T> Optional<T> position(Class<T> type) {
        return Optional.ofNullable(journal.stream().bookmark()).map(json -> StoredValues.read(json, type));
    }

    @Override
    public void save(Object position) {
        journal.bookmark(position);
    }

    @Override
    public void ready() {
        vitals.clear(PART);
        journal.change(StreamStatus::running);
    }

    @Override
    public void waiting(String reason) {
        vitals.trouble(PART, WarningCode.RECONNECTING, "Connecting to Alpaca again: " + reason + ".");
    }

    @Override
    public boolean pause(Duration time) throws InterruptedException {
        return !stop.await(TimeUnit.NANOSECONDS.convert(time), TimeUnit.NANOSECONDS);
    }

    /** The lag is asked too, or messages that Kafka has deleted unread would be waited for without end. */
    @Override
    public void awaitRoom() throws InterruptedException {
        while (sent.get() - journal.ledger().counts().received() > MOST_UNFLATTENED_MESSAGES && vitals.lag() > 0) {
            if (!pause(LOOK_AGAIN)) {
                return;
            }
        }
    }
}
