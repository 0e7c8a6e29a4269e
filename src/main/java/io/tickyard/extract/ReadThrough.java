package io.tickyard.extract;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Striped;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.PriceBases;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableOutput;
import io.tickyard.storage.tables.TableWriter;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
    private final Upstream upstream;
    private final Clock clock;
    private final Striped<Lock> deciding = Striped.lazyWeakLock(1024);
    private final Cache<Basis, Instant> checked = CacheBuilder.newBuilder()
            .maximumSize(200_000)
            .expireAfterWrite(BASIS_HOLDS)
            .build();

    /**
     * How far a request has got.
     *
     * @param warnings of the jobs that have just fetched for it
     * @param unfinished the job that is still fetching; null once the table has the rows
     */
    public record Filling(
            TableName table,
            Query query,
            List<Warning> warnings,
            @Nullable JobView unfinished) {}

    private record Basis(
            TableName table, String symbol, @Nullable String digest, LocalDate day) {}

    ReadThrough(
            Jobs jobs,
            ReadJobs readJobs,
            Tables tables,
            Estimator estimator,
            SyncRules rules,
            Upstream upstream,
            Clock clock) {
        this.jobs = jobs;
        this.readJobs = readJobs;
        this.tables = tables;
        this.estimator = estimator;
        this.rules = rules;
        this.upstream = upstream;
        this.clock = clock;
    }

    /** Present if the table has all of it for good. This never waits. */
    public Optional<Filling> held(RecordKind kind, ExtractRequest request) throws InterruptedException {
        return held(sync(kind, request), List.of(), false);
    }

    /** Fails as the job did, if one was needed and has failed. */
    public Filling fill(RecordKind kind, ExtractRequest request, Duration patience) throws InterruptedException {
        Extraction sync = sync(kind, request);
        Filling filling = join(sync);
        TableName table = filling.table;
        Query query = filling.query;
        JobView job = filling.unfinished;
        if (job == null) {
            return filling;
        }
        jobs.ending(job.id(), patience).join();
        job = jobs.get(job.id());
        readJobs.throwIfFailed(job);
        if (job.state().hasEnded() && PriceBases.matterTo(query)) {
            noteChecked(table, tables.coverage(table), query);
        }
        return new Filling(table, query, job.warnings(), job.state().hasEnded() ? null : job);
    }

    private Extraction sync(RecordKind kind, ExtractRequest request) {
        Instant now = clock.instant();
        Query query = Extraction.parse(kind, request, now).query();
        estimator.refuseIfHuge(query);
        return Extraction.of(query, OutputRequest.to(tableFor(query, now).text(), WriteMode.SYNC.label()));
    }

    /** Such as {@code stocks_bars_1min_sip_raw}. Tickers of another day are other securities, so they get another table. */
    private static TableName tableFor(Query query, Instant now) {
        Map<Parameter, String> given = query.parameters();
        String asof = query.asof()
                .filter(day -> !day.equals(day(now).toString()))
                .map(day -> day.equals(Query.TICKER_ALONE) ? "noasof" : day.replace("-", ""))
                .orElse(null);
        String currency = "USD".equals(given.get(Parameter.CURRENCY)) ? null : given.get(Parameter.CURRENCY);
        return TableName.parse(
                "table",
                Stream.of(
                                query.dataset().label(),
                                given.get(Parameter.TIMEFRAME),
                                given.get(Parameter.FEED),
                                given.get(Parameter.LOCATION),
                                given.get(Parameter.ADJUSTMENT),
                                currency,
                                asof)
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("_"))
                        .replaceAll("\\W", "_"));
    }

    /** Finds the job that stands for this sync, or starts it. Requests for one table take turns, so equal ones share it. */
    private Filling join(Extraction sync) throws InterruptedException {
        TableName table = sync.table().orElseThrow().table();
        Lock turn = deciding.get(table);
        turn.lockInterruptibly();
        try {
            // In this order: the commit of a job that is seen to have succeeded is in the table.
            List<ReadJobs.Fetch> recent = readJobs.recent(table);
            Optional<ReadJobs.Fetch> same = recent.stream()
                    .filter(fetch -> !fetch.succeeded() && fetch.standsFor(sync.query()))
                    .findFirst();
            Optional<Filling> held = held(sync, recent, same.isEmpty());
            if (held.isPresent()) {
                return held.get();
            }
            JobView job = same.isPresent()
                    ? readJobs.resume(same.get().job())
                    : readJobs.start(table, sync, estimator.isSmall(sync));
            return new Filling(table, sync.query(), List.of(), job);
        } finally {
            turn.unlock();
        }
    }

    /**
     * Present if the table needs no sync: it has the rows, or lacks only what a job has just asked Alpaca for.
     *
     * @param mayAsk whether to ask Alpaca for corporate actions, where only the price basis is in doubt
     */
    private Optional<Filling> held(Extraction sync, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws InterruptedException {
        TableOutput output = sync.table().orElseThrow();
        TableName table = output.table();
        Query query = sync.query();
        Coverage coverage;
        List<ReadJobs.Fetch> done;
        try (OpenSnapshot current = tables.open(table, null).orElse(null)) {
            if (current == null) {
                return Optional.empty();
            }
            TableWriter.requireFit(
                    current.table(), output, Extraction.columns(query), sync.metadata(upstream.source()));
            coverage = current.coverage();
            done = recent.stream().filter(fetch -> fetch.isIn(current)).toList();
        }
        Set<ReadJobs.Fetch> used = Sets.newIdentityHashSet();
        List<String> unchecked = new ArrayList<>();
        for (String symbol : query.symbols()) {
            Ranges lacking = Ranges.of(query.range()).minus(coverage.complete(symbol));
            boolean sure = !PriceBases.matterTo(query) || checked.getIfPresent(basis(table, symbol, coverage)) != null;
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
            if (!sure) {
                unchecked.add(symbol);
            }
        }
        if (!unchecked.isEmpty() && !(mayAsk && basesHold(table, coverage, query.withSymbols(unchecked)))) {
            return Optional.empty();
        }
        List<Warning> warnings = done.stream()
                .filter(used::contains)
                .flatMap(fetch -> fetch.warningsFor(query))
                .toList();
        return Optional.of(new Filling(table, query, warnings, null));
    }

    /** If Alpaca cannot say now, the sync that follows waits for it, or reports why not. */
    private boolean basesHold(TableName table, Coverage coverage, Query query) throws InterruptedException {
        Lookups alpaca = rules.lookups(AlpacaClient.of(upstream.settings().impatient()), new FetchStats(), null);
        try {
            if (!Holes.in(
                            coverage,
                            query,
                            symbol -> Ranges.of(query.range()).minus(coverage.complete(symbol)),
                            Long.MAX_VALUE,
                            alpaca)
                    .isEmpty()) {
                return false;
            }
        } catch (TickyardException e) {
            return false;
        }
        noteChecked(table, coverage, query);
        return true;
    }

    private void noteChecked(TableName table, Coverage coverage, Query query) {
        query.symbols().stream()
                .map(symbol -> basis(table, symbol, coverage))
                .filter(basis -> basis.digest != null)
                .forEach(basis -> checked.put(basis, clock.instant()));
    }

    private Basis basis(TableName table, String symbol, Coverage coverage) {
        return new Basis(table, symbol, coverage.of(symbol).basis(), day(clock.instant()));
    }

    private static LocalDate day(Instant now) {
        return LocalDate.ofInstant(now, AssetClass.STOCKS.zone());
    }
}
