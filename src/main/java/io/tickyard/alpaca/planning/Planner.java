package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans the queries of one job, asking Alpaca a few cheap questions where the answers save more than they cost. */
public final class Planner {
    private static final Logger LOG = LoggerFactory.getLogger(Planner.class);
    private static final int MOST_SLICES = 20_000;
    private static final int SCARCE_REQUESTS_A_MINUTE = 1000;
    private static final int MANY_SYMBOLS = 1000;
    private static final double PRINTS_A_DAY = 6;

    /** Of the bars that a whole chain could have. Most contracts trade rarely. */
    private static final double SHARE_OF_A_CHAINS_BARS = 0.05;

    private final AlpacaClient client;
    private final Probes probes;
    private final FetchStats stats;
    private final BarSizer.Lessons lessons = new BarSizer.Lessons();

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

    /**
     * One plan for parts of a query, which differ only in symbols, range and asof. One look at the data sizes them all.
     *
     * @param firstSlice the number of its first slice
     */
    public FetchPlan plan(Query whole, List<Query> parts, HeldRows held, int firstSlice) throws InterruptedException {
        probes.expect(parts);
        List<FetchPlan> plans = new ArrayList<>();
        for (Query part : parts) {
            FetchPlan plan = cut(part, measure(part, held, false), Integer.MAX_VALUE);
            plans.add(
                    part.asof().equals(whole.asof())
                            ? plan
                            : plan.under(part.asof().orElseThrow()));
        }
        return FetchPlan.join(plans, firstSlice);
    }

    /** Plans slices of at most {@code mostPages} expected pages, where the data can be cut that finely. */
    public FetchPlan plan(Query query, int mostPages) throws InterruptedException {
        return cut(query, measure(query, HeldRows.NONE, false), mostPages);
    }

    /** Plans as {@link #plan} does, but spends a request or two more to count the rows well. */
    public Estimated estimate(List<Query> parts, HeldRows held) throws InterruptedException {
        probes.expect(parts);
        List<FetchPlan> plans = new ArrayList<>();
        long planningRequests = 0;
        for (Query part : parts) {
            long before = stats.requests();
            plans.add(cut(part, measure(part, held, true), Integer.MAX_VALUE));
            planningRequests += needsHints(part) ? stats.requests() - before : 0;
        }
        return new Estimated(FetchPlan.join(plans, 0), planningRequests);
    }

    private QuerySize measure(Query query, HeldRows held, boolean countRows) throws InterruptedException {
        if (isTooWideToMeasure(query) || (!countRows && !needsHints(query))) {
            return guess(query);
        }
        try {
            QuerySize measured = switch (query.dataset().kind()) {
                case BARS -> new BarSizer(query, probes, lessons, now).measure(held);
                case TRADES, QUOTES -> new TickSizer(query, probes, now).measure(countRows);
                case AUCTIONS -> guess(query);
                case CORPORATE_ACTIONS, NEWS, OPTION_CONTRACTS, ASSETS, CALENDAR -> EventSizer.measure(query, probes);
            };
            // A dry run must foresee the job's own plan, even where it knows better.
            return needsHints(query) ? measured : new QuerySize(guess(query).pages(), measured.rows());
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
        return !isTooWideToMeasure(query)
                && switch (query.dataset().kind()) {
                    case BARS -> query.timeframe().orElseThrow().isIntraday() && roughPages(query) > 2 * leastRequests;
                    // Hints for many thin contracts take as many requests as their trades.
                    case TRADES, QUOTES -> assetClass != AssetClass.OPTIONS || leastRequests <= 3;
                    case NEWS -> roughPages(query) > 2;
                    case AUCTIONS, CORPORATE_ACTIONS, OPTION_CONTRACTS, ASSETS, CALENDAR -> false;
                };
    }

    /** Only a universe of options has so many symbols. Their sizes would not fit the memory, and save few requests. */
    private static boolean isTooWideToMeasure(Query query) {
        return query.untilExpiry() && query.symbols().size() > Symbols.MOST;
    }

    private static QuerySize guess(Query query) {
        return switch (query.dataset().kind()) {
            case BARS -> BarSizer.ceiling(query, isTooWideToMeasure(query) ? SHARE_OF_A_CHAINS_BARS : 1);
            case TRADES, QUOTES -> TickSizer.guess(query);
            case AUCTIONS -> {
                QuerySize days = QuerySize.steady(
                        query,
                        RoughCalendar.ofOpenHours(AssetClass.STOCKS),
                        1,
                        query.symbols().size());
                yield new QuerySize(days.pages(), PRINTS_A_DAY * days.rows());
            }
            case CORPORATE_ACTIONS, NEWS, OPTION_CONTRACTS, ASSETS, CALENDAR -> EventSizer.guess(query);
        };
    }

    private FetchPlan cut(Query query, QuerySize sizes, int mostPages) {
        // Without symbols, a query for events would mean all.
        Query accepted = query.dataset().shape() == Shape.SERIES ? probes.withoutRefused(query) : query;
        int pagesASlice = pagesASlice(query, totalPages(accepted, sizes));
        return new FetchPlan(
                SliceCutter.cut(accepted, sizes.pages(), pagesASlice, mostPages),
                Map.copyOf(probes.refused()),
                Math.round(sizes.rows()));
    }

    private static double totalPages(Query query, QuerySize sizes) {
        return query.dataset().shape() == Shape.EVENTS
                ? sizes.pages().apply("").in(query.range())
                : query.symbols().stream()
                        .mapToDouble(symbol -> query.rangeOf(symbol)
                                .map(sizes.pages().apply(symbol)::in)
                                .orElse(0.0))
                        .sum();
    }

    /**
     * Each slice ends on a part-filled page, so more slices mean more requests, and fewer mean less in flight. A
     * quarter as many slices as pages bounds the waste at a quarter. Where requests are scarce, or there are plenty
     * of slices anyway, they grow.
     */
    private int pagesASlice(Query query, double pages) {
        int usual = client.serving(query.dataset()).budget().status().requestsPerMinute() < SCARCE_REQUESTS_A_MINUTE
                ? 8
                : 4;
        double forFew = pages / (pages / usual + 2);
        // Slices of many symbols come out about equal, so one round of them keeps the requests in flight to the end.
        int plenty = query.symbols().size() >= MANY_SYMBOLS ? 64 : 256;
        double forMany = Math.max(Math.min(16, pages / plenty), pages / MOST_SLICES);
        return (int) Math.ceil(Math.max(1, Math.max(forFew, forMany)));
    }
}
