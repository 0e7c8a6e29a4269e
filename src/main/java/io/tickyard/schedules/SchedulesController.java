package io.tickyard.schedules;

import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.Jobs;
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
class SchedulesController {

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
    ScheduleList listSchedules() {
        return new ScheduleList(store.all().stream().map(this::view).toList());
    }

    @PutMapping("/{name}")
    ResponseEntity<ScheduleView> putSchedule(
            @PathVariable String name,
            @RequestBody ScheduleRequest request,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String ifMatch,
            @RequestHeader(name = HttpHeaders.IF_NONE_MATCH, required = false) @Nullable String ifNoneMatch) {
        Schedules.SavedSchedule stored =
                schedules.put(Names.parse("name", name), request, false, new Precondition(ifMatch, ifNoneMatch));
        ScheduleView view = view(stored.schedule());
        return (stored.isNew()
                        ? ResponseEntity.created(URI.create(ScheduleView.path(view.name())))
                        : ResponseEntity.ok())
                .eTag(stored.schedule().etag())
                .body(view);
    }

    @GetMapping("/{name}")
    ScheduleView getSchedule(@PathVariable String name, HttpServletResponse response) {
        Schedule schedule = schedules.get(folded(name));
        // In a ResponseEntity the tag would bring a 304, and hide newer runs.
        response.setHeader(HttpHeaders.ETAG, schedule.etag());
        return view(schedule);
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteSchedule(
            @PathVariable String name,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String ifMatch) {
        schedules.delete(folded(name), new Precondition(ifMatch, null));
    }

    @PostMapping("/{name}/run")
    DeferredResult<ResponseEntity<Object>> runSchedule(
            @PathVariable String name, @RequestParam(required = false) @Nullable String wait) {
        return replies.started(wait, () -> jobs.get(schedules.run(folded(name))));
    }

    @PostMapping("/{name}/pause")
    ScheduleView pauseSchedule(@PathVariable String name) {
        return view(schedules.pause(folded(name)));
    }

    @PostMapping("/{name}/resume")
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
