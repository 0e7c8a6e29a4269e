package io.tickyard.securities;

import com.google.common.base.Equivalence;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Maps;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** The service's one list of securities. Syncs and reads ask it where a table has their rows, and infer nothing themselves. */
@Component
public final class Securities {
    private static final BarSource UNASKED = (days, yearly) -> {
        throw new Unknown();
    };

    private final SecurityStore store;
    private final Upstream upstream;
    private final Clock clock;

    /** The coverages of which the list has explained every symbol. */
    private final Cache<Coverage, Boolean> explained =
            CacheBuilder.newBuilder().weakKeys().build();

    /** Those of the latest reads. Placing 500 symbols takes some milliseconds. */
    private final Cache<Question, Placement> placed = CacheBuilder.newBuilder()
            .maximumSize(32)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    private volatile SecurityList list;
    private volatile AlpacaRegister register = AlpacaRegister.NONE;

    /**
     * Where a read finds its rows.
     *
     * @param warnings that it is a guess, if Alpaca could not be asked
     */
    public record Found(Placement placement, List<Warning> warnings) {}

    private record Question(
            WantedSecurities asked,
            Equivalence.Wrapper<Coverage> table,
            boolean anywhere,
            long today,
            Object revision) {}

    /** The list would have to ask. */
    private static final class Unknown extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unknown() {
            super(null, null, false, false);
        }
    }

    Securities(SecurityStore store, Upstream upstream, Clock clock) {
        this.store = store;
        this.upstream = upstream;
        this.clock = clock;
        this.list = store.read();
    }

    /** Reads the store again, and forgets what was confirmed today. */
    public void reload() {
        list = store.read();
        register = AlpacaRegister.NONE;
        explained.invalidateAll();
    }

    /** For a job, which fails if Alpaca cannot say. */
    public Placement place(WantedSecurities asked, Coverage table, AlpacaClient client, FetchStats stats)
            throws InterruptedException {
        return place(
                asked,
                table,
                asked.purpose() == WantedSecurities.Purpose.SYNC_ONCE,
                bars(client, stats, asked.query()));
    }

    /**
     * For a read, which makes do with what the list knows if Alpaca cannot say.
     *
     * @param anywhere whether to look at every symbol of the table that the list has yet to explain
     */
    public Found find(WantedSecurities asked, Coverage table, boolean anywhere) throws InterruptedException {
        try {
            Found found = new Found(
                    place(asked, table, anywhere && explained.getIfPresent(table) == null, impatiently(asked.query())),
                    List.of());
            if (anywhere) {
                explained.put(table, true);
            }
            return found;
        } catch (TickyardException e) {
            return new Found(guess(asked, table), List.of(unconfirmed(e)));
        }
    }

    static Warning unconfirmed(TickyardException cause) {
        return new Warning(
                WarningCode.NAMES_UNCONFIRMED,
                "The tickers are taken to mean what they last did, since Alpaca could not be asked. " + cause.reason());
    }

    /** Empty if it would take a request. */
    public Optional<Placement> ifKnown(WantedSecurities asked, Coverage table) throws InterruptedException {
        try {
            return Optional.of(place(asked, table, false, UNASKED));
        } catch (Unknown e) {
            return Optional.empty();
        }
    }

    /** By what the list knows. It makes no request. */
    public Placement guess(WantedSecurities asked, Coverage table) {
        return new Placer(list, today(), table, asked).place();
    }

    private Placement place(WantedSecurities asked, Coverage table, boolean anywhere, BarSource bars)
            throws InterruptedException {
        long today = today();
        Question question = new Question(asked, Equivalence.identity().wrap(table), anywhere, today, list.revision());
        Placement placement = placed.getIfPresent(question);
        if (placement == null) {
            try {
                new SecurityResearch(list, bars, today, table, asked).run(anywhere);
            } finally {
                store.save(list);
            }
            placement = new Placer(list, today, table, asked).place();
            if (asked.purpose() == WantedSecurities.Purpose.READ) {
                placed.put(question, placement);
            }
        }
        return placement;
    }

    /** Has the list learn who had some tickers on these days. */
    void learn(Collection<String> tickers, Ranges days) throws InterruptedException {
        BarSource bars =
                new AlpacaBars(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), clock.instant(), "");
        try {
            new HolderSurvey(list, bars, today()).of(Maps.toMap(tickers, ticker -> days));
        } finally {
            store.save(list);
        }
    }

    private BarSource impatiently(Query query) {
        return bars(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), query);
    }

    private BarSource bars(AlpacaClient client, FetchStats stats, Query query) {
        return new AlpacaBars(client, stats, clock.instant(), query.parameters().getOrDefault(Parameter.FEED, ""));
    }

    /** Reads it once a day. */
    void readRegister() throws InterruptedException {
        if (register.day() != today()) {
            register = AlpacaRegister.read(AlpacaClient.of(upstream.settings().impatient()), clock.instant());
        }
    }

    AlpacaRegister register() {
        return register;
    }

    SecurityList list() {
        return list;
    }

    long today() {
        return EpochDays.of(clock.instant());
    }
}
