package io.tickyard.engine.maintenance;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableMap;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.UpkeepPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.util.PropertyUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Finds out which of the operations of {@link Maintenance} a table needs, runs those, and counts them. */
@Component
final class UpkeepTasks {
    private static final Logger LOG = LoggerFactory.getLogger(UpkeepTasks.class);
    private static final Duration AGE_OF_AN_ORPHAN = Duration.ofDays(3);
    private static final int MOST_SMALL_MANIFESTS = 32;
    private static final String COMPACT = "compact";
    private static final String MANIFESTS = "rewriteManifests";
    private static final String EXPIRE = "expireSnapshots";
    private static final String ORPHANS = "removeOrphanFiles";
    private static final String SUCCEEDED = "succeeded";
    private static final String FAILED = "failed";
    private static final String INTERRUPTED = "interrupted";

    private final TableCatalog catalog;
    private final Maintenance maintenance;
    private final MeterRegistry registry;

    /** By table, a snapshot whose files needed nothing, so that an idle table's manifests are not read again. */
    private final Cache<UUID, Long> inShape =
            CacheBuilder.newBuilder().maximumSize(10_000).build();

    /**
     * One visit to a table.
     *
     * @param streamRetention null unless a stream asks. Its files are unsorted, so all of them are compacted
     * @param orphans whether to look for those too, which takes a listing of the table's folder
     */
    record Visit(TableName table, Instant now, @Nullable Duration streamRetention, boolean orphans) {}

    private interface Task {
        /** Returns its counts, or none if the table did not need it. */
        Map<String, Long> run(Visit visit, Table table) throws InterruptedException;
    }

    UpkeepTasks(TableCatalog catalog, Maintenance maintenance, MeterRegistry registry) {
        this.catalog = catalog;
        this.maintenance = maintenance;
        this.registry = registry;
        for (String task : List.of(COMPACT, MANIFESTS, EXPIRE, ORPHANS)) {
            List.of(SUCCEEDED, FAILED, INTERRUPTED).forEach(outcome -> runs(task, outcome));
        }
    }

    private Counter runs(String task, String outcome) {
        return Counter.builder("tickyard.upkeep.runs")
                .description("Operations that upkeep has run on tables that needed them")
                .tags("task", task, "outcome", outcome)
                .register(registry);
    }

    /**
     * A task that fails does not hold up the later ones, which may free the room that it lacked. Its failure comes last.
     *
     * @param stopped a library may turn an interrupt into any exception, so this says whether there was one
     */
    void run(Visit visit, BooleanSupplier stopped) throws InterruptedException {
        Map<String, Task> tasks = ImmutableMap.of(
                COMPACT,
                this::compact,
                MANIFESTS,
                this::mergeManifests,
                EXPIRE,
                this::expire,
                ORPHANS,
                this::removeOrphans);
        TickyardException failure = null;
        for (Map.Entry<String, Task> task : tasks.entrySet()) {
            Table table =
                    stopped.getAsBoolean() ? null : catalog.frozen(visit.table).orElse(null);
            if (table == null || !UpkeepPolicy.of(table).enabled()) {
                break;
            }
            try {
                Map<String, Long> counts = task.getValue().run(visit, table);
                if (!counts.isEmpty()) {
                    runs(task.getKey(), SUCCEEDED).increment();
                    LOG.debug("Ran {} on table {}: {}", task.getKey(), visit.table, counts);
                }
            } catch (Exception | OutOfMemoryError e) {
                // Spark throws checked exceptions that its Java API does not declare.
                if (e instanceof InterruptedException || stopped.getAsBoolean()) {
                    runs(task.getKey(), INTERRUPTED).increment();
                    throw new InterruptedException();
                }
                runs(task.getKey(), FAILED).increment();
                failure = failure == null ? TickyardException.from(e) : failure;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private Map<String, Long> compact(Visit visit, Table table) throws InterruptedException {
        Snapshot current = table.currentSnapshot();
        boolean streamed = visit.streamRetention != null;
        if (current == null || (!streamed && needsNoMerging(table, current))) {
            return Map.of();
        }
        Map<String, Long> counts =
                maintenance.compact(visit.table, streamed ? Compaction.FileChoice.ALL : Compaction.FileChoice.TIERED);
        if (counts.values().stream().anyMatch(count -> count > 0)) {
            return counts;
        }
        inShape.put(table.uuid(), current.snapshotId());
        return Map.of();
    }

    private boolean needsNoMerging(Table table, Snapshot current) {
        long files =
                PropertyUtil.propertyAsLong(current.summary(), SnapshotSummary.TOTAL_DATA_FILES_PROP, Long.MAX_VALUE);
        return files < CompactionTiers.FEWEST_FILES
                || Objects.equals(inShape.getIfPresent(table.uuid()), current.snapshotId());
    }

    private Map<String, Long> mergeManifests(Visit visit, Table table) throws InterruptedException {
        Snapshot current = table.currentSnapshot();
        long full = PropertyUtil.propertyAsLong(
                table.properties(),
                TableProperties.MANIFEST_TARGET_SIZE_BYTES,
                TableProperties.MANIFEST_TARGET_SIZE_BYTES_DEFAULT);
        long small = current == null
                ? 0
                : current.dataManifests(table.io()).stream()
                        .filter(manifest -> manifest.length() < full / 2)
                        .count();
        return small > MOST_SMALL_MANIFESTS ? maintenance.rewriteManifests(visit.table) : Map.of();
    }

    private Map<String, Long> expire(Visit visit, Table table) throws InterruptedException {
        // The policy is read again under the lock, so a retention that has just been lengthened holds.
        return maintenance.expireChosen(
                visit.table,
                table,
                latest -> mayDelete(latest)
                        ? Retention.spent(latest, UpkeepPolicy.of(latest).orRetention(visit.streamRetention), visit.now)
                        : List.of());
    }

    private Map<String, Long> removeOrphans(Visit visit, Table table) throws InterruptedException {
        return visit.orphans && mayDelete(table) && catalog.ownsFolder(table)
                ? maintenance.removeOrphanFiles(visit.table, AGE_OF_AN_ORPHAN)
                : Map.of();
    }

    /** Iceberg's {@code gc.enabled} is turned off for a table that shares its files with another. */
    private static boolean mayDelete(Table table) {
        return UpkeepPolicy.of(table).enabled()
                && PropertyUtil.propertyAsBoolean(
                        table.properties(), TableProperties.GC_ENABLED, TableProperties.GC_ENABLED_DEFAULT);
    }
}
