package io.tickyard.extract;

import io.tickyard.engine.write.TableWriter;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Progress;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.WriteMode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/** Fetches chosen days of a table again for another kind of job, as a sync with {@code output.refetch} does. */
@Component
public final class Refetcher {
    private final TableExtraction extraction;
    private final TableWriter writer;
    private final Upstream upstream;

    /**
     * Ranges by symbol.
     *
     * @param wanted what to fetch
     * @param suspect the times of rows that may go without being missed
     */
    public record RefetchedDays(Map<String, Ranges> wanted, Map<String, Ranges> suspect) {}

    /**
     * What has come of it.
     *
     * @param kept by symbol, where the table's rows stayed: Alpaca had fewer, or refused the symbol
     */
    public record Refetched(List<Outcome.Warning> warnings, Map<String, Ranges> kept) {}

    Refetcher(TableExtraction extraction, TableWriter writer, Upstream upstream) {
        this.extraction = extraction;
        this.writer = writer;
        this.upstream = upstream;
    }

    /** Fails unless the table can take the rows of this query. */
    public void check(TableName table, Query like) {
        Extraction sync = sync(table, like);
        writer.check(sync.table().orElseThrow(), Extraction.columns(like), sync.metadata(upstream.source()));
    }

    /**
     * Makes one commit in the job's name, however often it is called. The job must ask for the same days each time.
     *
     * @param like says what the rows are; its symbols and range play no part
     */
    public Refetched run(
            JobContext job, TableName table, Query like, RefetchedDays days, Consumer<Supplier<Progress>> showProgress)
            throws IOException, InterruptedException {
        TimeRange span = new Ranges(days.wanted.values().stream()
                        .flatMap(ranges -> ranges.span().stream())
                        .toList())
                .span()
                .orElseThrow();
        Extraction sync = sync(
                table,
                like.withSymbols(days.wanted.keySet().stream().sorted().toList())
                        .withRange(span));
        JobContext inner = new JobContext(
                job.id(),
                job.type(),
                job.source(),
                job.unattended(),
                job.request(),
                Progress.NONE,
                job.staging().folder("refetch"),
                job.staging().folder("refetch-result"),
                showProgress,
                job.held());
        inner.result().delete();
        Outcome outcome = extraction.run(ExtractRun.begin(inner, upstream, sync, days));
        return new Refetched(outcome.warnings(), TableReport.kept(inner));
    }

    private static Extraction sync(TableName table, Query query) {
        return Extraction.of(
                query, OutputRequest.to(table.text(), WriteMode.SYNC.label()).refetching());
    }
}
