package io.tickyard.schedules;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.StartsJob;
import io.tickyard.market.Names;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The routes that define and steer schedules. */
@RestController
@RequestMapping("/schedules")
@Tag(name = "Schedules", description = "Jobs that start by themselves")
class SchedulesController {
    private static final String EXAMPLE = """
            {"cron": "30 20 * * *", "days": "trading",
             "job": {"type": "bars", "request": {"symbols": ["AAPL", "MSFT"], "timeframe": "1Day", "start": "-30d",
                                                 "output": {"table": "daily", "mode": "sync"}}}}""";

    private static final String IF_MATCH =
            "The ETag that the schedule was read with. 412 if it has changed or gone since";

    private final Schedules schedules;
    private final ScheduleStore store;
    private final Jobs jobs;
    private final JobReplies replies;
    private final Clock clock;

    record ScheduleList(List<ScheduleView> schedules) {}

    SchedulesController(Schedules schedules, ScheduleStore store, Jobs jobs, JobReplies replies, Clock clock) {
        this.schedules = schedules;
        this.store = store;
        this.jobs = jobs;
        this.replies = replies;
        this.clock = clock;
    }

    @GetMapping
    @Operation(summary = "List schedules")
    ScheduleList listSchedules() {
        return new ScheduleList(store.all().stream().map(this::view).toList());
    }

    @PutMapping("/{name}")
    @Operation(
            summary = "Make or replace a schedule",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content =
                                    @Content(
                                            mediaType = "application/json",
                                            examples = @ExampleObject(name = "nightly", value = EXAMPLE))))
    @ApiResponse(responseCode = "201", description = "The new schedule")
    @ApiResponse(responseCode = "200", description = "The schedule, which keeps its runs")
    ResponseEntity<ScheduleView> putSchedule(
            @PathVariable String name,
            @RequestBody ScheduleRequest request,
            @Parameter(description = IF_MATCH) @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable
                    String ifMatch,
            @Parameter(description = "* makes only a new one. 412 if the name is taken")
                    @RequestHeader(name = HttpHeaders.IF_NONE_MATCH, required = false)
                    @Nullable
                    String ifNoneMatch) {
        Schedules.Stored stored =
                schedules.put(Names.parse("name", name), request, false, new Precondition(ifMatch, ifNoneMatch));
        ScheduleView view = view(stored.schedule());
        return (stored.isNew()
                        ? ResponseEntity.created(URI.create(ScheduleView.path(view.name())))
                        : ResponseEntity.ok())
                .eTag(stored.schedule().etag())
                .body(view);
    }

    @GetMapping("/{name}")
    @Operation(
            summary = "A schedule's next times, latest runs and last success",
            description = "Its ETag, for If-Match, changes with its definition alone.")
    ScheduleView getSchedule(@PathVariable String name, HttpServletResponse response) {
        Schedule schedule = schedules.get(folded(name));
        // In a ResponseEntity the tag would bring a 304, and hide newer runs.
        response.setHeader(HttpHeaders.ETAG, schedule.etag());
        return view(schedule);
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a schedule. Its jobs and tables stay")
    void deleteSchedule(
            @PathVariable String name,
            @Parameter(description = IF_MATCH) @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable
                    String ifMatch) {
        schedules.delete(folded(name), new Precondition(ifMatch, null));
    }

    @PostMapping("/{name}/run")
    @Operation(summary = "Begin a run now, and get its first job")
    @StartsJob
    DeferredResult<ResponseEntity<Object>> runSchedule(
            @PathVariable String name,
            @Parameter(description = JobReplies.WAIT) @RequestParam(required = false) @Nullable String wait) {
        return replies.started(wait, () -> jobs.get(schedules.run(folded(name))));
    }

    @PostMapping("/{name}/pause")
    @Operation(summary = "Let due times pass. A run that is going goes on")
    ScheduleView pauseSchedule(@PathVariable String name) {
        return view(schedules.pause(folded(name)));
    }

    @PostMapping("/{name}/resume")
    @Operation(summary = "Go on from the next due time")
    ScheduleView resumeSchedule(@PathVariable String name) {
        return view(schedules.resume(folded(name)));
    }

    private static String folded(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    private ScheduleView view(Schedule schedule) {
        return ScheduleView.of(schedule, clock.instant());
    }
}
