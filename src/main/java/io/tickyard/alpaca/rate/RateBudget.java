package io.tickyard.alpaca.rate;

import io.tickyard.alpaca.AlpacaSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The queue for one account's {@link RateGate}, shared by every reader in the process. Readers take turns. Within a reader
 * the lowest rank goes first, so that when turns are scarce few slices are open at a time.
 */
public final class RateBudget {
    private static final int HURRIED_REQUESTS = 5;

    /** Another process's reply can shorten a wait, and does not wake anyone here. */
    private static final long LONGEST_SLEEP = TimeUnit.MILLISECONDS.toNanos(250);

    private static final Comparator<Waiter> NEXT_IN_LINE =
            Comparator.<Waiter>comparingLong(waiter -> waiter.share.lastTurn).thenComparingInt(waiter -> waiter.rank);

    private final AccountGate own;
    private final ReentrantLock lock = new ReentrantLock();
    private final List<Waiter> waiters = new ArrayList<>();
    private volatile RateGate gate;

    /** One reader's place among those who take turns. */
    public static final class ReaderShare {
        private long turns;
        private long lastTurn;
    }

    /** Leave to make one request. */
    public record RequestTurn(long request, long startedAt) {}

    /**
     * The budget as it stands.
     *
     * @param spare requests that could go at once
     * @param latency of recent replies; zero before the first
     */
    public record BudgetStatus(long requestsPerMinute, long spare, int inFlight, Duration latency) {}

    private record Waiter(ReaderShare share, int rank, Condition wake) {}

    public RateBudget(AlpacaSettings settings) {
        this.own = new AccountGate(settings);
        this.gate = own;
    }

    /** This process's gate, for lending to other processes. */
    public RateGate gate() {
        return own;
    }

    /** From now on, asks another process's gate in place of this one's. */
    public void relayTo(RateGate other) {
        gate = other;
    }

    /** Hears how every request through this process's gate ends. The listener must be quick. */
    public void onReply(Consumer<RateGate.Ending> listener) {
        own.listen(listener);
    }

    public BudgetStatus status() {
        return own.status();
    }

    /** Waits for a turn, which must be handed back to {@link #finish}. */
    public RequestTurn take(ReaderShare share, int rank) throws InterruptedException {
        Waiter waiter = new Waiter(share, rank, lock.newCondition());
        lock.lockInterruptibly();
        try {
            waiters.add(waiter);
            while (true) {
                if (!Collections.min(waiters, NEXT_IN_LINE).equals(waiter)) {
                    waiter.wake.await();
                    continue;
                }
                RateGate.Pass pass = gate.tryPass(share.turns < HURRIED_REQUESTS);
                if (pass.request() != 0) {
                    share.turns++;
                    share.lastTurn = pass.request();
                    return new RequestTurn(pass.request(), System.nanoTime());
                }
                long unused = waiter.wake.awaitNanos(Math.min(pass.waitNanos(), LONGEST_SLEEP));
            }
        } finally {
            waiters.remove(waiter);
            wakeNext();
            lock.unlock();
        }
    }

    /** Ends a turn, with status 0 where there was no reply. */
    public void finish(RequestTurn turn, int status, RateHeaders headers) {
        gate.finish(new RateGate.Ending(turn.request, status, headers, System.nanoTime() - turn.startedAt));
        lock.lock();
        try {
            wakeNext();
        } finally {
            lock.unlock();
        }
    }

    private void wakeNext() {
        if (!waiters.isEmpty()) {
            Collections.min(waiters, NEXT_IN_LINE).wake.signal();
        }
    }
}
