package io.tickyard.jobs;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.results.StoredResult;
import io.tickyard.results.Warehouse;
import java.io.IOException;
import org.springframework.stereotype.Component;

/** What can be done to jobs. Other features submit theirs here, and read earlier results. */
@Component
public final class Jobs {
    private final JobLedger ledger;
    private final JobRunner runner;
    private final Janitor janitor;
    private final Warehouse warehouse;
    private final JobSettings settings;

    Jobs(JobLedger ledger, JobRunner runner, Janitor janitor, Warehouse warehouse, JobSettings settings) {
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
    StoredResult rows(String id) throws IOException {
        Outcome.Result result = get(id).result();
        if (result != null && result.table() != null) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "Job " + id + " worked on table " + result.table() + ", so it has no rows of its own. Read them"
                            + " with POST /jobs/query and {\"sql\": \"SELECT * FROM " + result.table() + "\"}.");
        }
        return result(id);
    }

    JobView cancel(String id) {
        return JobView.of(runner.halt(id, job -> job.cancel(ledger.now(), settings.resultTtl())));
    }

    JobView retry(String id) {
        Job job = janitor.between(() -> ledger.retry(id));
        runner.dispatch();
        return JobView.of(job);
    }

    /** The job expires before its files go, so a crash half-way never shows half a result. */
    void delete(String id) throws IOException, InterruptedException {
        runner.halt(id, job -> job.expire(ledger.now()));
        runner.awaitExit(id);
        janitor.remove(id);
        ledger.remove(id);
    }
}
