package io.tickyard.extract;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Striped;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.extract.recount.BasisCheck;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Asked;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.locks.Lock;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gets the rows of a request into the table for their kind, with as few jobs and requests as will do. */
@Component
public final class ReadThrough {
    /** How long adjusted bars are taken to be on today's price basis, once that has been checked. */
    private static final Duration BASIS_HOLDS = Duration.ofHours(1);

    private final Jobs jobs;
    private final ReadJobs readJobs;
    private final Tables tables;
    private final Estimator estimator;
    private final SyncRules rules;
    private final Securities securities;
    private final BasisCheck basisCheck;
    private final Upstream upstream;
    private final Clock clock;
    private final Striped<Lock> deciding = Striped.lazyWeakLock(1024);
    private final Cache<Basis, Instant> checked = CacheBuilder.newBuilder()
            .maximumSize(200_000)
            .expireAfterWrite(BASIS_HOLDS)
            .build();

    /** How far a request has got. */
    public sealed interface Filling {}

    /**
     * The table has the rows.
     *
     * @param table the very snapshot that was found to have them, which the caller closes
     * @param placement null unless they are of stocks
     * @param warnings of the jobs that have just fetched for it
     */
    public record Filled(
            OpenSnapshot table, Query query, @Nullable Placement placement, List<Warning> warnings) implements Filling {
        /** The query, of the symbols under which the table has them. */
        Query stored() {
            return placement == null ? query : placement.query();
        }

        Set<String> sourcesOf(String symbol) {
            return placement == null
                    ? Set.of(symbol)
                    : placement.sourcesOf(symbol).keySet();
        }
    }

    /** This job is still fetching them. */
    public record Unfinished(JobView job) implements Filling {}

    private record Basis(
            UUID table, String symbol, @Nullable String digest, LocalDate day) {}

    ReadThrough(
            Jobs jobs,
            ReadJobs readJobs,
            Tables tables,
            Estimator estimator,
            SyncRules rules,
            Securities securities,
            BasisCheck basisCheck,
            Upstream upstream,
            Clock clock) {
        this.jobs = jobs;
        this.readJobs = readJobs;
        this.tables = tables;
        this.estimator = estimator;
        this.rules = rules;
        this.securities = securities;
        this.basisCheck = basisCheck;
        this.upstream = upstream;
        this.clock = clock;
    }

    /** Present if the table has all of it for good. This never waits. */
    public Optional<Filled> held(RecordKind kind, ExtractRequest request) throws IOException, InterruptedException {
        return held(sync(kind, request), List.of(), false);
    }

