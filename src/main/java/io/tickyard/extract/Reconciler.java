package io.tickyard.extract;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.extract.fetch.Fetcher;
import io.tickyard.extract.recount.BasisCheck;
import io.tickyard.extract.recount.KeptRows;
import io.tickyard.extract.recount.Recount;
import io.tickyard.extract.recount.Recounter;
import io.tickyard.extract.recount.SyncDoubts;
import io.tickyard.extract.screen.Periods;
import io.tickyard.extract.sync.Holes;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.Doubt;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Holds what a job has fetched against its table, so that the commit loses no day, mixes no price bases and forgets no doubt. */
@Component
final class Reconciler {
    private final Tables tables;
    private final Recounter recounter;

    private final KeptRows keptRows;

    Reconciler(Tables tables, Recounter recounter, KeptRows keptRows) {
        this.tables = tables;
        this.recounter = recounter;

        this.keptRows = keptRows;
    }

    /**
     * What is to be committed.
     *
     * @param kept by symbol, where the table's rows take the place of the fetched ones
     * @param copy those rows; null if there are none
     * @param declined how many fetched rows lie there
     */
    record Reconciled(Coverage coverage, Map<String, Ranges> kept, KeptRows.@Nullable Copy copy, long declined) {}

    /**
     * Empty if a sync has to fetch more first, since some symbols' prices have moved to another basis.
     *
     * @param covered what the fetched rows vouch for
     * @param moved those symbols, to which it adds
     */
    Optional<Reconciled> reconcile(
            ExtractRun run,
            ExtractPlanner.Revision revision,
            Fetcher.StagedFetch fetched,
            Coverage covered,
            Set<String> moved)
            throws IOException, InterruptedException {
        Holes holes = revision.holes();
        AlpacaLookups alpaca = revision.alpaca();
        boolean meetsRows = run.output().mode() != WriteMode.OVERWRITE
                && run.asked().query().dataset().shape() == Shape.SERIES;
        Function<String, Ranges> refetched = run.asked().refetches()
                ? run.wanted(holes.coverage(), holes.placement(), revision.plan())
                : symbol -> Ranges.NONE;
        try (OpenSnapshot table =
                meetsRows ? tables.open(run.output().table(), null).orElse(null) : null) {
            Comparison comparison = new Comparison(run, holes, fetched, covered, refetched, table);
            comparison.count();
            // Once is enough: what has been fetched since is all of the symbols that had moved.
            Set<String> found = moved.isEmpty() ? comparison.findMoved(alpaca) : Set.of();
            boolean sync = run.asked().isSync();
            return sync && moved.addAll(found)
                    ? Optional.empty()
                    : Optional.of(comparison.settle(TimeRange.nanos(alpaca.now()), sync ? Set.of() : found));
        }
    }

    /** One job's rows beside one snapshot. */
    private final class Comparison {
        private final ExtractRun run;
        private final Query query;
        private final Holes holes;
        private final Fetcher.StagedFetch fetched;
        private final Coverage covered;
        private final Map<String, Ranges> replaced;
        private final Function<String, Ranges> refetched;
        private final @Nullable OpenSnapshot table;
        private Map<String, Recount> recounts = Map.of();

        /** @param refetched by symbol, what the job was told to fetch again */
        Comparison(
                ExtractRun run,
                Holes holes,
                Fetcher.StagedFetch fetched,
                Coverage covered,
                Function<String, Ranges> refetched,
                @Nullable OpenSnapshot table) {
            this.run = run;
            this.query = holes.query();
            this.holes = holes;
            this.fetched = fetched;
            this.covered = covered;
            this.replaced = covered.held();
            this.refetched = refetched;
            this.table = table;
        }

        void count() throws IOException, InterruptedException {
            if (table != null) {
                recounts = recounter.of(
                        table,
                        query,
                        fetched.rows(),
                        Maps.transformEntries(replaced, this::question),
                        run.asked().refetches());
            }
        }

