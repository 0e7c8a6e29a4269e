package io.tickyard.tables;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.SparkEngine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ReachableFileUtil;
import org.apache.iceberg.RewriteManifests;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileInfo;
import org.springframework.stereotype.Component;

/** The care of tables. Each operation is safe beside the service's writers, and returns its counts by name. */
@Component
public final class Maintenance {
    private static final Duration PATIENCE_OF_A_DROP = Duration.ofSeconds(10);
    private static final long LARGEST_TINY_FILE = 8 << 20;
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
        return compact(name, Long.MAX_VALUE);
    }

    /** Cheap enough for a stream to call every few minutes: it merges only tiny files, and expires snapshots. */
    public void tidy(TableName name, Duration history) throws InterruptedException {
        compact(name, LARGEST_TINY_FILE);
        expireSnapshots(name, history, 1);
    }

    private Map<String, Long> compact(TableName name, long largest) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            return new Compaction(catalog, locks, spark, name).run(largest);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Removes snapshots, and the files that only they need. The current one always stays. */
    public Map<String, Long> expireSnapshots(TableName name, Duration olderThan, int retainLast)
            throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            Set<String> spent = ConcurrentHashMap.newKeySet();
            List<Snapshot> expired;
            try (TableLocks.Turn alsoIgnored = locks.write(name)) {
                Table table = catalog.get(name);
                ExpireSnapshots expiry = table.expireSnapshots()
                        .expireOlderThan(clock.millis() - olderThan.toMillis())
                        .retainLast(retainLast)
                        .deleteWith(spent::add);
                expired = expiry.apply();
                receipts.keep(table, expired);
                expiry.commit();
                expired.forEach(snapshot -> CoverageFiles.namedBy(snapshot).ifPresent(spent::add));
                table.snapshots().forEach(kept -> CoverageFiles.namedBy(kept).ifPresent(spent::remove));
            }
            catalog.io().deleteFiles(spent);
            return Map.of("expiredSnapshots", (long) expired.size(), "removedFiles", (long) spent.size());
        }
    }

    /**
     * Removes what lies in the table's folder and belongs to no snapshot, such as the files of a job that was killed.
     *
     * @param olderThan only matters for other programs' writers: the service's own are waited for
     */
    public Map<String, Long> removeOrphanFiles(TableName name, Duration olderThan) throws InterruptedException {
        try (TableLocks.Turn ignored = locks.upkeep(name)) {
            Table table = catalog.get(name);
            if (!catalog.ownsFolder(table)) {
                throw new TickyardException(
                        ErrorCode.WRONG_STATE,
                        "Table " + name + " was not made in this warehouse, so its folder may hold others' files.");
            }
            long before = clock.millis() - olderThan.toMillis();
            List<FileInfo> found = new ArrayList<>();
            catalog.io().listPrefix(table.location() + "/").forEach(found::add);
            // Whoever was writing one of those files has committed it, or given up, by the time this lock is free.
            try (TableLocks.Turn alsoIgnored = locks.write(name)) {
                table.refresh();
            }
            Set<String> needed = reachable(table);
            found.removeIf(file -> file.createdAtMillis() > before || needed.contains(fileName(file.location())));
            catalog.io().deleteFiles(found.stream().map(FileInfo::location).toList());
            return Map.of(
                    "removedFiles",
                    (long) found.size(),
                    "removedBytes",
                    found.stream().mapToLong(FileInfo::size).sum());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Only the last parts of the locations, since programs spell the same folder in different ways. */
    private static Set<String> reachable(Table table) throws IOException {
        Set<String> files = new HashSet<>(ReachableFileUtil.metadataFileLocations(table, false));
        files.addAll(ReachableFileUtil.manifestListLocations(table));
        files.addAll(ReachableFileUtil.statisticsFilesLocations(table));
        for (Snapshot snapshot : table.snapshots()) {
            CoverageFiles.namedBy(snapshot).ifPresent(files::add);
            for (ManifestFile manifest : snapshot.allManifests(table.io())) {
                if (files.add(manifest.path())) {
                    try (CloseableIterable<? extends ContentFile<?>> entries =
                            manifest.content() == ManifestContent.DATA
                                    ? ManifestFiles.read(manifest, table.io(), table.specs())
                                    : ManifestFiles.readDeleteManifest(manifest, table.io(), table.specs())) {
                        entries.forEach(file -> files.add(file.location()));
                    }
                }
            }
        }
        return files.stream().map(Maintenance::fileName).collect(Collectors.toSet());
    }

    private static String fileName(String location) {
        return location.substring(location.lastIndexOf('/') + 1);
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
            throw TickyardException.invalid(
                    "snapshotId",
                    snapshotId,
                    "the table has no such snapshot; take one from GET /tables/" + name + "/snapshots");
        }
    }

    /** Removes a table and its files. One whose files are lost can be dropped too. */
    void drop(TableName name) throws InterruptedException {
        if (!catalog.names().contains(name)) {
            throw TableCatalog.missing(name);
        }
        try (TableLocks.Turn ignored = locks.upkeep(name, PATIENCE_OF_A_DROP);
                TableLocks.Turn alsoIgnored = locks.write(name, PATIENCE_OF_A_DROP)) {
            Optional<Table> table = unlessLost(name);
            if (!catalog.forget(name)) {
                throw TableCatalog.missing(name);
            }
            table.ifPresent(receipts::forget);
            table.filter(catalog::ownsFolder).ifPresent(own -> catalog.io().deletePrefix(own.location() + "/"));
        }
    }

    private Optional<Table> unlessLost(TableName name) {
        try {
            return catalog.find(name);
        } catch (TickyardException e) {
            if (e.getCause() instanceof NotFoundException) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
