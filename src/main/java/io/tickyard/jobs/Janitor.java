package io.tickyard.jobs;

import io.tickyard.platform.store.StoreIdentity;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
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

/**
 * Removes expired results, what a crash left in the warehouse, and the expired records of jobs that the service made by
 * itself. It sweeps at start, then every minute. A folder is this store's only if it is named after one of its jobs, or
 * by an id that it has signed; nothing else is touched.
 */
@Component
final class Janitor {
    private static final Logger LOG = LoggerFactory.getLogger(Janitor.class);

    private final Warehouse warehouse;
    private final JobStore store;
    private final JobLedger ledger;
    private final JobRunner runner;
    private final JobSettings settings;
    private final StoreIdentity identity;
    private final Receipts receipts;
    private final Set<String> reserved = ConcurrentHashMap.newKeySet();

    Janitor(
            Warehouse warehouse,
            JobStore store,
            JobLedger ledger,
            JobRunner runner,
            JobSettings settings,
            StoreIdentity identity,
            Receipts receipts) {
        this.receipts = receipts;
        this.identity = identity;
        this.warehouse = warehouse;
        this.store = store;
        this.ledger = ledger;
        this.runner = runner;
        this.settings = settings;
    }

    @Scheduled(fixedDelayString = "${tickyard.jobs.sweep-interval:1m}")
    void sweep() {
        Instant now = ledger.now();
        // A store restored from a backup does not know its later jobs, whose results are kept as long as any.
        Instant abandoned = now.minus(settings.resultTtl());
        try {
            sweep(warehouse.staging(), Set.of(), now, job -> job.state() == JobState.SUCCEEDED || job.hasExpired(now));
            sweep(warehouse.results(), store.unexpired(now), abandoned, job -> job.hasExpired(now));
            for (String id : store.spent(now)) {
                forget(id, now);
            }
            receipts.forgetDeletedJobs();
        } catch (IOException | DataAccessException e) {
            LOG.warn("The sweep of the warehouse stopped early: {}", e.toString());
        }
    }

    private synchronized void forget(String id, Instant now) {
        if (ledger.find(id).filter(job -> job.hasExpired(now)).isPresent() && !runner.isActive(id)) {
            ledger.remove(id);
        }
    }

    /** Removes the files of a job that has expired. */
    synchronized void remove(String id) throws IOException {
        warehouse.staging().folder(id).delete();
        warehouse.results().folder(id).delete();
        LOG.info("Removed the files of job {}", id);
    }

    /** Gives the id for a job that is yet to be stored, and keeps the sweep away from its folder. */
    String spare() {
        String id = identity.newName();
        reserved.add(id);
        return id;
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

    /** @param needed folders that need no closer look */
    private void sweep(Folder area, Set<String> needed, Instant strayBefore, Predicate<Job> isSpent)
            throws IOException {
        for (Folder.Entry entry : area.list()) {
            synchronized (this) {
                // In this order: a reservation ends only after its job has been stored.
                boolean spent = !needed.contains(entry.name())
                        && !reserved.contains(entry.name())
                        && ledger.find(entry.name())
                                .map(isSpent::test)
                                .orElseGet(() -> identity.made(entry.name())
                                        && entry.modified().isBefore(strayBefore));
                if (spent && !runner.isActive(entry.name())) {
                    area.folder(entry.name()).delete();
                    LOG.info("Removed {}, which no job needs any more", area.folder(entry.name()));
                }
            }
        }
    }
}
