package io.tickyard.engine.maintenance;

import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.UpkeepPolicy;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.files.TableFiles;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.ReachableFileUtil;
import org.apache.iceberg.RewriteManifests;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.io.FileInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** The care of tables. Each operation is safe beside the service's writers, and returns its counts by name. */
@Component
public final class Maintenance {
    private static final Logger LOG = LoggerFactory.getLogger(Maintenance.class);
    static final Duration PATIENCE_OF_A_REQUEST = Duration.ofSeconds(10);
    private static final String LAST_ROLLBACK = "tickyard.last-rollback";

    private final TableCatalog catalog;
    private final TableLocks locks;
    private final Receipts receipts;
    private final SparkEngine spark;
    private final Clock clock;

    Maintenance(TableCatalog catalog, TableLocks locks, Receipts receipts, SparkEngine spark, Clock clock) {
        this.catalog = catalog;
        this.locks = locks;
        this.receipts = receipts;
        this.spark = spark;
        this.clock = clock;
    }

    public Map<String, Long> compact(TableName name) throws InterruptedException {
        return compact(name, Compaction.FileChoice.ALL);
    }

    Map<String, Long> compact(TableName name, Compaction.FileChoice scope) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            return new Compaction(catalog, locks, spark, name).run(scope);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Removes snapshots, and the files that only they need. The current one stays, and any that is being read. */
    public Map<String, Long> expireSnapshots(TableName name, Duration olderThan, int retainLast)
            throws InterruptedException {
        return expire(name, table -> {
            ExpireSnapshots expiry = table.expireSnapshots()
                    .expireOlderThan(Math.min(clock.millis() - olderThan.toMillis(), locks.readSince(name)))
                    .retainLast(retainLast);
            receipts.keep(table, expiry.apply());
            return expiry;
        });
    }

    /**
     * Expires the snapshots of jobs that will never run again, whatever their age.
     *
     * @return those of the jobs whose snapshot stays, as one that is current, tagged or being read
     */
    public Set<String> expireSnapshotsOf(TableName name, Set<String> jobs) throws InterruptedException {
        Set<String> staying = new HashSet<>();
        expire(name, table -> {
            List<Snapshot> spent = new ArrayList<>();
            Predicate<Snapshot> inUse = inUse(name, table);
            for (Snapshot snapshot : table.snapshots()) {
                Receipts.writer(snapshot).filter(jobs::contains).ifPresent(job -> {
                    if (inUse.test(snapshot)) {
                        staying.add(job);
                    } else {
                        spent.add(snapshot);
                    }
                });
            }
            return expiryOf(table, spent);
        });
        return staying;
    }

    /** Expires the chosen snapshots, less those in use. It asks first without the locks, and takes them only for some. */
    Map<String, Long> expireChosen(TableName name, Table seen, Function<Table, List<Snapshot>> choice)
            throws InterruptedException {
        if (choice.apply(seen).stream().allMatch(inUse(name, seen))) {
            return Map.of();
        }
        return expire(name, table -> {
            List<Snapshot> spent = choice.apply(table).stream()
                    .filter(inUse(name, table).negate())
                    .toList();
            receipts.keep(table, spent);
            return expiryOf(table, spent);
        });
    }

    /** Tells those that are current, tagged or being read. */
    private Predicate<Snapshot> inUse(TableName name, Table table) {
        Set<Long> named =
                table.refs().values().stream().map(SnapshotRef::snapshotId).collect(Collectors.toSet());
        long readSince = locks.readSince(name);
        return snapshot -> named.contains(snapshot.snapshotId()) || snapshot.timestampMillis() >= readSince;
    }

    private static ExpireSnapshots expiryOf(Table table, List<Snapshot> snapshots) {
        ExpireSnapshots expiry = table.expireSnapshots().expireOlderThan(0);
        snapshots.forEach(snapshot -> expiry.expireSnapshotId(snapshot.snapshotId()));
        return expiry;
    }

