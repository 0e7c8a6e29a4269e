package io.tickyard.jobs;

import com.google.common.io.Closer;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.storage.warehouse.Warehouse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.dao.DataAccessException;

/** One run of one job, on its own thread, from RUNNING to whatever it comes to. */
final class JobRun {
    private static final Logger LOG = LoggerFactory.getLogger(JobRun.class);
    private static final long STORE_RETRY_MILLIS = 500;

    /** Spark hands a local property whose name starts this way on to the log context of each task. */
    private static final String LOG_KEY = "mdc.job";

    private final Job job;
    private final JobKind kind;
    private final RunServices services;
    private volatile Supplier<Progress> progress;
    private volatile boolean stopped;
    private volatile @Nullable UnaryOperator<Job> unsavedFailure;
    private @Nullable Thread worker;

    /** What all runs share. */
    record RunServices(JobLedger ledger, Warehouse warehouse, SparkEngine spark, Duration kept) {}

    JobRun(Job job, JobKind kind, RunServices services) {
        this.job = job;
        this.kind = kind;
        this.services = services;
        this.progress = job::progress;
    }

    boolean isSmall() {
        return job.ticket().small();
    }

    /** The stored job with what only this run knows: its progress, or a failure that the store has yet to take. */
    Job current(Job stored) {
        UnaryOperator<Job> failure = unsavedFailure;
        return failure != null && stored.state() == JobState.RUNNING ? failure.apply(stored) : withProgress(stored);
    }

    Job withProgress(Job stored) {
        return stored.advance(progress.get());
    }

    /** Ends the run without recording anything: the job's state is then the caller's business. */
    synchronized void stop() {
        stopped = true;
        if (worker != null) {
            worker.interrupt();
            services.spark.cancel(job.id());
        }
    }

    void run() {
        MDC.put(LOG_KEY, job.id());
        LOG.info("Started {}", job.ticket().type());
        try {
            Outcome outcome = work();
            String request = outcome.request() == null ? job.request() : StoredValues.write(outcome.request());
            if (record(
                    running -> withProgress(running).succeed(outcome, request, services.ledger.now(), services.kept))) {
                LOG.info("Succeeded with {} rows", outcome.result().rows());
                removeStaging();
            }
        } catch (Exception | Error e) {
            // Spark throws checked exceptions that its Java API does not declare.
            if (!stopped && !services.spark.isStopping()) {
                fail(TickyardException.from(e));
            }
        } finally {
            MDC.remove(LOG_KEY);
        }
    }

    /** Only this part can be interrupted: an interrupt in a write to the store could lose that write. */
    private Outcome work() throws IOException, InterruptedException {
        try (Closer held = Closer.create()) {
            synchronized (this) {
                if (stopped) {
                    throw new InterruptedException();
                }
                worker = Thread.currentThread();
            }
            JobContext context = new JobContext(
                    job.id(),
                    job.ticket().type(),
                    job.ticket().source(),
                    job.ticket().origin() != null,
                    job.request(),
                    job.progress(),
                    services.warehouse.staging().folder(job.id()),
                    services.warehouse.results().folder(job.id()),
                    source -> progress = source,
                    held);
            context.result().delete();
            services.spark.workAs(job.id());
            services.spark.session().sparkContext().setLocalProperty(LOG_KEY, job.id());
            return kind.run(context);
        } finally {
            synchronized (this) {
                worker = null;
                boolean unused = Thread.interrupted();
            }
        }
    }

    private void fail(TickyardException failure) {
        if (failure.code() == ErrorCode.INTERNAL_ERROR) {
            LOG.error("Failed", failure.getCause());
        } else {
            LOG.warn("Failed with {}: {}", failure.code(), failure.reason());
        }
        UnaryOperator<Job> failed =
                running -> withProgress(running).fail(failure, services.ledger.now(), services.kept);
        if (failure.code() == ErrorCode.STORAGE_FULL) {
            // The store may share the full disk, and the caller must still learn why the job stopped.
            unsavedFailure = failed;
        }
        record(failed);
    }

    /** Keeps trying while the store is out of reach. False if the job was cancelled or the service is stopping. */
    private boolean record(UnaryOperator<Job> ending) {
        for (int tries = 0; !stopped; tries++) {
            try {
                services.ledger.change(job.id(), ending);
                return true;
            } catch (TickyardException e) {
                return false;
            } catch (DataAccessException e) {
                if (tries == 0) {
                    LOG.warn(
                            "Waiting for the store to take the job's end: {}",
                            e.getMostSpecificCause().getMessage());
                }
                LockSupport.parkNanos(STORE_RETRY_MILLIS * 1_000_000);
            }
        }
        return false;
    }

    private void removeStaging() {
        try {
            services.warehouse.staging().folder(job.id()).delete();
        } catch (IOException e) {
            LOG.warn("Staging is left for the next sweep: {}", e.toString());
        }
    }
}
