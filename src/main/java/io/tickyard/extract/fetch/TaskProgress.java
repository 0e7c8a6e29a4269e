package io.tickyard.extract.fetch;

import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.engine.TaskChannel;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** Counts what one attempt of a {@link FetchTask} has done, and tells the service a few times a second. */
final class TaskProgress implements AutoCloseable {
    private static final long REPORT_MILLIS = 200;

    private final String topic;
    private final int task = TaskContext.getPartitionId();
    private final long attempt = TaskContext.get().taskAttemptId();
    private final FetchStats stats = new FetchStats();
    private final Map<Integer, Double> openPages = new HashMap<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private long rows;
    private double pages;
    private double resumedPages;
    private @Nullable TickyardException failure;

    /**
     * An attempt's totals so far. Pages count as planned, so that they add up to the plan's.
     *
     * @param rows with those of slices committed earlier, as in {@code pages}
     */
    record TaskReport(
            int task,
            long attempt,
            long requests,
            long retries,
            long rows,
            double pages,
            double resumedPages,
            @Nullable String waiting,
            @Nullable TickyardException failure)
            implements Serializable {}

    TaskProgress(String topic) {
        this.topic = topic;
        Threads.daemon("task-progress", this::reportUntilClosed).start();
    }

    FetchStats stats() {
        return stats;
    }

    synchronized void resumed(Slice slice, FetchSummary findings) {
        rows += findings.rows();
        pages += FetchPlan.requests(slice);
        resumedPages += FetchPlan.requests(slice);
    }

    /** A slice that runs over its estimate stays just short of done. */
    synchronized void read(Page page) {
        double counted = openPages.getOrDefault(page.slice().index(), 0.0);
        double step = Math.min(1, (FetchPlan.requests(page.slice()) - counted) / 2);
        openPages.put(page.slice().index(), counted + step);
        pages += step;
        rows += page.rows().rows();
    }

    synchronized void committed(Slice slice) {
        pages += FetchPlan.requests(slice) - openPages.getOrDefault(slice.index(), 0.0);
        openPages.remove(slice.index());
    }

    synchronized void fail(TickyardException cause) {
        failure = cause;
    }

    private void reportUntilClosed() {
        try {
            while (!closed.await(REPORT_MILLIS, TimeUnit.MILLISECONDS)) {
                report();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** One at a time, so that an older report never follows a newer one. */
    private void report() {
        synchronized (closed) {
            TaskChannel.send(topic, snapshot());
        }
    }

    private synchronized TaskReport snapshot() {
        return new TaskReport(
                task,
                attempt,
                stats.requests(),
                stats.retries(),
                rows,
                pages,
                resumedPages,
                stats.waiting().orElse(null),
                failure);
    }

    @Override
    public void close() {
        closed.countDown();
        report();
    }
}
