package io.tickyard.extract;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import java.io.IOException;
import java.time.Clock;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The kind of job that fetches a dataset from Alpaca, into files or into a table. */
@Component
final class ExtractJob implements JobKind {
    private final Upstream upstream;
    private final FileExtraction files;
    private final TableExtraction tables;
    private final ObjectMapper json;
    private final Clock clock;

    ExtractJob(Upstream upstream, FileExtraction files, TableExtraction tables, ObjectMapper json, Clock clock) {
        this.upstream = upstream;
        this.files = files;
        this.tables = tables;
        this.json = json;
        this.clock = clock;
    }

    @Override
    public Set<String> types() {
        return Stream.of(RecordKind.values()).map(RecordKind::label).collect(Collectors.toSet());
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        return run(job, upstream);
    }

    Outcome run(JobContext job, Upstream from) throws IOException, InterruptedException {
        if (!job.source().equals(from.source())) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE,
                    "This job reads from " + job.source() + ", but the service now reads from " + from.source()
                            + ". The demo needs its own tickyard.data-dir.");
        }
        Extraction asked = Extraction.parse(
                RecordKind.ofLabel(job.type()), json.readValue(job.request(), ExtractRequest.class), clock.instant());
        ExtractRun run = ExtractRun.begin(job, from, asked, null);
        return asked.table().isPresent() ? tables.run(run) : files.run(run);
    }
}