        /** The symbols whose other rows in the table are on another price basis than the fetched ones. */
        Set<String> findMoved(AlpacaLookups alpaca) throws IOException, InterruptedException {
            if (table == null || !PriceBases.matterTo(query)) {
                return Set.of();
            }
            Set<String> joining = Sets.filter(
                    fetched.findings().tallies().keySet(),
                    symbol -> !recounts.getOrDefault(symbol, Recount.NOTHING).sameBasis());
            Set<String> idle = query.symbols().stream()
                    .filter(symbol -> run.asked().members() == null && !replaced.containsKey(symbol))
                    .collect(Collectors.toSet());
            return new BasisCheck(table, table.coverage().replacedBy(covered), query, replaced)
                    .moved(joining, idle, alpaca);
        }

        private Recounter.ComparedRanges question(String symbol, Ranges ranges) {
            Coverage.Holding holding = before().of(symbol);
            // Unsettled rows that are no security's give way to those that are.
            Ranges nobodys = query.asof().isEmpty()
                    ? Ranges.NONE
                    : holding.unsettled()
                            .minus(holding.attributed())
                            .minus(holding.doubted(doubt -> doubt.code() == WarningCode.HISTORY_KEPT));
            Refetcher.RefetchedDays only = run.only();
            Ranges suspect = only == null ? Ranges.NONE : only.suspect().getOrDefault(symbol, Ranges.NONE);
            return new Recounter.ComparedRanges(
                    run.asked().isSync()
                            ? ranges.minus(nobodys).minus(suspect).minus(holes.repeated(symbol))
                            : Ranges.NONE,
                    holding.complete()
                            .plus(refetched.apply(symbol))
                            .plus(holding.doubted(doubt -> doubt.code() == WarningCode.HISTORY_KEPT)),
                    holding.doubted(doubt -> doubt.code() == WarningCode.SESSIONS_MISSING)
                            .within(ranges));
        }

        private Coverage before() {
            return table == null ? Coverage.NONE : table.coverage();
        }

        /**
         * Keeps what Alpaca lacks, and records the doubts.
         *
         * @param leftStale the symbols whose other rows stay on their old price basis, as an append leaves them
         */
        Reconciled settle(long now, Set<String> leftStale) throws IOException, InterruptedException {
            Periods periods = fetched.anomalies().periods();
            Map<String, Recount> lacking =
                    Maps.filterValues(recounts, recount -> !recount.kept().isEmpty());
            Map<String, Ranges> kept = new TreeMap<>(Maps.transformEntries(
                    lacking,
                    (symbol, recount) -> new Ranges(
                                    recount.kept().stream().map(periods::range).toList())
                            .within(replaced.getOrDefault(symbol, Ranges.NONE))));
            KeptRows.Copy copy = table == null || kept.isEmpty()
                    ? null
                    : keptRows.copy(
                            table,
                            query,
                            fetched.rows(),
                            kept,
                            holes.bases(),
                            Maps.transformValues(Maps.filterKeys(lacking, this::mayBeStale), Recount::kept));
            SyncDoubts doubts =
                    new SyncDoubts(before(), fetched.anomalies().beside(kept), recounts, now, run.only() != null);
            Coverage coverage = covered.changing((symbol, holding) -> doubts.addTo(
                    symbol,
                    // Without a basis, the next sync fetches all of it again.
                    copy != null && copy.unsure().contains(symbol) ? holding.on(null) : holding,
                    refetched.apply(symbol)));
            coverage = coverage.changing((symbol, holding) -> leftStale.contains(symbol)
                    ? holding.doubting(List.of(Doubt.seen(
                            WarningCode.ADJUSTMENT_DOUBTFUL,
                            before().of(symbol).held().minus(holding.held()),
                            Doubt.State.OPEN,
                            now)))
                    : holding);
            return new Reconciled(
                    coverage,
                    kept,
                    copy,
                    lacking.values().stream().mapToLong(Recount::declined).sum());
        }

        /** While some of a symbol's rows stay, they have shown that its basis holds. */
        private boolean mayBeStale(String symbol) {
            Coverage.Holding holding = before().of(symbol);
            return holes.bases() != null
                    && (holes.stale().contains(symbol)
                            || holding.attributed()
                                    .within(holding.held())
                                    .minus(replaced.getOrDefault(symbol, Ranges.NONE))
                                    .isEmpty());
        }
    }
}
