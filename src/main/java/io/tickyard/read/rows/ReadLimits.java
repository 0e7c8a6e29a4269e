package io.tickyard.read.rows;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Closeable;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Keeps reads within the server's threads and the heap. Each holds a thread for as long as its client takes. */
@Component
public final class ReadLimits {
    private static final int MEGABYTES = (int) ((Runtime.getRuntime().maxMemory() / 3) >> 20);
    private static final int MEGABYTES_OF_AN_ENCODER = 2;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final int most;
    private final Semaphore reading;
    private final Semaphore fetching;

    /** Unfair, so that a small read need not wait behind a large one. */
    private final Semaphore heap = new Semaphore(MEGABYTES);

    /** A share of something limited. */
    public record Share(Semaphore of, int amount) implements Closeable {
        @Override
        public void close() {
            of.release(amount);
        }
    }

    ReadLimits(@Value("${tickyard.reads.max-open:64}") int most) {
        if (most < 1) {
            throw TickyardException.invalid("tickyard.reads.max-open", most, "use 1 or more");
        }
        this.most = most;
        this.reading = new Semaphore(most);
        this.fetching = new Semaphore(most);
    }

    public Share toRead() {
        return atOnce(reading, "being answered");
    }

    /** Counted apart, so that a slow Alpaca holds up no read of what is here. */
    public Share toFetch() {
        return atOnce(fetching, "waiting for Alpaca");
    }

    private Share atOnce(Semaphore places, String doing) {
        if (!places.tryAcquire()) {
            throw new TickyardException(
                    ErrorCode.TOO_MANY_READS,
                    most + " reads are already " + doing + " (tickyard.reads.max-open). Try again shortly.");
        }
        return new Share(places, 1);
    }

    /** Waits its turn. */
    public Share ofHeap(long bytes) throws InterruptedException {
        int megabytes = (int) Math.min(MEGABYTES, MEGABYTES_OF_AN_ENCODER + (bytes >> 20));
        if (!heap.tryAcquire(megabytes, PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new TickyardException(
                    ErrorCode.TOO_MANY_READS,
                    "Other large reads still hold the memory that this one needs. Try again, or give the service more heap.");
        }
        return new Share(heap, megabytes);
    }
}
