package io.tickyard.storage.tables;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import java.io.Closeable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.SnapshotUtil;

/** One state of a table. Until it is closed, no maintenance removes its files. */
public final class OpenSnapshot implements Closeable {
    /** By table and snapshot. That of a whole market takes longer to parse than a day of rows does to read. */
    private static final Cache<String, Coverage> COVERAGES =
            CacheBuilder.newBuilder().maximumSize(32).softValues().build();

    private final TableName name;
    private final PinnedTable pinned;
    private final TableLocks.ReadLease reading;
    private final Tables tables;
    private final Map<Object, Optional<OpenSnapshot>> others = new ConcurrentHashMap<>();

    OpenSnapshot(TableName name, PinnedTable pinned, TableLocks.ReadLease reading, Tables tables) {
        this.tables = tables;
        this.name = name;
        this.pinned = pinned;
        this.reading = reading;
        snapshot().ifPresent(reading::isOf);
    }

    public TableName name() {
        return name;
    }

    public PinnedTable pinned() {
        return pinned;
    }

    public Table table() {
        return pinned.table();
    }

    /** Empty where nothing has been committed. */
    public Optional<Snapshot> snapshot() {
        return Optional.ofNullable(pinned.snapshotId()).map(table()::snapshot);
    }

    /** Today's, or for a past snapshot that snapshot's. */
    public Schema schema() {
        return pinned.schema();
    }

    public List<ColumnSpec> columns() {
        return TableColumns.specs(schema());
    }

    /** Whether the rows are those of that snapshot, as later commits have left them. */
    public boolean follows(long snapshotId) {
        return snapshot()
                .filter(own -> SnapshotUtil.isAncestorOf(table(), own.snapshotId(), snapshotId))
                .isPresent();
    }

    public Coverage coverage() {
        return COVERAGES
                .asMap()
                .computeIfAbsent(
                        table().uuid() + " " + pinned.snapshotId(),
                        first -> CoverageFiles.read(table(), snapshot().orElse(null)));
    }

    /** False for a table that no extraction has written, such as an import's or a stream's. */
    public boolean keepsCoverage() {
        return StreamSupport.stream(table().snapshots().spliterator(), false)
                .anyMatch(snapshot -> CoverageFiles.namedBy(snapshot).isPresent());
    }

    /** The same table at another of its snapshots, if it still has that. It is closed with this one. */
    public Optional<OpenSnapshot> at(long snapshotId) {
        return others.computeIfAbsent(snapshotId, first -> tables.open(name, snapshotId));
    }

    /** Another table, as it is when it is first asked for. It is closed with this one. */
    public Optional<OpenSnapshot> beside(TableName other) {
        return others.computeIfAbsent(other, first -> tables.open(other, null));
    }

    @Override
    public void close() {
        others.values().forEach(other -> other.ifPresent(OpenSnapshot::close));
        reading.close();
    }
}
