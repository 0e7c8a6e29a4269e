package io.tickyard.audit;

import io.tickyard.alpaca.FetchStats;
import io.tickyard.jobs.Progress;
import java.util.function.Supplier;

/** Adds up the requests of an audit's readings and of its repair. Each of those is a step. */
final class AuditProgress implements Supplier<Progress> {
    private final Progress earlier;
    private final int steps;
    private final FetchStats lookups = new FetchStats();
    private Supplier<Progress> repair = () -> Progress.NONE;
    private long requests;
    private long retries;
    private int readings;

    AuditProgress(Progress earlier, boolean repairs) {
        this.earlier = earlier;
        this.steps = repairs ? 3 : 1;
    }

    FetchStats lookups() {
        return lookups;
    }

    synchronized void add(long moreRequests, long moreRetries) {
        requests += moreRequests;
        retries += moreRetries;
    }

    synchronized void hasRead() {
        readings++;
    }

    synchronized void follow(Supplier<Progress> refetch) {
        repair = refetch;
    }

    @Override
    public synchronized Progress get() {
        Progress fetching = repair.get();
        return new Progress(
                Math.min(0.99, (readings + fetching.fraction()) / steps),
                0,
                earlier.requests() + requests + lookups.requests() + fetching.requests(),
                earlier.retries() + retries + lookups.retries() + fetching.retries(),
                null,
                lookups.waiting().orElse(fetching.waiting()));
    }
}