    /** Fetches again if the table is dropped or spoiled meanwhile. It fails as a job did, if one was needed and has failed. */
    public Filling fill(RecordKind kind, ExtractRequest request, Duration patience)
            throws IOException, InterruptedException {
        Extraction sync = sync(kind, request);
        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            Filling filling = join(sync);
            if (!(filling instanceof Unfinished started)) {
                return filling;
            }
            jobs.ending(started.job.id(), Duration.ofNanos(Math.max(0, deadline - System.nanoTime())))
                    .join();
            JobView job = jobs.get(started.job.id());
            readJobs.throwIfFailed(job);
            if (!job.state().hasEnded()) {
                return new Unfinished(job);
            }
            Optional<Filled> filled = held(sync, List.of(readJobs.fetch(job)), false);
            if (filled.isPresent()) {
                noteChecked(filled.get().table, filled.get().stored());
                return filled.get();
            } else if (System.nanoTime() - deadline > 0) {
                return new Unfinished(job);
            }
        }
    }

    private Extraction sync(RecordKind kind, ExtractRequest request) {
        Instant now = clock.instant();
        Query query = Extraction.parse(kind, request, now).query();
        estimator.refuseIfHuge(query);
        return Extraction.of(query, OutputRequest.to(tableFor(query).text(), WriteMode.SYNC.label()));
    }

    /** Such as {@code stocks_bars_1min_sip_raw}. */
    static TableName tableFor(Query query) {
        Map<Parameter, String> given = query.parameters();
        String currency = "USD".equals(given.get(Parameter.CURRENCY)) ? null : given.get(Parameter.CURRENCY);
        return TableName.parse(
                "table",
                Stream.of(
                                query.dataset().label(),
                                given.get(Parameter.TIMEFRAME),
                                given.get(Parameter.FEED),
                                given.get(Parameter.LOCATION),
                                given.get(Parameter.ADJUSTMENT),
                                currency)
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("_"))
                        .replaceAll("\\W", "_"));
    }

    /** Finds the job that stands for this sync, or starts it. Requests for one table take turns, so equal ones share it. */
    private Filling join(Extraction sync) throws IOException, InterruptedException {
        TableName table = sync.table().orElseThrow().table();
        Lock turn = deciding.get(table);
        turn.lockInterruptibly();
        try {
            // In this order: the commit of a job that is seen to have succeeded is in the table.
            List<ReadJobs.Fetch> recent = readJobs.recent(table);
            Optional<ReadJobs.Fetch> same = recent.stream()
                    .filter(fetch -> !fetch.succeeded() && fetch.standsFor(sync.query()))
                    .findFirst();
            Optional<Filled> held = held(sync, recent, same.isEmpty());
            if (held.isPresent()) {
                return held.get();
            }
            JobView job = same.isPresent()
                    ? readJobs.resume(same.get().job())
                    : readJobs.start(table, sync, estimator.isSmall(sync));
            return new Unfinished(job);
        } finally {
            turn.unlock();
        }
    }

    /**
     * Present if the table needs no sync: it has the rows, or lacks only what a job has just asked Alpaca for.
     *
     * @param mayAsk whether to ask Alpaca, where only the names or the price basis are in doubt
     */
    private Optional<Filled> held(Extraction sync, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws IOException, InterruptedException {
        TableOutput output = sync.table().orElseThrow();
        OpenSnapshot table = tables.open(output.table(), null).orElse(null);
        if (table == null) {
            return Optional.empty();
        }
        Optional<Filled> filled = Optional.empty();
        try {
            TableWriter.requireFit(
                    table.table(), output, Extraction.columns(sync.query()), sync.metadata(upstream.source()));
            filled = heldBy(table, sync.query(), recent, mayAsk);
            return filled;
        } finally {
            if (filled.isEmpty()) {
                table.close();
            }
        }
    }

    private Optional<Filled> heldBy(OpenSnapshot table, Query query, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws IOException, InterruptedException {
        if (query.asof().isEmpty()) {
            return heldBy(new Filled(table, query, null, List.of()), recent, mayAsk);
        }
        Asked asked = Asked.of(query, Asked.Purpose.READ);
        Optional<Placement> known = securities.ifKnown(asked, table.coverage());
        if (known.isPresent()) {
            return heldBy(new Filled(table, query, known.get(), List.of()), recent, mayAsk);
        }
        // Where rows are lacking whoever is meant, the job that fetches them confirms the names.
        Placement guess = securities.guess(asked, table.coverage());
        if (!mayAsk
                || query.symbols().stream()
                        .anyMatch(symbol -> !guess.unheld(symbol).isEmpty())) {
            return Optional.empty();
        }
        Securities.Found found = securities.find(asked, table.coverage(), false);
        return heldBy(new Filled(table, query, found.placement(), found.warnings()), recent, true);
    }

    private Optional<Filled> heldBy(Filled rows, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws IOException, InterruptedException {
        OpenSnapshot table = rows.table;
        Query query = rows.query;
        Placement placement = rows.placement;

        long now = TimeRange.nanos(clock.instant());
        List<ReadJobs.Fetch> done = recent.stream()
                .filter(fetch -> fetch.query().asof().equals(query.asof())
                        && readJobs.stillStands(fetch, table, rows.stored().symbols()))
                .toList();
        Set<ReadJobs.Fetch> used = Sets.newIdentityHashSet();
        SortedSet<String> unchecked = new TreeSet<>();
        for (String symbol : query.symbols()) {
            Set<String> sources = rows.sourcesOf(symbol);
            Ranges lacking = placement == null
                    ? Ranges.of(query.range()).minus(table.coverage().settled(symbol, now))
                    : placement.lackingFor(symbol, now);
            boolean sure = !PriceBases.matterTo(query)
                    || sources.stream().allMatch(source -> checked.getIfPresent(basis(table, source)) != null);
            for (ReadJobs.Fetch fetch : done) {
                if (fetch.has(symbol) && (!sure || fetch.reach().touches(query.range()))) {
                    lacking = lacking.minus(fetch.reach());
                    used.add(fetch);
                    sure = true;
                }
            }
            if (!lacking.isEmpty()) {
                return Optional.empty();
            }
            unchecked.addAll(sure ? Set.of() : sources);
        }
        if (!unchecked.isEmpty()
                && !(mayAsk && basesHold(table, placement, query.withSymbols(List.copyOf(unchecked))))) {
            return Optional.empty();
        }
        Stream<Warning> ofJobs = done.stream().filter(used::contains).flatMap(fetch -> fetch.warningsFor(query));
        return Optional.of(new Filled(
                table,
                query,
                placement,
                Stream.concat(rows.warnings.stream(), ofJobs).toList()));
    }

    /** If Alpaca cannot say now, the sync that follows waits for it, or reports why not. */
    private boolean basesHold(OpenSnapshot table, @Nullable Placement placement, Query query)
            throws IOException, InterruptedException {
        AlpacaLookups alpaca = rules.lookups(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), null);
        Coverage coverage = table.coverage();
        BasisCheck.FetchedSymbols nothing =
                new BasisCheck.FetchedSymbols(Map.of(), Set.of(), Set.copyOf(query.symbols()));
        try {
            if (!Holes.in(coverage, query, placement, symbol -> Ranges.NONE, Long.MAX_VALUE, Set.of(), alpaca)
                            .stale()
                            .isEmpty()
                    || !basisCheck
                            .moved(table, coverage, query, nothing, alpaca)
                            .isEmpty()) {
                return false;
            }
        } catch (TickyardException e) {
            return false;
        }
        noteChecked(table, query);
        return true;
    }

    private void noteChecked(OpenSnapshot table, Query query) {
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
