package io.tickyard.jobs;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.warehouse.Warehouse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** What can be done to jobs. Other features submit theirs here, and read earlier results. */
@Component
public final class Jobs {
    private final JobStore store;
    private final JobWatch watch;
    private final JobLedger ledger;
    private final JobRunner runner;
    private final Janitor janitor;
    private final Warehouse warehouse;
    private final JobSettings settings;
    private final StoreReserve reserve;

    Jobs(
            JobStore store,
            JobWatch watch,
            JobLedger ledger,
            JobRunner runner,
            Janitor janitor,
            Warehouse warehouse,
            JobSettings settings,
            StoreReserve reserve) {
        this.store = store;
        this.watch = watch;
        this.reserve = reserve;
        this.ledger = ledger;
        this.runner = runner;
        this.janitor = janitor;
        this.warehouse = warehouse;
        this.settings = settings;
    }

    /** Once this returns, the job survives a crash. */
    public JobView submit(Submission submission) {
        Job job = ledger.add(submission);
        runner.dispatch();
        return JobView.of(runner.current(job));
    }

    public JobView get(String id) {
        return JobView.of(runner.current(ledger.get(id)));
    }

    public Optional<JobView> find(String id) {
        return ledger.find(id).map(runner::current).map(JobView::of);
    }

    /** The id of the job that was submitted with this key. */
    public Optional<String> submittedWith(String idempotencyKey) {
        return store.keyed(idempotencyKey).map(JobStore.KeyedJob::jobId);
    }

    /** The jobs that were submitted with this origin, newest first. */
    public List<JobView> from(String origin) {
        return store.from(origin).stream().map(runner::current).map(JobView::of).toList();
    }

    /** Completes at the job's end, after this time, or when the service stops. Cancel it to give up sooner. */
    public CompletableFuture<Boolean> ending(String id, Duration patience) {
        CompletableFuture<Boolean> signal =
                watch.watch(id).completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS);
        // It may have ended before the watch began.
        if (get(id).state().hasEnded()) {
            signal.complete(true);
        }
        return signal;
    }

    /** The result of a job that has succeeded and not expired. */
    public StoredResult result(String id) throws IOException {
        Job job = runner.current(ledger.get(id));
        if (job.state() != JobState.SUCCEEDED) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "Job " + id + " is " + job.state() + ", so it has no result"
                            + (job.state().hasEnded() ? "." : " yet. Wait for it with GET /jobs/" + id + "?wait=60s."));
        }
        if (job.hasExpired(ledger.now())) {
            throw new TickyardException(
                    ErrorCode.RESULT_EXPIRED,
                    "The result of job " + id + " has expired (tickyard.jobs.result-ttl). Submit the job again.");
        }
        return StoredResult.open(warehouse.results().folder(id));
    }

    /** The same, for a caller who needs its rows. Those of a job that wrote to a table are not here. */
    public StoredResult rows(String id) throws IOException {
        Outcome.Result result = get(id).result();
        if (result != null && result.table() != null) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "Job " + id + " worked on table " + result.table()
                            + ", so it has no rows of its own. Read them with GET " + TableView.path(result.table())
                            + "/rows, or name the table as the source.");
        }
        return result(id);
    }

    JobView cancel(String id) {
        return JobView.of(runner.halt(id, job -> job.cancel(ledger.now(), settings.resultTtl())));
    }

    public JobView retry(String id) {
        Job job = janitor.between(() -> ledger.retry(id));
        runner.dispatch();
        return JobView.of(job);
    }

    /** The job expires before its files go, so a crash half-way never shows half a result. */
    public void delete(String id) throws IOException, InterruptedException {
        runner.halt(id, job -> job.expire(ledger.now()));
        runner.awaitExit(id);
        janitor.remove(id);
        reserve.spendOnUpdate(() -> ledger.remove(id));
    }
}
