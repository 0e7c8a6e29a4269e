package io.tickyard.read.through;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.recount.BasisCheck;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Remembers whose adjusted bars were lately found to be on today's price basis, and checks the others. */
@Component
final class CheckedBases {
    private static final Duration BASIS_HOLDS = Duration.ofHours(1);

    private final SyncRules rules;

    private final Upstream upstream;
    private final Clock clock;
    private final Cache<Basis, Instant> checked = CacheBuilder.newBuilder()
            .maximumSize(200_000)
            .expireAfterWrite(BASIS_HOLDS)
            .build();

    private record Basis(
            UUID table, String symbol, @Nullable String digest, LocalDate day) {}

    CheckedBases(SyncRules rules, Upstream upstream, Clock clock) {
        this.rules = rules;

        this.upstream = upstream;
        this.clock = clock;
    }

    boolean has(OpenSnapshot table, String symbol) {
        return checked.getIfPresent(basis(table, symbol)) != null;
    }

    /** If Alpaca cannot say now, the sync that follows waits for it, or reports why not. */
    boolean hold(OpenSnapshot table, @Nullable Placement placement, Query query)
            throws IOException, InterruptedException {
        AlpacaLookups alpaca = rules.lookups(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), null);
        Coverage coverage = table.coverage();

        try {
            if (!Holes.in(coverage, query, placement, symbol -> Ranges.NONE, Long.MAX_VALUE, Set.of(), alpaca)
                            .stale()
                            .isEmpty()
                    || !new BasisCheck(table, coverage, query, Map.of())
                            .moved(Set.of(), Set.copyOf(query.symbols()), alpaca)
                            .isEmpty()) {
                return false;
            }
        } catch (TickyardException e) {
            return false;
        }
        note(table, query);
        return true;
    }

    void note(OpenSnapshot table, Query query) {
        query.symbols().stream()
                .map(symbol -> basis(table, symbol))
                .filter(basis -> basis.digest != null)
                .forEach(basis -> checked.put(basis, clock.instant()));
    }

    private Basis basis(OpenSnapshot table, String symbol) {
        return new Basis(
                table.table().uuid(), symbol, table.coverage().of(symbol).basis(), day(clock.instant()));
    }

    private static LocalDate day(Instant now) {
        return LocalDate.ofInstant(now, AssetClass.STOCKS.zone());
    }
}
