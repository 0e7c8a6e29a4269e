package io.tickyard.jobs;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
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
@Tag(name = "Jobs", description = "Follow and steer jobs")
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
    @Operation(summary = "List jobs, newest first")
    JobList listJobs(
            @Parameter(description = "One or more, with commas") @RequestParam(defaultValue = "") String state,
            @Parameter(description = "One or more, with commas") @RequestParam(defaultValue = "") String type,
            @Parameter(description = "Only the jobs of this schedule") @RequestParam(defaultValue = "") String schedule,
            @RequestParam(defaultValue = "100") int limit,
            @Parameter(description = Paging.TOKEN) @RequestParam(defaultValue = "") String pageToken,
            @Parameter(description = JobView.SUMMARY) @RequestParam(defaultValue = "false") boolean summary) {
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
    @Operation(summary = "Poll a job")
    @ApiResponse(
            responseCode = "200",
            description = "The job",
            content = @Content(schema = @Schema(implementation = JobView.class)))
    DeferredResult<ResponseEntity<Object>> getJob(
            @PathVariable String id,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait,
            @Parameter(description = JobView.SUMMARY) @RequestParam(defaultValue = "false") boolean summary) {
        return replies.polled(wait, id, summary);
    }

    @GetMapping("/{id}/events")
    @Operation(summary = "Follow a job as server-sent events")
    @ApiResponse(
            responseCode = "200",
            description = "A progress event at each change, then an end event. Each holds the job",
            content =
                    @Content(
                            mediaType = "text/event-stream",
                            schema =
                                    @Schema(
                                            description = "Text, or to a reader of events an object for each",
                                            types = {"string", "object"})))
    SseEmitter followJob(
            @PathVariable String id,
            @Parameter(description = JobView.SUMMARY) @RequestParam(defaultValue = "false") boolean summary) {
        return events.open(id, summary);
    }

    @PostMapping("/{id}/cancel")
    @Operation(summary = "Stop a job, keeping its work for a retry")
    JobView cancelJob(@PathVariable String id) {
        return jobs.cancel(id);
    }

    @PostMapping("/{id}/retry")
    @Operation(summary = "Carry on a failed or cancelled job from the work already done")
    @StartsJob
    DeferredResult<ResponseEntity<Object>> retryJob(
            @PathVariable String id,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait) {
        return replies.started(wait, () -> jobs.retry(id));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a job and its files, stopping it first")
    void deleteJob(@PathVariable String id) throws IOException, InterruptedException {
        jobs.delete(id);
    }
}
