package io.tickyard.extract;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.HeldRows;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.extract.sync.TableCounts;
import io.tickyard.extract.sync.TablePlan;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Progress;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Says how much work an extraction is, before it is done. */
@Component
final class Estimator {
    private static final double MOST_PAGES_OF_A_SMALL_JOB = 20;

    /** Ticks are only guessed at before planning, and a busy symbol has fifty times the guess. */
    private static final double MOST_GUESSED_PAGES_OF_A_SMALL_JOB = 2;

    private final AlpacaSettings settings;
    private final Tables tables;
    private final TableCounts counts;
    private final Listing listing;
    private final SyncRules rules;
    private final Securities securities;
    private final Clock clock;
    private final long mostRequests;

    record Estimate(
            long rows,
            long requests,
            long bytes,
            double seconds,
            @JsonInclude(JsonInclude.Include.NON_NULL) Progress.@Nullable UniverseSize universe,

            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Outcome.Warning> warnings) {
        static Estimate of(Extraction extraction, long rows, long requests, long bytes, double seconds) {
            Members members = extraction.members();
            return new Estimate(
                    rows, requests, bytes, seconds, members == null ? null : members.size(), extraction.ofSpelling());
        }
    }

    Estimator(
            Upstream upstream,
            Tables tables,
            TableCounts counts,
            Listing listing,
            SyncRules rules,
            Securities securities,
            Clock clock,
            @Value("${tickyard.jobs.max-planned-requests:5000000}") long mostRequests) {
        this.settings = upstream.settings().impatient();
        this.tables = tables;
        this.counts = counts;
        this.listing = listing;
        this.rules = rules;
        this.securities = securities;
        this.clock = clock;
        this.mostRequests = mostRequests;
    }

    /** A check that needs no request. Planning makes a second one, once it knows more. */
    void refuseIfHuge(Query query) {
        refuseIfOver(Math.round(roughPages(query)));
    }

    void refuseIfOver(long requests) {
        if (requests > mostRequests) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "This would take about " + requests + " requests to Alpaca, and the limit for a job is "
                            + mostRequests + " (tickyard.jobs.max-planned-requests). Split it by symbols or by time.");
        }
    }

    boolean isSmall(Extraction extraction) {
        Query query = extraction.query();
        RecordKind kind = query.dataset().kind();
        boolean ticks = kind == RecordKind.TRADES || kind == RecordKind.QUOTES;
        return extraction.universe() == null
                && roughPages(query) <= (ticks ? MOST_GUESSED_PAGES_OF_A_SMALL_JOB : MOST_PAGES_OF_A_SMALL_JOB);
    }

    Estimate estimate(Extraction asked) throws InterruptedException {
        TableOutput table = asked.table().orElse(null);
        if (table != null && table.mode() == WriteMode.IGNORE && tables.exists(table.table())) {
            return Estimate.of(asked, 0, 0, 0, 0);
        }
        AlpacaClient client = AlpacaClient.of(settings);
        FetchStats stats = new FetchStats();
        Lookups alpaca = rules.lookups(client, stats, table != null && asked.isSync() ? table.table() : null);
        Extraction extraction = listing.afresh(asked, alpaca);
        Query query = extraction.query();
        Planner planner = new Planner(client, stats, clock.instant());
        long end = planner.readableEnd(query);
        Coverage held = table != null && extraction.isSync() ? tables.coverage(table.table()) : null;
        Placement placement = held == null
                ? null
                : extraction
                        .asked(tables)
                        .map(whose -> securities.guess(whose, held))
                        .orElse(null);
        Holes holes = held != null
                ? Holes.in(
                        held,
                        query,
                        placement,
                        extraction.wanted(held, placement, end, TimeRange.nanos(clock.instant())),
                        Long.MAX_VALUE,
                        Set.of(),
                        alpaca)
                : Holes.whole(query, null, end);
        long requests = stats.requests();
        List<FetchPlan> plans = new ArrayList<>();
        List<Query> queries = holes.queries(Map.of());
        planner.expect(queries, table == null ? HeldRows.NONE : counts.of(table.table(), holes.coverage()));
        for (Query hole : queries) {
            Planner.Estimated estimated = planner.estimate(hole);
            plans.add(estimated.plan());
            requests += estimated.plan().requests() + estimated.planningRequests();
        }
        if (plans.isEmpty()) {
            return Estimate.of(extraction, 0, requests, 0, 0);
        }
        FetchPlan plan = TablePlan.join(plans, 0);
        Encoding encoding = table == null ? extraction.files().encoding() : Encoding.of(Format.PARQUET);
        return Estimate.of(
                extraction,
                plan.rows(),
                requests,
                plan.rows() * bytesARow(query.dataset().kind(), encoding),
                Math.ceil(10 * new Forecast(client.serving(query.dataset()), plan).seconds((double) requests)) / 10);
    }

    private double roughPages(Query query) {
        return query.range()
                .within(Long.MIN_VALUE, TimeRange.nanos(clock.instant()))
                .map(past -> Planner.roughPages(query.withRange(past)))
                .orElse(0.0);
    }

    /** Typical sizes; real ones vary with the prices. */
    private static long bytesARow(RecordKind kind, Encoding encoding) {
        int plain = kind == RecordKind.NEWS ? 4000 : kind.shape() == Shape.EVENTS ? 400 : 80;
        boolean packed = encoding.compression() != Compression.NONE;
        return switch (encoding.format()) {
            case PARQUET -> plain / (packed ? 5 : 3);
            case ARROW, FEATHER, CSV -> packed ? plain / 4 : plain;
            case JSONL -> packed ? plain / 3 : 2L * plain;
        };
    }
}