    private Map<String, Long> expire(TableName name, Function<Table, ExpireSnapshots> choice)
            throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            Table table;
            List<Snapshot> expired = new ArrayList<>();
            Set<String> spent = new HashSet<>();
            try (TableLocks.Turn alsoIgnored = locks.write(name);
                    TableLocks.Turn ignoredToo = locks.expiry(name)) {
                table = catalog.get(name);
                // Iceberg's own clean-up leaves a replaced file until the snapshot that replaced it has expired too.
                ExpireSnapshots expiry = choice.apply(table).cleanupLevel(ExpireSnapshots.CleanupLevel.NONE);
                expired.addAll(expiry.apply());

                spent.addAll(ReachableFileUtil.statisticsFilesLocations(table));
                expiry.commit();
            }
            spent.addAll(TableFiles.of(table, expired));
            // Another program can add files that lie anywhere, and those stay its own.
            spent.removeIf(file -> !WarehouseIO.isWithin(file, table.location()));
            if (!spent.isEmpty()) {
                spent.removeIf(TableFiles.neededBy(table));
                remove(name, spent, "that only expired snapshots had");
            }
            return Map.of("expiredSnapshots", (long) expired.size(), "removedFiles", (long) spent.size());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void remove(TableName name, Collection<String> files, String why) {
        catalog.io().deleteFiles(files);
        if (!files.isEmpty()) {
            LOG.info("Removed {} files of table {} {}", files.size(), name, why);
        }
    }

    /**
     * Removes the files of Iceberg's kinds in the table's folder that no snapshot has, such as those of a killed job.
     *
     * @param olderThan only matters for other programs' writers: the service's own are waited for
     */
    public Map<String, Long> removeOrphanFiles(TableName name, Duration olderThan) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            Table table = catalog.get(name);
            if (!catalog.ownsFolder(table)) {
                throw new TickyardException(
                        ErrorCode.WRONG_STATE,
                        "Table " + name + " was not made by this service, so its folder may hold others' files.");
            }
            long before = clock.millis() - olderThan.toMillis();
            List<FileInfo> found = new ArrayList<>();
            catalog.io().listPrefix(table.location() + "/").forEach(found::add);
            // Whoever was writing one of those files has committed it, or given up, by the time this lock is free.
            try (TableLocks.Turn alsoIgnored = locks.write(name)) {
                table.refresh();
            }
            Predicate<String> needed = TableFiles.neededBy(table);
            found.removeIf(file -> file.createdAtMillis() > before
                    || needed.test(file.location())
                    || !TableFiles.isIcebergs(table, file.location()));
            remove(name, found.stream().map(FileInfo::location).toList(), "that no snapshot had");
            return Map.of(
                    "removedFiles",
                    (long) found.size(),
                    "removedBytes",
                    found.stream().mapToLong(FileInfo::size).sum());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Merges the lists of files that many small commits leave, which makes scans quicker to plan. */
    public Map<String, Long> rewriteManifests(TableName name) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name);
                TableLocks.Turn alsoIgnored = locks.write(name)) {
            Table table = catalog.get(name);
            long before = manifests(table);
            if (before > 1) {
                RewriteManifests rewrite = table.rewriteManifests().clusterBy(DataFile::specId);
                CoverageFiles.carry(table, rewrite);
                rewrite.commit();
            }
            return Map.of("manifestsBefore", before, "manifestsAfter", manifests(table));
        }
    }

    private static long manifests(Table table) {
        Snapshot current = table.currentSnapshot();
        return current == null ? 0 : current.dataManifests(table.io()).size();
    }

    /**
     * Makes any snapshot that has not expired the current one, with its coverage.
     *
     * @param writer is noted in the same commit, so that a replay does not undo what was written since
     */
    public void rollBack(TableName name, long snapshotId, String writer) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name);
                TableLocks.Turn alsoIgnored = locks.write(name)) {
            Table table = catalog.get(name);
            if (!writer.equals(table.properties().get(LAST_ROLLBACK))) {
                requireSnapshot(name, snapshotId);
                Transaction rollback = table.newTransaction();
                rollback.updateProperties().set(LAST_ROLLBACK, writer).commit();
                rollback.manageSnapshots().setCurrentSnapshot(snapshotId).commit();
                rollback.commitTransaction();
            }
        }
    }

    public void requireSnapshot(TableName name, long snapshotId) {
        if (catalog.get(name).snapshot(snapshotId) == null) {
            throw TableCatalog.noSnapshot(name, snapshotId);
        }
    }

    void setPolicy(TableName name, UpkeepPolicy policy) throws InterruptedException {
        if (!catalog.names().contains(name)) {
            throw TableCatalog.missing(name);
        }
        try (TableLocks.Turn ignored = locks.write(name, PATIENCE_OF_A_REQUEST)) {
            policy.commitTo(catalog.get(name).updateProperties());
        }
    }
}
