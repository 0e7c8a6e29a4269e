package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.ExtractRequest;
import io.tickyard.extract.ReadThrough;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.platform.web.Problem;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.tables.OpenSnapshot;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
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

    /** They go in a header, and may come from many fetches. */
    private static final int MOST_WARNINGS = 15;

    /** Without an end, rows up to this long ago are expected: the free plan holds the latest back. */
    private static final long LONGEST_DELAY = 30 * TimeRange.MINUTE;

    private final ReadThrough readThrough;

    private final Upstream upstream;
    private final Clock clock;
    private final ReadLimits limits;
    private final TableReads reads;
    private final ObjectMapper json;

    record StillFetching(
            @JsonUnwrapped Problem problem, @Nullable JobView job) {}

    DataController(
            ReadThrough readThrough,
            Upstream upstream,
            Clock clock,
            ReadLimits limits,
            TableReads reads,
            ObjectMapper json) {
        this.readThrough = readThrough;

        this.upstream = upstream;
        this.clock = clock;
        this.limits = limits;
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
        RowsReply.Exchange exchange = RowsReply.Exchange.of(request, response, data.format());
        RecordKind kind = RecordKind.ofLabel(StringUtils.substringAfterLast(request.getServletPath(), "/"));
        Duration patience = JobReplies.patience(ObjectUtils.firstNonNull(wait, data.patience(), USUAL_WAIT));
        DataRequest.Plan plan = data.plan(kind, upstream.source(), clock.instant());
        ExtractRequest extraction = plan.extraction();
        // A mistake in these must not cost a fetch.
        List<String> columns = Wanted.columns(
                data.columns(),
                extraction.dataset(kind).columns().stream().map(Column::name).toList(),
                extraction.dataset(kind).assetClass() == AssetClass.STOCKS);
        long limit = Wanted.limit(data.limit());

        ReadThrough.Filling filling = readThrough.held(kind, extraction).orElse(null);
        if (filling == null) {
            try (ReadLimits.Share ignored = limits.toFetch()) {
                filling = readThrough.fill(kind, extraction, patience);
            }
        }
        if (filling instanceof ReadThrough.Unfinished fetching) {
            tellToComeBack(fetching.job(), response);
            return;
        }
        ReadThrough.Filled filled = (ReadThrough.Filled) filling;
        Query query = filled.query();
        boolean open = StringUtils.isBlank(data.end());
        Wanted wanted = new Wanted(
                query.symbols(),
                open ? new TimeRange(query.range().start(), Long.MAX_VALUE) : query.range(),
                columns,
                limit);
        try (OpenSnapshot snapshot = filled.table()) {
            Placement placement = filled.placement();
            Names names = placement == null
                    ? Names.asStored(snapshot.coverage())
                    : Names.of(snapshot.coverage(), wanted, new Securities.Found(placement, List.of()));
            reads.send(
                    snapshot,
                    wanted,
                    names,
                    plan.reshape(),
                    Stream.concat(
                                    Wanted.ofSpelling(snapshot, data.symbols()).stream(),
                                    warnings(filled, names, open).stream())
                            .toList(),
                    patience,
                    exchange);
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

    /** Who names no end has asked for no more than there is. */
    private static List<Warning> warnings(ReadThrough.Filled filled, Names names, boolean open) {
        Query query = filled.query();
        Stream<Warning> gaps =
                query.range().within(Long.MIN_VALUE, query.range().end() - (open ? LONGEST_DELAY : 0)).stream()
                        .flatMap(expected ->
                                Gaps.of(filled.table(), names.coverage(), query.symbols(), expected).stream());
        return Stream.concat(
                        gaps,
                        filled.warnings().stream().filter(warning -> !open || warning.code() != WarningCode.END_MOVED))
                .distinct()
                .limit(MOST_WARNINGS)
                .toList();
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
