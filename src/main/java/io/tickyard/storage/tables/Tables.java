package io.tickyard.storage.tables;

import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.coverage.Freshness;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.tables.files.FallbackReader;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The service's tables, for reading. */
@Component
public final class Tables {
    private final TableCatalog catalog;
    private final TableLocks locks;
    private final FallbackReader fallback;
    private final Clock clock;

    Tables(TableCatalog catalog, TableLocks locks, FallbackReader fallback, Clock clock) {
        this.catalog = catalog;
        this.locks = locks;
        this.fallback = fallback;
        this.clock = clock;
    }

    public boolean exists(TableName name) {
        return catalog.find(name).isPresent();
    }

    /** The table as it stands. Its files may go at any time, so whoever reads rows must {@link #open} it. */
    public Table load(TableName name) {
        return catalog.get(name);
    }

    /** The current snapshot. It fails if there is no such table. */
    public OpenSnapshot open(TableName name) {
        return open(name, null).orElseThrow(() -> TableCatalog.missing(name));
    }

    /**
     * Empty if there is no such table, or it has no such snapshot.
     *
     * @param snapshotId null for the current one
     */
    public Optional<OpenSnapshot> open(TableName name, @Nullable Long snapshotId) {
        TableLocks.ReadLease reading = snapshotId == null ? locks.read(name) : locks.readPast(name);
        Optional<OpenSnapshot> opened = Optional.empty();
        try {
            opened = catalog.frozen(name)
                    .filter(table -> snapshotId == null || table.snapshot(snapshotId) != null)
                    .map(table -> snapshotId == null
                            ? PinnedTable.current(table, fallback)
                            : PinnedTable.at(table, snapshotId, fallback))
                    .map(pinned -> new OpenSnapshot(name, pinned, reading, this));
            return opened;
        } finally {
            if (opened.isEmpty()) {
                reading.close();
            }
        }
    }

    /** Keeps every snapshot from expiring, for a read that has yet to find out which it needs. */
    public Closeable holdHistory(TableName name) {
        return locks.readPast(name);
    }

    /** Whether, and up to which time, the table may have rows between two times, by its files' bounds. In microseconds. */
    public OptionalLong latestBetween(TableName name, long first, long last) {
        Expression between = Expressions.and(
                Expressions.greaterThanOrEqual("time", first), Expressions.lessThanOrEqual("time", last));
        try (TableLocks.ReadLease ignored = locks.read(name)) {
            Table table = catalog.get(name);
            List<DataFile> found =
                    DataFileReads.plan(table.newScan()
                                    .includeColumnStats(List.of("time"))
                                    .filter(between))
                            .stream()
                            .map(FileScanTask::file)
                            .toList();
            return TableRegion.spannedBy(found, table.schema()).span().stream()
                    .mapToLong(span -> Math.floorDiv(span.end(), 1000))
                    .max();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** None if there is no such table. */
    public Coverage coverage(TableName name) {
        try (TableLocks.ReadLease ignored = locks.read(name)) {
            return catalog.find(name).map(CoverageFiles::read).orElse(Coverage.NONE);
        }
    }

    /** Whether a universe has been synced into it. */
    public boolean isOfAUniverse(TableName name) {
        try (TableLocks.ReadLease ignored = locks.read(name)) {
            return catalog.frozen(name)
                    .filter(table -> CoverageFiles.reach(table).universeUntil() != Long.MIN_VALUE)
                    .isPresent();
        }
    }

    /** Empty if there is no such table, or it has no coverage in time. Between two commits it reads no file twice. */
    public Optional<Freshness> freshness(TableName name) {
        try (TableLocks.ReadLease ignored = locks.read(name)) {
            return catalog.frozen(name).flatMap(table -> Freshness.of(table, clock.instant()));
        }
    }
}
