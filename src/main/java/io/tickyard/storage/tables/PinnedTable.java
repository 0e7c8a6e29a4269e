package io.tickyard.storage.tables;

import io.tickyard.storage.tables.files.FallbackReader;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.SnapshotUtil;
import org.jspecify.annotations.Nullable;

/**
 * A table as a read sees it, whatever is committed meanwhile.
 *
 * @param snapshotId null where nothing has been committed
 * @param schema today's, or for a past snapshot that snapshot's
 */
public record PinnedTable(Table table, @Nullable Long snapshotId, Schema schema, FallbackReader fallback) {
    public static PinnedTable current(Table table, FallbackReader fallback) {
        Snapshot current = table.currentSnapshot();
        return new PinnedTable(table, current == null ? null : current.snapshotId(), table.schema(), fallback);
    }

    public static PinnedTable at(Table table, long snapshotId, FallbackReader fallback) {
        return new PinnedTable(table, snapshotId, SnapshotUtil.schemaFor(table, snapshotId), fallback);
    }
}
