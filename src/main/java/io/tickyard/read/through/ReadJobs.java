package io.tickyard.read.through;

import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.Failure;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.ReadSyncs;
import io.tickyard.jobs.DoubtWarnings;
import io.tickyard.jobs.JobState;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Threads;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * The syncs that reads have set off. One that has just ended still answers for its range, so a client that polls starts
 * few. Older ones are removed, with their snapshots.
 */
@Component
final class ReadJobs implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReadJobs.class);
    private static final int KEPT_A_TABLE = 3;
    private static final int SECOND_TRY_MILLIS = 500;

    private final Jobs jobs;
    private final Tables tables;
    private final Maintenance maintenance;
    private final ReadSyncs syncs;
    private final Clock clock;
    private final Duration refresh;
    private final ExecutorService sweeper =
            Executors.newSingleThreadExecutor(work -> Threads.daemon("read-jobs", work));
    private final Set<TableName> unswept = ConcurrentHashMap.newKeySet();

    /** The failed jobs of which some reader has been told. */
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    /**
     * One such job.
     *
     * @param reach its range; without an end if it read up to the present
     */
    record Fetch(JobView job, Query query, Ranges reach) {
        boolean succeeded() {
            return job.state() == JobState.SUCCEEDED;
        }

        boolean has(String symbol) {
            return Collections.binarySearch(query.symbols(), symbol) >= 0;
        }

        /** Less those that coverage tells a reader of its own rows: the doubts, the names, and what may name only others' symbols. */
        Stream<Outcome.Warning> warningsFor(Query other) {
            boolean alike = Set.copyOf(other.symbols()).containsAll(query.symbols());
            return job.warnings().stream()
                    .filter(warning -> !DoubtWarnings.isDoubt(warning)
                            && warning.code() != WarningCode.SYMBOL_REUSED
                            && warning.code() != WarningCode.SYMBOL_RENAMED)
                    .filter(warning -> alike
                            || (warning.code() != WarningCode.SYMBOLS_REJECTED
                                    && warning.code() != WarningCode.SYMBOLS_EMPTY));
        }

        /** Whether it fetches all of that, and not so much more that waiting for it would be a loss. */
        boolean standsFor(Query other) {
            return query.symbols().equals(other.symbols())
                    && query.asof().equals(other.asof())
                    && query.readMode() == other.readMode()
                    && reach.covers(other.range())
                    && other.range().start() - query.range().start() < TimeRange.DAY
                    && query.range().end() - other.range().end() < TimeRange.DAY;
        }
    }

    ReadJobs(
            Jobs jobs,
            Tables tables,
            Maintenance maintenance,
            ReadSyncs syncs,
            Clock clock,
            @Value("${tickyard.reads.refresh:30s}") Duration refresh) {
        if (refresh.toSeconds() < 1 || refresh.toHours() > 24) {
            throw TickyardException.invalid("tickyard.reads.refresh", refresh, "use 1s to 24h");
        }
        this.jobs = jobs;
        this.tables = tables;
        this.maintenance = maintenance;
        this.syncs = syncs;
        this.clock = clock;
        this.refresh = refresh;
    }

    /** Those that are still going or have just ended, newest first. */
    List<Fetch> recent(TableName table) {
        return jobs.from(origin(table)).stream()
                .filter(this::isRecent)
                .map(this::fetch)
                .toList();
    }

    private boolean isRecent(JobView job) {
        return job.finishedAt() == null
                || job.finishedAt().isAfter(clock.instant().minus(refresh));
    }

    /** Whether a job's rows of these symbols are as it left them. The table may have been dropped or written to since. */
    boolean stillStands(Fetch fetch, OpenSnapshot table, List<String> symbols) {
        Outcome.Result result = fetch.job.result();
        if (result == null || result.snapshotId() == null) {
            return result != null;
        }
        long commit = Long.parseLong(result.snapshotId());
        if (!table.follows(commit)) {
            return false;
        }
        try (OpenSnapshot then = tables.open(table.name(), commit).orElse(null)) {
            return then != null
                    && symbols.stream()
                            .allMatch(symbol -> sound(then, symbol)
                                    .within(fetch.reach)
                                    .minus(sound(table, symbol))
                                    .isEmpty());
        }
    }

    /** What a table holds of a symbol, less what an append has doubled or left on another price basis. */
    private static Ranges sound(OpenSnapshot table, String symbol) {
        Coverage.Holding holding = table.coverage().of(symbol);
        return holding.known()
                .minus(holding.doubted(doubt ->
                        doubt.code() == WarningCode.ROWS_OVERLAP || doubt.code() == WarningCode.ADJUSTMENT_DOUBTFUL));
    }

    Fetch fetch(JobView job) {
        Query query = syncs.queryOf(job);
        boolean toThePresent =
                query.range().end() >= TimeRange.nanos(job.createdAt().minus(refresh))
                        || job.warnings().stream().anyMatch(warning -> warning.code() == WarningCode.END_MOVED);
        return new Fetch(job, query, toThePresent ? Ranges.from(query.range().start()) : Ranges.of(query.range()));
    }

    JobView start(TableName table, Query query) {
        JobView job = jobs.submit(syncs.submission(query).from(origin(table)));
        if (unswept.add(table)) {
            sweeper.execute(() -> sweep(table));
        }
        return job;
    }

    /** A job that has failed is tried again, but only once a reader has heard why: one who was told to come back must. */
    JobView resume(JobView job) {
        return reported.remove(job.id()) && job.state().hasEnded() ? jobs.retry(job.id()) : job;
    }

    void throwIfFailed(JobView job) {
        if (job.state() == JobState.FAILED || job.state() == JobState.CANCELLED) {
            reported.add(job.id());
            Failure failure = job.error();
            throw failure == null
                    ? new TickyardException(
                            ErrorCode.WRONG_STATE,
                            "Job " + job.id() + " was cancelled while it fetched these rows. Ask again to carry on.")
                    : new TickyardException(failure.code(), failure.message());
        }
    }

    private void sweep(TableName table) {
        unswept.remove(table);
        try {
            Set<String> spent = jobs.from(origin(table)).stream()
                    .skip(KEPT_A_TABLE)
                    .filter(job -> !isRecent(job))
                    .map(JobView::id)
                    .collect(Collectors.toCollection(HashSet::new));
            if (!spent.isEmpty() && tables.exists(table)) {
                Set<String> inUse = maintenance.expireSnapshotsOf(table, spent);
                if (!inUse.isEmpty()) {
                    // The job that has just started holds every snapshot for a moment, whenever it opens the table.
                    TimeUnit.MILLISECONDS.sleep(SECOND_TRY_MILLIS);
                    inUse = maintenance.expireSnapshotsOf(table, inUse);
                }
                spent.removeAll(inUse);
            }
            for (String id : spent) {
                jobs.delete(id);
                reported.remove(id);
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn("The earlier syncs of table {} are left for the next one to remove: {}", table, e.toString());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static String origin(TableName table) {
        return "data/" + table;
    }

    @Override
    public void close() {
        sweeper.shutdownNow();
    }
}
