package io.tickyard.jobs;

import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.storage.warehouse.Warehouse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Starts queued jobs, oldest first. Small jobs have lanes of their own, so long backfills never hold them up. */
@Component
final class JobRunner implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);
    private static final Duration LONGEST_WAIT_FOR_A_STOP = Duration.ofSeconds(10);

    private final JobStore store;
    private final JobLedger ledger;
    private final StoreReserve reserve;
    private final JobSettings settings;
    private final JobRun.RunServices services;
    private final Map<String, JobKind> kinds = new HashMap<>();
    private final Map<String, JobRun> runs = new ConcurrentHashMap<>();
    private volatile boolean running;

    /** A job whose start the store may have taken, although it gave no answer. */
    private @Nullable String inDoubt;

    JobRunner(
            JobStore store,
            JobLedger ledger,
            StoreReserve reserve,
            JobSettings settings,
            Warehouse warehouse,
            SparkEngine spark,
            List<JobKind> kinds) {
        this.store = store;
        this.ledger = ledger;
        this.reserve = reserve;
        this.settings = settings;
        this.services = new JobRun.RunServices(ledger, warehouse, spark, settings.resultTtl());
        kinds.forEach(kind -> kind.types().forEach(type -> this.kinds.put(type, new SharedWarehouse(kind, spark))));
    }

    Set<String> types() {
        return kinds.keySet();
    }

    Job current(Job stored) {
        JobRun run = runs.get(stored.id());
        return run == null ? stored : run.current(stored);
    }

    boolean isActive(String id) {
        return runs.containsKey(id);
    }

    /** Fills the free lanes. What a failing store leaves undone, the next tick does. */
    synchronized void dispatch() {
        try {
            if (running && inDoubt != null) {
                ledger.find(inDoubt)
                        .filter(job -> job.state() == JobState.RUNNING)
                        .ifPresent(this::launch);
                inDoubt = null;
            }
            for (boolean small : List.of(true, false)) {
                long free = settings.maxRunning()
                        - runs.values().stream()
                                .filter(run -> run.isSmall() == small)
                                .count();
                if (running && free > 0) {
                    store.waiting(small, (int) free + runs.size()).stream()
                            .filter(id -> !runs.containsKey(id))
                            .limit(free)
                            .forEach(this::begin);
                }
            }
        } catch (DataAccessException e) {
            LOG.warn("Cannot start jobs: {}", e.getMostSpecificCause().getMessage());
        }
    }

    private void begin(String id) {
        inDoubt = id;
        launch(ledger.change(id, queued -> queued.start(ledger.now())));
        inDoubt = null;
    }

    private void launch(Job job) {
        String id = job.id();
        JobKind kind = kinds.get(job.ticket().type());
        if (kind == null) {
            TickyardException unknown = new TickyardException(
                    ErrorCode.INTERNAL_ERROR,
                    "This release cannot run jobs of type " + job.ticket().type() + ".");
            ledger.change(id, started -> started.fail(unknown, ledger.now(), settings.resultTtl()));
            return;
        }
        JobRun run = new JobRun(job, kind, services);
        runs.put(id, run);
        Threads.daemon("job-" + id, () -> {
                    try {
                        run.run();
                    } finally {
                        release(id);
                    }
                })
                .start();
    }

    private synchronized void release(String id) {
        runs.remove(id);
        notifyAll();
        dispatch();
    }

    /** Applies a change that takes a job out of the queue or off its lane, and stops its run. */
    synchronized Job halt(String id, UnaryOperator<Job> change) {
        JobRun run = runs.get(id);
        Job halted = reserve.spendOn(
                () -> ledger.change(id, job -> change.apply(run == null ? job : run.withProgress(job))));
        if (run != null) {
            run.stop();
        }
        return halted;
    }

    /** Waits, briefly, until the job has no thread. */
    synchronized void awaitExit(String id) throws InterruptedException {
        long deadline = System.nanoTime() + LONGEST_WAIT_FOR_A_STOP.toNanos();
        while (runs.containsKey(id) && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Saves progress, so that the counts survive a crash. */
    @Scheduled(fixedDelay = 2, timeUnit = TimeUnit.SECONDS)
    void tick() {
        dispatch();
        try {
            runs.forEach((id, run) -> ledger.change(id, run::withProgress));
        } catch (DataAccessException | TickyardException e) {
            LOG.debug("Progress was not saved", e);
        }
    }

    @Override
    public void start() {
        int resumed = reserve.spendOn(store::requeueRunning);
        if (resumed > 0) {
            LOG.info("Resuming {} {}", resumed, resumed == 1 ? "job" : "jobs");
        }
        running = true;
        dispatch();
    }

    /** Jobs stay RUNNING in the store, and the next start resumes them. */
    @Override
    public void stop() {
        synchronized (this) {
            running = false;
            runs.values().forEach(JobRun::stop);
        }
        try {
            for (String id : runs.keySet()) {
                awaitExit(id);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
