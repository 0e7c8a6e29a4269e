package io.tickyard.extract;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Submission;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.WriteMode;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The sync that gets the rows of a read into the one table for their kind. */
@Component
public final class ReadSyncs {
    private final Estimator estimator;
    private final Upstream upstream;
    private final ObjectMapper json;
    private final Clock clock;

    ReadSyncs(Estimator estimator, Upstream upstream, ObjectMapper json, Clock clock) {
        this.estimator = estimator;
        this.upstream = upstream;
        this.json = json;
        this.clock = clock;
    }

    /** Such as {@code stocks_bars_1min_sip_raw}. */
    public static TableName tableFor(Query query) {
        Map<Parameter, String> given = query.parameters();
        String currency = "USD".equals(given.get(Parameter.CURRENCY)) ? null : given.get(Parameter.CURRENCY);
        return TableName.parse(
                "table",
                Stream.of(
                                query.dataset().label(),
                                given.get(Parameter.TIMEFRAME),
                                given.get(Parameter.FEED),
                                given.get(Parameter.LOCATION),
                                given.get(Parameter.ADJUSTMENT),
                                currency)
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("_"))
                        .replaceAll("\\W", "_"));
    }

    /** Fails if the sync would be refused, or if the table that has its name holds other rows. */
    public void check(Query query, @Nullable OpenSnapshot table) {
        estimator.refuseIfHuge(query);
        Extraction sync = sync(query);
        if (table != null) {
            TableWriter.requireFit(
                    table.table(),
                    sync.table().orElseThrow(),
                    Extraction.columns(query),
                    sync.metadata(upstream.source()));
        }
    }

    public Submission submission(Query query) {
        Extraction sync = sync(query);
        ExtractRequest request = sync.toRequest();
        return new Submission(
                query.dataset().kind().label(), upstream.source(), request, request, estimator.isSmall(sync), null);
    }

    /** What such a job fetches. It may have been started before a restart. */
    public Query queryOf(JobView job) {
        ExtractRequest request = Uncheck.get(() -> json.readValue(job.request(), ExtractRequest.class));
        return Extraction.parse(RecordKind.ofLabel(job.type()), request, clock.instant())
                .query();
    }

    private static Extraction sync(Query query) {
        return Extraction.of(query, OutputRequest.to(tableFor(query).text(), WriteMode.SYNC.label()));
    }
}
