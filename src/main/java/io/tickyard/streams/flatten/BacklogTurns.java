package io.tickyard.streams.flatten;

import java.util.concurrent.Semaphore;
import org.springframework.stereotype.Component;

/** Lets streams that are behind run one full batch for each gigabyte of heap. Those that keep up never wait here. */
@Component
public final class BacklogTurns {
    private final Semaphore turns;

    BacklogTurns() {
        this(Runtime.getRuntime().maxMemory());
    }

    BacklogTurns(long heapBytes) {
        this.turns = new Semaphore((int) Math.max(1, heapBytes >> 30), true);
    }

    interface BacklogTurn extends AutoCloseable {
        @Override
        void close();
    }

    BacklogTurn take(BatchPace pace) throws InterruptedException {
        if (!pace.behind()) {
            return () -> {};
        }
        turns.acquire();
        return turns::release;
    }
}
