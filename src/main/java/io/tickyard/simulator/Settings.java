package io.tickyard.simulator;

import io.tickyard.simulator.data.Noise;
import io.tickyard.simulator.data.Stocks;
import io.tickyard.simulator.replies.PageCache;
import io.tickyard.simulator.replies.RateLimiter;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The simulator's controls. Each can change while it runs, and holds for requests that arrive afterwards. */
public final class Settings {
    static final int LONGEST_REQUEST_LINE = 4 << 20;
    private static final int MOST_STRIKES = 10_000;

    private final Map<String, Integer> tradesPerDay = new ConcurrentHashMap<>();
    private final PageCache cache;
    private volatile long seed;
    private volatile Duration latency = Duration.ZERO;
    private volatile Plan plan = Plan.TOP;
    private volatile RateLimiter limiter = new RateLimiter(RateLimit.none());
    private volatile RateLimiter tradingLimiter = new RateLimiter(RateLimit.none());
    private volatile int listedStocks;
    private volatile int strikes;
    private volatile Clock clock = Clock.systemUTC();
    private volatile List<String> keys = List.of();
    private volatile LocalDate neverClosesFrom = LocalDate.MAX;
    private volatile boolean historyKeepsCalendar;
    private volatile int maxRequestLine;

    Settings(PageCache cache) {
        this.cache = cache;
        reset();
    }

    /** Chooses the generated data. */
    public Settings seed(long value) {
        seed = value;
        cache.clear();
        return this;
    }

    /** Gives a symbol exactly this many trades on each trading day of the SIP feed; 0 makes it unknown. */
    public Settings tradesPerDay(String symbol, int trades) {
        if (trades < 0) {
            throw new IllegalArgumentException("trades a day for " + symbol + " cannot be negative: " + trades);
        }
        tradesPerDay.put(symbol, trades);
        cache.clear();
        return this;
    }

    public Optional<Integer> tradesPerDay(String symbol) {
        return Optional.ofNullable(tradesPerDay.get(symbol));
    }

    /** Sets the least time that a reply takes, once its request is past the keys and the rate limit. */
    public Settings latency(Duration value) {
        if (value.isNegative()) {
            throw new IllegalArgumentException("latency cannot be negative: " + value);
        }
        latency = value;
        return this;
    }

    public Duration latency() {
        return latency;
    }

    public Settings plan(Plan value) {
        plan = value;
        return this;
    }

    public Plan plan() {
        return plan;
    }

    /** Sets the rate limit, with its whole allowance unspent. */
    public Settings rateLimit(RateLimit value) {
        limiter = new RateLimiter(value);
        return this;
    }

    public RateLimit rateLimit() {
        return limiter.rule();
    }

    /** The same for the Trading API's routes, which are counted apart. */
    public Settings tradingRateLimit(RateLimit value) {
        tradingLimiter = new RateLimiter(value);
        return this;
    }

    /** Sets how many active stocks on exchanges the list of assets has, beside those of {@link Listings}; 0 leaves only those. */
    public Settings listedStocks(int count) {
        if (count < 0 || count > Stocks.MOST) {
            throw new IllegalArgumentException("listed stocks " + count + " is not from 0 to " + Stocks.MOST);
        }
        listedStocks = count;
        cache.clear();
        return this;
    }

    public int listedStocks() {
        return listedStocks;
    }

    /** Sets how many strikes each expiry of an option chain has, each with a call and a put. */
    public Settings strikes(int count) {
        if (count < 1 || count > MOST_STRIKES) {
            throw new IllegalArgumentException("strikes " + count + " is not from 1 to " + MOST_STRIKES);
        }
        strikes = count;
        cache.clear();
        return this;
    }

    public int strikes() {
        return strikes;
    }

    /** Sets the time at which generated data ends. A clock that stands still also never renews a rate limit. */
    public Settings clock(Clock value) {
        clock = value;
        cache.clear();
        return this;
    }

    public Clock clock() {
        return clock;
    }

    /** Makes everything trade evenly around the clock from this day on, so that a live stream always has data. */
    public Settings neverClosesFrom(LocalDate day) {
        neverClosesFrom = day;
        cache.clear();
        return this;
    }

    public LocalDate neverClosesFrom() {
        return neverClosesFrom;
    }

    /** Leaves closed days to the sockets: whatever {@link #neverClosesFrom} says, the REST routes have no rows for them. */
    public Settings historyKeepsCalendar(boolean keeps) {
        historyKeepsCalendar = keeps;
        cache.clear();
        return this;
    }

    public boolean historyKeepsCalendar() {
        return historyKeepsCalendar;
    }

    /** Sets the only keys that are accepted. */
    public Settings keys(String keyId, String secretKey) {
        keys = List.of(keyId, secretKey);
        return this;
    }

    /** Sets the longest request line that does not get a 414, up to 4 MiB. */
    public Settings maxRequestLine(int bytes) {
        if (bytes < 1 || bytes > LONGEST_REQUEST_LINE) {
            throw new IllegalArgumentException(
                    "request line limit " + bytes + " is not from 1 to " + LONGEST_REQUEST_LINE);
        }
        maxRequestLine = bytes;
        return this;
    }

    public int maxRequestLine() {
        return maxRequestLine;
    }

    /** Keeps up to this many bytes of finished gzip pages for identical requests; 0 keeps none. */
    public Settings pageCache(long bytes) {
        cache.resize(bytes);
        return this;
    }

    public Noise noise() {
        return new Noise(seed).at(0);
    }

    public RateLimiter limiter(Route route) {
        return route.isTrading() ? tradingLimiter : limiter;
    }

    public boolean acceptsKeys(@Nullable String keyId, @Nullable String secretKey) {
        return keys.equals(Arrays.asList(keyId, secretKey));
    }

    void reset() {
        tradesPerDay.clear();
        seed(AlpacaSimulator.DEFAULT_SEED)
                .latency(Duration.ZERO)
                .plan(Plan.TOP)
                .rateLimit(RateLimit.none())
                .tradingRateLimit(RateLimit.none())
                .listedStocks(Stocks.COMPANIES.size())
                .strikes(10)
                .clock(Clock.systemUTC())
                .neverClosesFrom(LocalDate.MAX)
                .historyKeepsCalendar(false)
                .keys(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY)
                .maxRequestLine(64 * 1024)
                .pageCache(0);
    }
}
