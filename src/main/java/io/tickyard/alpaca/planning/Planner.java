package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans the queries of one job, asking Alpaca a few cheap questions where the answers save more than they cost. */
public final class Planner {
    private static final Logger LOG = LoggerFactory.getLogger(Planner.class);
    private static final int MOST_SLICES = 20_000;
    private static final int SCARCE_REQUESTS_A_MINUTE = 1000;
    private static final double ACTIONS_A_DAY = 250;
    private static final double ACTIONS_A_SYMBOL_AND_DAY = 0.01;

    private final AlpacaClient client;
    private final Probes probes;
    private final FetchStats stats;
    private final BarSizer.Lessons lessons = new BarSizer.Lessons();
    private HeldRows held = HeldRows.NONE;
    private final long now;

    /** A plan, and the requests that a job would spend on making it. */
    public record Estimated(FetchPlan plan, long planningRequests) {}

    /** Plans as of {@code now}, counting its own requests in {@code stats}. */
    public Planner(AlpacaClient client, FetchStats stats, Instant now) {
        this.client = client;
        this.stats = stats;
        this.probes = new Probes(client, stats);
        this.now = TimeRange.nanos(now);
    }

    /** The pages that a query may take, judged without a request: a ceiling for bars, else a guess. */
    public static double roughPages(Query query) {
        return totalPages(query, guess(query));
    }

    /** The latest time up to the query's end that the account may read. It can lie before the query's start. */
    public long readableEnd(Query query) throws InterruptedException {
        client.requireKeysFor(query.dataset());
        return ReadableRange.end(query, probes, now);
    }

    /** Announces queries that differ only in symbols, range and asof, so that one look at the data can size them all. */
    public void expect(List<Query> queries, HeldRows beside) {
        probes.expect(queries);
        held = beside;
    }

    /** Plans slices of at most {@code mostPages} expected pages, where the data can be cut that finely. */
    public FetchPlan plan(Query query, int mostPages) throws InterruptedException {
        return cut(query, measure(query, false), mostPages);
    }

    /** Plans as {@link #plan} does, but spends a request or two more to count the rows well. */
    public Estimated estimate(Query query) throws InterruptedException {
        long before = stats.requests();
        FetchPlan plan = cut(query, measure(query, true), Integer.MAX_VALUE);
        return new Estimated(plan, needsHints(query) ? stats.requests() - before : 0);
    }

    private Sizes measure(Query query, boolean countRows) throws InterruptedException {
        if (!countRows && !needsHints(query)) {
            return guess(query);
        }
        try {
            Sizes measured = switch (query.dataset().kind()) {
                case BARS -> new BarSizer(query, probes, lessons, now).measure(held);
                case TRADES, QUOTES -> new TickSizer(query, probes, now).measure(countRows);
                case CORPORATE_ACTIONS -> countActions(query);
            };
            // A dry run must foresee the job's own plan, even where it knows better.
            return needsHints(query) ? measured : new Sizes(guess(query).pages(), measured.rows());
        } catch (TickyardException e) {
            // A refusal may be of the hint alone, and the job can do without it. A dry run cannot.
            boolean ofTheHint = e.code() == ErrorCode.ALPACA_BAD_REQUEST || e.code() == ErrorCode.ALPACA_BAD_REPLY;
            if (countRows || !ofTheHint) {
                throw e;
            }
            LOG.warn("Planning without knowing the size of the work: {}", e.reason());
            return guess(query);
        }
    }

    /** Whether asking about the data can save more requests than it costs. */
    private static boolean needsHints(Query query) {
        AssetClass assetClass = query.dataset().assetClass();
        double leastRequests = Math.ceil(query.symbols().size() / (double) assetClass.symbolsPerRequest());
        return switch (query.dataset().kind()) {
            case BARS -> query.timeframe().orElseThrow().isIntraday() && roughPages(query) > 2 * leastRequests;
            // Hints for many thin contracts take as many requests as their trades.
            case TRADES, QUOTES -> assetClass != AssetClass.OPTIONS || leastRequests <= 3;
            case CORPORATE_ACTIONS -> false;
        };
    }

    private Sizes countActions(Query query) throws InterruptedException {
        Probes.Sample first = probes.firstPage(query, query.pageSize());
        Sizes guess = guess(query);
        boolean whole = first.complete()
                && query.symbols().size() <= query.dataset().assetClass().symbolsPerRequest();
        return new Sizes(guess.pages(), whole ? first.rows() : Math.max((double) first.rows(), guess.rows()));
    }

    private static Sizes guess(Query query) {
        return switch (query.dataset().kind()) {
            case BARS -> BarSizer.ceiling(query);
            case TRADES, QUOTES -> TickSizer.guess(query);
            case CORPORATE_ACTIONS ->
                Sizes.steady(
                        query,
                        Calendar.ofOpenHours(query.dataset().assetClass()),
                        query.symbols().isEmpty()
                                ? ACTIONS_A_DAY
                                : ACTIONS_A_SYMBOL_AND_DAY * query.symbols().size(),
                        1);
        };
    }

    private FetchPlan cut(Query query, Sizes sizes, int mostPages) {
        Query accepted = probes.withoutRefused(query);
        int pagesASlice = pagesASlice(totalPages(accepted, sizes));
        return new FetchPlan(
                Cutter.cut(accepted, sizes.pages(), pagesASlice, mostPages),
                Map.copyOf(probes.refused()),
                Math.round(sizes.rows()));
    }

    private static double totalPages(Query query, Sizes sizes) {
        return query.dataset().shape() == Shape.EVENTS
                ? sizes.pages().apply("").in(query.range())
                : query.symbols().stream()
                        .mapToDouble(symbol -> sizes.pages().apply(symbol).in(query.range()))
                        .sum();
    }

    /**
     * Each slice ends on a part-filled page, so more slices mean more requests, and fewer mean less in flight. A
     * quarter as many slices as pages bounds the waste at a quarter. Where requests are scarce, or there are plenty
     * of slices anyway, they grow.
     */
    private int pagesASlice(double pages) {
        int usual = client.budget().status().requestsPerMinute() < SCARCE_REQUESTS_A_MINUTE ? 8 : 4;
        double forFew = pages / (pages / usual + 2);
        double forMany = Math.max(Math.min(16, pages / 256), pages / MOST_SLICES);
        return (int) Math.ceil(Math.max(1, Math.max(forFew, forMany)));
    }
}
