package io.tickyard.alpaca;

import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Running totals of one reader's traffic with Alpaca. Safe to read from any thread. */
public final class FetchStats {
    private final LongAdder requests = new LongAdder();
    private final LongAdder retries = new LongAdder();
    private final LongAdder pages = new LongAdder();
    private final LongAdder bytes = new LongAdder();
    private volatile @Nullable String waiting;

    /** Every request made, whatever came of it. */
    public long requests() {
        return requests.sum();
    }

    /** Requests that repeated an earlier one. */
    public long retries() {
        return retries.sum();
    }

    public long pages() {
        return pages.sum();
    }

    /** The size of those pages on the wire. */
    public long bytes() {
        return bytes.sum();
    }

    /** Why no page is coming, if the reason is at Alpaca's end. */
    public Optional<String> waiting() {
        return Optional.ofNullable(waiting);
    }

    void countRequest(boolean repeated) {
        requests.increment();
        if (repeated) {
            retries.increment();
        }
    }

    void countPage(int size) {
        pages.increment();
        bytes.add(size);
        waiting = null;
    }

    void waitBecause(String reason) {
        waiting = reason;
    }
}
