package io.tickyard.extract;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.fetch.Forecast;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Progress;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Says how much work an extraction is, before it is done. */
@Component
final class Estimator {
    private static final double MOST_PAGES_OF_A_SMALL_JOB = 20;

    /** Ticks are only guessed at before planning, and a busy symbol has fifty times the guess. */
    private static final double MOST_GUESSED_PAGES_OF_A_SMALL_JOB = 2;

    private final AlpacaSettings settings;
    private final Tables tables;
    private final ExtractPlanner planner;
    private final Clock clock;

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

    Estimator(Upstream upstream, Tables tables, ExtractPlanner planner, Clock clock) {
        this.settings = upstream.settings().impatient();
        this.tables = tables;
        this.planner = planner;
        this.clock = clock;
    }

    /** A check that needs no request. Planning makes a second one, once it knows more. */
    void refuseIfHuge(Query query) {
        planner.refuseIfOver(Math.round(roughPages(query)));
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
        FetchStats stats = new FetchStats();
        AlpacaLookups alpaca = planner.lookups(asked, settings, stats);
        Extraction extraction = planner.list(asked, alpaca);
        Query query = extraction.query();
        Planner slicer = new Planner(alpaca.client(), stats, clock.instant());
        Holes holes = planner.foresee(extraction, slicer.readableEnd(query), alpaca);
        List<Query> parts = holes.queries(Map.of());
        long spent = stats.requests();
        if (parts.isEmpty()) {
            return Estimate.of(extraction, 0, spent, 0, 0);
        }
        Planner.Estimated estimated = slicer.estimate(parts, planner.heldRows(extraction, holes.coverage()));
        FetchPlan plan = estimated.plan();
        long requests = spent + estimated.planningRequests() + plan.requests();
        Encoding encoding = table == null ? extraction.files().encoding() : Encoding.of(Format.PARQUET);
        return Estimate.of(
                extraction,
                plan.rows(),
                requests,
                plan.rows() * bytesARow(query.dataset().kind(), encoding),
                Math.ceil(10 * new Forecast(alpaca.client().serving(query.dataset()), plan).seconds((double) requests))
                        / 10);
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
