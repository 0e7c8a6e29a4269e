package io.tickyard.jobs;

import io.tickyard.errors.Failure;
import io.tickyard.webhooks.Notice;
import io.tickyard.webhooks.NoticeType;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a webhook is told of a job that has ended. The request is left out, since it can be large.
 *
 * @param id null if a schedule could not even submit the job
 */
public record JobNotice(
        @Nullable String id,
        String type,
        JobState state,
        @Nullable String schedule,
        Outcome.@Nullable Result result,
        List<Outcome.Warning> warnings,
        @Nullable Failure error) {

    /** None unless the job has ended. A job that is retried ends again, with a new notice. */
    static List<Notice> of(Job job) {
        Job.JobEnd end = job.end();
        if (end == null) {
            return List.of();
        }
        Job.Ticket ticket = job.ticket();
        return List.of(new JobNotice(
                        job.id(),
                        ticket.type(),
                        job.state(),
                        ticket.schedule(),
                        end.result(),
                        end.warnings(),
                        end.error())
                .toNotice(job.id() + " " + end.finishedAt(), ticket.webhooks()));
    }

    public Notice toNotice(String key, List<String> notified) {
        NoticeType event = switch (state) {
            case SUCCEEDED -> warnings.isEmpty() ? NoticeType.JOB_SUCCEEDED : NoticeType.JOB_SUCCEEDED_WITH_WARNINGS;
            case CANCELLED -> NoticeType.JOB_CANCELLED;
            default -> NoticeType.JOB_FAILED;
        };
        String job = "Tickyard: the " + type + " job" + (id == null ? "" : " " + id)
                + (schedule == null ? "" : " of schedule " + schedule);
        return new Notice(key, event, job + " " + ending(), this, notified);
    }

    private String ending() {
        if (error != null) {
            return "failed with " + error.code() + ". " + error.message();
        } else if (result == null) {
            return "was cancelled.";
        }
        String rows = result.counts() != null
                ? " on table " + result.table()
                : String.format(Locale.ROOT, " with %,d %s", result.rows(), result.rows() == 1 ? "row" : "rows")
                        + (result.table() == null ? "" : " for table " + result.table());
        return "succeeded" + rows + "."
                + warnings.stream()
                        .map(warning -> " " + warning.code().name() + ": " + warning.message())
                        .collect(Collectors.joining());
    }
}
