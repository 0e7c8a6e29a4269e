package io.tickyard.extract;

import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.connector.planning.Plan;
import io.tickyard.connector.planning.Planner;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.results.Compression;
import io.tickyard.results.Encoding;
import java.time.Clock;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Says how much work an extraction is, before it is done. */
@Component
final class Estimator {
    private static final double MOST_PAGES_OF_A_SMALL_JOB = 20;

    /** Ticks are only guessed at before planning, and a busy symbol has fifty times the guess. */
    private static final double MOST_GUESSED_PAGES_OF_A_SMALL_JOB = 2;

    private final AlpacaSettings settings;
    private final Clock clock;
    private final long mostRequests;

    @Schema(description = "What an extraction is expected to take")
    record Estimate(long rows, long requests, long bytes, double seconds) {}

    Estimator(
            Upstream upstream, Clock clock, @Value("${tickyard.jobs.max-planned-requests:5000000}") long mostRequests) {
        this.settings = upstream.settings().impatient();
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

    boolean isSmall(Query query) {
        RecordKind kind = query.dataset().kind();
        boolean ticks = kind == RecordKind.TRADES || kind == RecordKind.QUOTES;
        return roughPages(query) <= (ticks ? MOST_GUESSED_PAGES_OF_A_SMALL_JOB : MOST_PAGES_OF_A_SMALL_JOB);
    }

    Estimate estimate(Extraction extraction) throws InterruptedException {
        AlpacaClient client = AlpacaClient.of(settings);
        FetchStats stats = new FetchStats();
        Planner planner = new Planner(client, stats, clock.instant());
        long end = planner.readableEnd(extraction.query());
        if (end < extraction.query().range().start()) {
            return new Estimate(0, stats.requests(), 0, 0);
        }
        Query query = extraction.until(end).query();
        Planner.Estimated estimated = planner.estimate(query);
        Plan plan = estimated.plan();
        long requests = plan.requests() + estimated.planningRequests();
        return new Estimate(
                plan.rows(),
                requests,
                plan.rows()
                        * bytesARow(query.dataset().kind(), extraction.output().encoding()),
                Math.ceil(10 * new Forecast(client, plan).seconds((double) requests)) / 10);
    }

    private double roughPages(Query query) {
        return query.range()
                .within(Long.MIN_VALUE, TimeRange.nanos(clock.instant()))
                .map(past -> Planner.roughPages(query.withRange(past)))
                .orElse(0.0);
    }

    /** Typical sizes; real ones vary with the prices. */
    private static long bytesARow(RecordKind kind, Encoding encoding) {
        int plain = kind == RecordKind.CORPORATE_ACTIONS ? 400 : 80;
        boolean packed = encoding.compression() != Compression.NONE;
        return switch (encoding.format()) {
            case PARQUET -> plain / (packed ? 5 : 3);
            case ARROW, CSV -> packed ? plain / 4 : plain;
            case JSONL -> packed ? plain / 3 : 2L * plain;
        };
    }
}
