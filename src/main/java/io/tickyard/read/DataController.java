package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.JobView;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.platform.web.Problem;
import io.tickyard.read.rows.Reads;
import io.tickyard.read.rows.Recipient;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes that sync what is missing, and then answer with the rows. */
@RestController
class DataController {
    private static final String USUAL_WAIT = "60s";
    private static final String RETRY_AFTER_SECONDS = "2";

    private final Upstream upstream;
    private final Clock clock;
    private final RowsReply reply;
    private final Reads reads;
    private final ObjectMapper json;

    record StillFetching(
            @JsonUnwrapped Problem problem, @Nullable JobView job) {}

    DataController(Upstream upstream, Clock clock, RowsReply reply, Reads reads, ObjectMapper json) {

        this.upstream = upstream;
        this.clock = clock;
        this.reply = reply;
        this.reads = reads;
        this.json = json;
    }

    @GetMapping({"/data/bars", "/data/trades", "/data/quotes"})
    void getData(
            @ModelAttribute DataRequest data,
            @RequestParam(required = false) @Nullable String wait,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        Recipient to = reply.to(request, response, data.format());
        RecordKind kind = RecordKind.ofLabel(StringUtils.substringAfterLast(request.getServletPath(), "/"));
        Duration patience = JobReplies.patience(ObjectUtils.firstNonNull(wait, data.patience(), USUAL_WAIT));
        DataRequest.Parsed parsed = data.parse(kind, upstream.source(), clock.instant());
        Optional<JobView> unfinished = reads.send(parsed.query(), parsed.read(), patience, to);
        if (unfinished.isPresent()) {
            tellToComeBack(unfinished.get(), response);
        }
    }

    @PostMapping({"/data/bars", "/data/trades", "/data/quotes"})
    void postData(
            @RequestBody DataRequest data,
            @RequestParam(required = false) @Nullable String wait,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        getData(data, wait, request, response);
    }

    private void tellToComeBack(JobView job, HttpServletResponse response) throws IOException {
        Problem problem = Problem.of(
                ErrorCode.STILL_FETCHING,
                "Job " + job.id() + " is still fetching these rows. Ask again, with a longer wait if you can.");
        response.setStatus(problem.status());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
        response.setHeader(HttpHeaders.LOCATION, JobView.path(job.id()));
        response.getOutputStream().write(json.writeValueAsBytes(new StillFetching(problem, job)));
    }
}
