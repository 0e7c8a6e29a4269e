package io.tickyard.extract.adjust;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Striped;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;

/** Gives the factors of a table of raw bars. It asks Alpaca for those that it lacks, and again on each new trading day. */
@Component
public final class Factors {
    /** So many are stored at a time, and a request does at least that. */
    private static final int SYMBOLS_A_TURN = 250;

    private final Upstream upstream;
    private final SyncRules rules;
    private final Clock clock;
    private final EvidenceStore kept = new EvidenceStore();
    private final Striped<Lock> turns = Striped.lazyWeakLock(1024);

    /**
     * The factors that one read applies.
     *
     * @param securities by symbol
     */
    public record ChosenFactors(SortedMap<String, List<Adjusting.Security>> securities, List<Warning> warnings) {}

    /** Held while Alpaca is being asked. */
    public interface Permit extends Supplier<Closeable> {}

    Factors(Upstream upstream, SyncRules rules, Clock clock) {
        this.upstream = upstream;
        this.rules = rules;
        this.clock = clock;
    }

    /**
     * Those that bear on the rows of a range. It fails with {@code STILL_FETCHING} if many symbols outlast the patience.
     *
     * @param named none for all of the table's
     */
    public ChosenFactors of(
            OpenSnapshot table,
            List<String> named,
            TimeRange range,
            ReadAdjustment adjustment,
            Duration patience,
            Permit permit)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        List<String> symbols =
                named.isEmpty() ? List.copyOf(table.coverage().symbols().keySet()) : named;
        if (symbols.isEmpty() && !table.keepsCoverage()) {
            throw TickyardException.invalid("symbols is missing: table " + table.name()
                    + " keeps no record of its symbols, and their factors are needed first.");
        }
        LocalDate today = MarketCalendar.date(clock.instant());
        Map<String, List<HeldSecurity>> held = new LinkedHashMap<>();
        symbols.forEach(symbol -> held.put(symbol, securities(table, symbol, range, today)));
        // Another read may store that of other securities at any time, so this one keeps what it has checked.
        Map<String, List<FactorEvidence>> evidence = new HashMap<>();
        if (!stale(table, held, evidence).isEmpty()) {
            try (Closeable ignored = permit.get()) {
                refresh(table, held, evidence, deadline);
            }
        }
        FactorSelection selection = new FactorSelection(
                adjustment,
                range,
                SeriesKind.of(RowKind.of(table.table()).values()).days());
        held.forEach((symbol, securities) ->
                selection.add(symbol, securities, Objects.requireNonNull(evidence.get(symbol))));
        return selection.found();
    }

    /** Oldest first. Rows that no extraction has tied to one are those of today's holder of the ticker. */
    private static List<HeldSecurity> securities(OpenSnapshot table, String symbol, TimeRange range, LocalDate today) {
        Coverage.Holding holding = table.coverage().of(symbol);
        if (!holding.securities().isEmpty()) {
            return holding.securities().stream()
                    .map(security -> security.asof().isEmpty() ? withAsof(security, today) : security)
                    .sorted(Comparator.comparingLong(
                            security -> security.ranges().list().get(0).start()))
                    .toList();
        }
        long first = Math.max(range.start(), MarketCalendar.midnight(MarketCalendar.FIRST_DAY));
        Ranges rows = table.keepsCoverage() ? (holding.empty() ? Ranges.NONE : holding.held()) : Ranges.from(first);
        return rows.isEmpty() ? List.of() : List.of(withAsof(new HeldSecurity("", rows, Long.MAX_VALUE, true), today));
    }

    private static HeldSecurity withAsof(HeldSecurity security, LocalDate day) {
        return new HeldSecurity(day.toString(), security.ranges(), security.lastRow(), true);
    }

    /**
     * By symbol, all securities of those that have one whose evidence will not do.
     *
     * @param current gets that of the other symbols
     */
    private Map<String, List<EvidenceReader.StoredSecurity>> stale(
            OpenSnapshot table, Map<String, List<HeldSecurity>> held, Map<String, List<FactorEvidence>> current) {
        Instant now = clock.instant();
        Map<String, List<EvidenceReader.StoredSecurity>> stale = new LinkedHashMap<>();
        Maps.filterKeys(held, symbol -> !current.containsKey(symbol)).forEach((symbol, securities) -> {
            List<FactorEvidence> stored = kept.of(table.table(), symbol);
            List<EvidenceReader.StoredSecurity> subjects = securities.stream()
                    .map(security -> subject(symbol, security, stored))
                    .toList();
            List<FactorEvidence> usable = subjects.stream()
                    .flatMap(subject -> subject.currentAt(now).stream())
                    .toList();
            if (usable.size() == subjects.size()) {
                current.put(symbol, usable);
            } else {
                stale.put(symbol, subjects);
            }
        });
        return stale;
    }

    /** Evidence under another {@code asof} may be the same security's, which its closes will tell. */
    private static EvidenceReader.StoredSecurity subject(
            String symbol, HeldSecurity security, List<FactorEvidence> stored) {
        LocalDate since = MarketCalendar.date(security.ranges().list().get(0).start());
        FactorEvidence known = stored.stream()
                .filter(evidence ->
                        evidence.checkedAt() != null && !evidence.since().isAfter(since))
                .max(Comparator.comparing(
                                (FactorEvidence evidence) -> evidence.asof().equals(security.asof()))
                        .thenComparing(FactorEvidence::since))
                .orElse(null);
        return new EvidenceReader.StoredSecurity(
                symbol, security.asof(), since, MarketCalendar.date(security.lastRow()), known);
    }

    private void refresh(
            OpenSnapshot table,
            Map<String, List<HeldSecurity>> held,
            Map<String, List<FactorEvidence>> evidence,
            long deadline)
            throws IOException, InterruptedException {
        Lock turn = turns.get(table.name());
        if (!turn.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
            throw unfinished(held.size() - evidence.size());
        }
        try {
            List<List<EvidenceReader.StoredSecurity>> stale =
                    List.copyOf(stale(table, held, evidence).values());
            AlpacaLookups alpaca =
                    rules.lookups(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), null);
            EvidenceReader reader = new EvidenceReader(
                    alpaca, RowKind.of(table.table()).values().getOrDefault("feed", ""), table.coverage());
            for (int done = 0; done < stale.size(); done += SYMBOLS_A_TURN) {
                if (done > 0 && System.nanoTime() - deadline > 0) {
                    throw unfinished(stale.size() - done);
                }
                List<EvidenceReader.StoredSecurity> some =
                        stale.subList(done, Math.min(stale.size(), done + SYMBOLS_A_TURN)).stream()
                                .flatMap(List::stream)
                                .toList();
                Map<EvidenceReader.StoredSecurity, FactorEvidence> found = reader.about(some);
                Map<String, List<FactorEvidence>> bySymbol = some.stream()
                        .collect(Collectors.groupingBy(
                                EvidenceReader.StoredSecurity::symbol,
                                Collectors.mapping(found::get, Collectors.toList())));
                kept.put(table.table(), bySymbol);
                evidence.putAll(bySymbol);
            }
        } finally {
            turn.unlock();
        }
    }

    private static TickyardException unfinished(int symbols) {
        return new TickyardException(
                ErrorCode.STILL_FETCHING,
                "The factors of " + symbols + " symbols are yet to be made. Ask again, which carries on.");
    }
}
