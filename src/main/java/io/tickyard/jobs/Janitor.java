package io.tickyard.jobs;

import io.tickyard.results.Folder;
import io.tickyard.results.Warehouse;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes expired results, and whatever a crash left in the warehouse. It sweeps at start, then every minute. */
@Component
final class Janitor {
    private static final Logger LOG = LoggerFactory.getLogger(Janitor.class);

    private final Warehouse warehouse;
    private final JobLedger ledger;
    private final JobRunner runner;
    private final JobSettings settings;
    private final Set<String> reserved = ConcurrentHashMap.newKeySet();

    Janitor(Warehouse warehouse, JobLedger ledger, JobRunner runner, JobSettings settings) {
        this.warehouse = warehouse;
        this.ledger = ledger;
        this.runner = runner;
        this.settings = settings;
    }

    @Scheduled(fixedDelayString = "${tickyard.jobs.sweep-interval:1m}")
    void sweep() {
        Instant now = ledger.now();
        // A folder of no known job may be another store's, so it too is kept for the full time.
        Instant abandoned = now.minus(settings.resultTtl());
        try {
            sweep(warehouse.staging(), now, job -> job.state() == JobState.SUCCEEDED || job.hasExpired(now));
            sweep(warehouse.results(), abandoned, job -> job.hasExpired(now));
        } catch (IOException | DataAccessException e) {
            LOG.warn("The sweep of the warehouse stopped early: {}", e.toString());
        }
    }

    /** Removes the files of a job that has expired. */
    synchronized void remove(String id) throws IOException {
        warehouse.staging().folder(id).delete();
        warehouse.results().folder(id).delete();
    }

    /** Keeps the sweep away from the folder of a job that is yet to be stored. */
    void spare(String id) {
        reserved.add(id);
    }

    /** Ends {@link #spare}, and removes the folder unless the job has been stored. */
    void release(String id) {
        try {
            if (ledger.find(id).isEmpty()) {
                warehouse.staging().folder(id).delete();
            }
        } catch (IOException | DataAccessException e) {
            LOG.warn("An upload is left for the next sweep: {}", e.toString());
        } finally {
            reserved.remove(id);
        }
    }

    /** Runs a change that may bring an expired job back, while none of its files is being removed. */
    synchronized <T> T between(Supplier<T> change) {
        return change.get();
    }

    private void sweep(Folder area, Instant strayBefore, Predicate<Job> isSpent) throws IOException {
        for (Folder.Entry entry : area.list()) {
            synchronized (this) {
                // In this order: a reservation ends only after its job has been stored.
                boolean spent = !reserved.contains(entry.name())
                        && ledger.find(entry.name())
                                .map(isSpent::test)
                                .orElseGet(() -> entry.modified().isBefore(strayBefore));
                if (spent && !runner.isActive(entry.name())) {
                    area.folder(entry.name()).delete();
                }
            }
        }
    }
}
