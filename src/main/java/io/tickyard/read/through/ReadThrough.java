package io.tickyard.read.through;

import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Striped;
import io.tickyard.extract.ReadSyncs;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.securities.WantedSecurities;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gets the rows of a request into the table for their kind, with as few jobs and requests as will do. */
@Component
public final class ReadThrough {

    private final Jobs jobs;
    private final ReadJobs readJobs;
    private final Tables tables;
    private final ReadSyncs syncs;
    private final Securities securities;
    private final CheckedBases bases;
    private final Clock clock;
    private final Striped<Lock> deciding = Striped.lazyWeakLock(1024);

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

    ReadThrough(
            Jobs jobs,
            ReadJobs readJobs,
            Tables tables,
            ReadSyncs syncs,
            Securities securities,
            CheckedBases bases,
            Clock clock) {
        this.jobs = jobs;
        this.readJobs = readJobs;
        this.tables = tables;
        this.syncs = syncs;
        this.securities = securities;
        this.bases = bases;
        this.clock = clock;
    }

    /** Present if the table has all of it for good. This never waits. */
    public Optional<Filled> held(Query query) throws IOException, InterruptedException {
        return held(query, List.of(), false);
    }

    /** Fetches again if the table is dropped or spoiled meanwhile. It fails as a job did, if one was needed and has failed. */
    public Filling fill(Query query, Duration patience) throws IOException, InterruptedException {

        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            Filling filling = join(query);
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
            Optional<Filled> filled = held(query, List.of(readJobs.fetch(job)), false);
            if (filled.isPresent()) {
                bases.note(filled.get().table, filled.get().stored());
                return filled.get();
            } else if (System.nanoTime() - deadline > 0) {
                return new Unfinished(job);
            }
        }
    }

    /** Finds the job that stands for this sync, or starts it. Requests for one table take turns, so equal ones share it. */
    private Filling join(Query query) throws IOException, InterruptedException {
        TableName table = ReadSyncs.tableFor(query);
        Lock turn = deciding.get(table);
        turn.lockInterruptibly();
        try {
            // In this order: the commit of a job that is seen to have succeeded is in the table.
            List<ReadJobs.Fetch> recent = readJobs.recent(table);
            Optional<ReadJobs.Fetch> same = recent.stream()
                    .filter(fetch -> !fetch.succeeded() && fetch.standsFor(query))
                    .findFirst();
            Optional<Filled> held = held(query, recent, same.isEmpty());
            if (held.isPresent()) {
                return held.get();
            }
            JobView job = same.isPresent() ? readJobs.resume(same.get().job()) : readJobs.start(table, query);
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
    private Optional<Filled> held(Query query, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws IOException, InterruptedException {
        OpenSnapshot table = tables.open(ReadSyncs.tableFor(query), null).orElse(null);
        Optional<Filled> filled = Optional.empty();
        try {
            syncs.check(query, table);
            filled = table == null ? filled : heldBy(table, query, recent, mayAsk);
            return filled;
        } finally {
            if (table != null && filled.isEmpty()) {
                table.close();
            }
        }
    }

    private Optional<Filled> heldBy(OpenSnapshot table, Query query, List<ReadJobs.Fetch> recent, boolean mayAsk)
            throws IOException, InterruptedException {
        if (query.asof().isEmpty()) {
            return heldBy(new Filled(table, query, null, List.of()), recent, mayAsk);
        }
        WantedSecurities asked = WantedSecurities.of(query, WantedSecurities.Purpose.READ);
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
            boolean sure = !PriceBases.matterTo(query) || sources.stream().allMatch(source -> bases.has(table, source));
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
                && !(mayAsk && bases.hold(table, placement, query.withSymbols(List.copyOf(unchecked))))) {
            return Optional.empty();
        }
        Stream<Warning> ofJobs = done.stream().filter(used::contains).flatMap(fetch -> fetch.warningsFor(query));
        return Optional.of(new Filled(
                table,
                query,
                placement,
                Stream.concat(rows.warnings.stream(), ofJobs).toList()));
    }
}
