package io.tickyard.jobs;

import io.tickyard.market.Choices;
import io.tickyard.market.Names;
import io.tickyard.market.TextLists;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.platform.web.Paging;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** The routes that list, follow and steer jobs of every kind. */
@RestController
@RequestMapping("/jobs")
class JobsController {
    private static final int LONGEST_LIST = 1000;

    private final Jobs jobs;
    private final JobStore store;
    private final JobRunner runner;
    private final JobReplies replies;
    private final JobEvents events;

    record JobList(List<JobView> jobs, @Nullable String nextPageToken) {}

    JobsController(Jobs jobs, JobStore store, JobRunner runner, JobReplies replies, JobEvents events) {
        this.jobs = jobs;
        this.store = store;
        this.runner = runner;
        this.replies = replies;
        this.events = events;
    }

    @GetMapping
    JobList listJobs(
            @RequestParam(defaultValue = "") String state,
            @RequestParam(defaultValue = "") String type,
            @RequestParam(defaultValue = "") String schedule,
            @RequestParam(defaultValue = "100") int limit,
            @RequestParam(defaultValue = "") String pageToken,
            @RequestParam(defaultValue = "false") boolean summary) {
        Paging.check(limit, LONGEST_LIST, pageToken);
        List<Job> found = store.list(
                chosen("state", state, List.of(JobState.values()), JobState::name),
                chosen("type", type, runner.types().stream().sorted().toList(), Function.identity()),
                schedule.isEmpty() ? null : Submission.SCHEDULE + Names.parse("schedule", schedule),
                StoredValues.instant(pageToken.isEmpty() ? Long.MAX_VALUE : Long.parseLong(pageToken)),
                limit + 1);
        return new JobList(
                found.stream()
                        .limit(limit)
                        .map(runner::current)
                        .map(job -> JobView.of(job).shown(summary))
                        .toList(),
                found.size() > limit
                        ? String.valueOf(StoredValues.micros(
                                found.get(limit - 1).ticket().createdAt()))
                        : null);
    }

    private static <T> List<T> chosen(String field, String text, List<T> all, Function<T, String> name) {
        List<T> chosen = TextLists.split(text).stream()
                .map(item -> Choices.parse(field, item, all, name))
                .toList();
        return chosen.isEmpty() ? all : chosen;
    }

    @GetMapping("/{id}")
    DeferredResult<ResponseEntity<Object>> getJob(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String wait,
            @RequestParam(defaultValue = "false") boolean summary) {
        return replies.polled(wait, id, summary);
    }

    @GetMapping("/{id}/events")
    SseEmitter followJob(@PathVariable String id, @RequestParam(defaultValue = "false") boolean summary) {
        return events.open(id, summary);
    }

    @PostMapping("/{id}/cancel")
    JobView cancelJob(@PathVariable String id) {
        return jobs.cancel(id);
    }

    @PostMapping("/{id}/retry")
    DeferredResult<ResponseEntity<Object>> retryJob(
            @PathVariable String id, @RequestParam(required = false) @Nullable String wait) {
        return replies.started(wait, () -> jobs.retry(id));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteJob(@PathVariable String id) throws IOException, InterruptedException {
        jobs.delete(id);
    }
}
