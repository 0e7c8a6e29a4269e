package io.tickyard.engine.maintenance;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.UpkeepPolicy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Keeps tables in shape unasked. It decides when a table is visited, and {@link UpkeepTasks} what it then needs. Each
 * visit has a thread and a Spark job group to itself, so that a drop can stop it.
 */
@Component
public final class TableUpkeep implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TableUpkeep.class);
    private static final Duration BETWEEN_LOOKS_AT_ALL = Duration.ofHours(1);
    private static final Duration BETWEEN_LOOKS_FOR_ORPHANS = Duration.ofDays(1);

    private final TableCatalog catalog;
    private final TableWriter writer;
    private final Maintenance maintenance;
    private final TableDrop drops;
    private final UpkeepTasks tasks;
    private final SparkEngine spark;
    private final Clock clock;
    private final Duration interval;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(work -> Threads.daemon("upkeep", work));
    private final Set<TableName> due = ConcurrentHashMap.newKeySet();

    /** It guards {@link #dropping} too. */
    private final Set<Worker> workers = new HashSet<>();

    private final Multiset<TableName> dropping = HashMultiset.create();
    private Instant nextLookAtAll = Instant.MIN;
    private Instant nextLookForOrphans = Instant.MIN;

    TableUpkeep(
            TableCatalog catalog,
            TableWriter writer,
            Maintenance maintenance,
            TableDrop drops,
            UpkeepTasks tasks,
            SparkEngine spark,
            Clock clock,
            UpkeepSettings settings) {
        this.catalog = catalog;
        this.writer = writer;
        this.maintenance = maintenance;
        this.drops = drops;
        this.tasks = tasks;
        this.spark = spark;
        this.clock = clock;
        this.interval = settings.interval();
    }

    @EventListener(ApplicationReadyEvent.class)
    void start() {
        Future<?> unused = timer.scheduleWithFixedDelay(
                this::tick, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void tick() {
        try {
            round();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.warn("Upkeep is left for its next round: {}", e.toString());
        }
    }

    /** Visits, one after another, the tables that have changed; and all of them when that is due. */
    public synchronized void round() throws InterruptedException {
        Instant now = clock.instant();
        boolean orphans = !now.isBefore(nextLookForOrphans);
        if (orphans || !now.isBefore(nextLookAtAll)) {
            due.addAll(catalog.names());
            nextLookAtAll = now.plus(BETWEEN_LOOKS_AT_ALL);
            nextLookForOrphans = orphans ? now.plus(BETWEEN_LOOKS_FOR_ORPHANS) : nextLookForOrphans;
        }
        due.addAll(writer.takeChanged());
        for (TableName table : List.copyOf(due)) {
            due.remove(table);
            try {
                visit(new UpkeepTasks.Visit(table, clock.instant(), null, orphans));
            } catch (TickyardException e) {
                LOG.atWarn()
                        .setCause(e.code() == ErrorCode.INTERNAL_ERROR ? e.getCause() : null)
                        .log("The upkeep of table {} failed, and is tried again later: {}", table, e.reason());
            }
        }
    }

    /**
     * Visits a stream's table now, if there is one, and fails as that does.
     *
     * @param retention holds unless the table has one of its own
     */
    public void tidyStreamed(TableName table, Duration retention) throws InterruptedException {
        visit(new UpkeepTasks.Visit(table, clock.instant(), retention, false));
    }

    /** It takes effect in the next round. */
    public void setPolicy(TableName table, UpkeepPolicy policy) throws InterruptedException {
        maintenance.setPolicy(table, policy);
        due.add(table);
    }

    /** Removes a table and its files, and stops any visit to it rather than wait. */
    public void drop(TableName table) throws InterruptedException {
        synchronized (workers) {
            dropping.add(table);
            workers.stream()
                    .filter(worker -> worker.visit.table().equals(table))
                    .forEach(Worker::stop);
        }
        try {
            drops.drop(table);
        } finally {
            synchronized (workers) {
                dropping.remove(table);
            }
        }
    }

    private void visit(UpkeepTasks.Visit visit) throws InterruptedException {
        Worker worker = new Worker(visit);
        synchronized (workers) {
            if (dropping.contains(visit.table()) || timer.isShutdown()) {
                return;
            }
            workers.add(worker);
        }
        try {
            worker.run();
        } finally {
            synchronized (workers) {
                workers.remove(worker);
            }
        }
    }

    @Override
    public void close() {
        synchronized (workers) {
            timer.shutdownNow();
            workers.forEach(Worker::stop);
        }
    }

    /** A visit that is under way. */
    private final class Worker {
        private final UpkeepTasks.Visit visit;
        private final String group = "upkeep-" + UUID.randomUUID();
        private final FutureTask<Boolean> work = new FutureTask<>(this::runTasks);

        Worker(UpkeepTasks.Visit visit) {
            this.visit = visit;
        }

        private boolean runTasks() throws InterruptedException {
            spark.workAs(group);
            tasks.run(visit, this::isStopped);
            return true;
        }

        private boolean isStopped() {
            return work.isCancelled() || spark.isStopping();
        }

        /** Returns when the visit has ended or been stopped. An interrupt stops it. */
        void run() throws InterruptedException {
            Threads.daemon("upkeep-" + visit.table(), work).start();
            try {
                work.get();
            } catch (CancellationException | ExecutionException e) {
                if (!isStopped()) {
                    throw TickyardException.from(e);
                }
            } finally {
                stop();
            }
        }

        void stop() {
            if (work.cancel(true)) {
                spark.cancel(group);
            }
        }
    }
}
