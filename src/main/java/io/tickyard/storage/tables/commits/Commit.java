package io.tickyard.storage.tables.commits;

import io.tickyard.storage.tables.TableName;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a write did to a table.
 *
 * @param snapshotId the snapshot that it made, or the current one if it made none; null for a table with none
 */
public record Commit(
        TableName table, Status status, @Nullable Long snapshotId, Counts counts) {
    public enum Status {
        WRITTEN,
        /** The same writer had made this commit before. */
        REPLAYED,
        /** A sync found nothing lacking. */
        UNCHANGED,
        /** The mode was {@code ignore}, and the table exists. */
        IGNORED
    }

    /**
     * The size of a write.
     *
     * @param rows those of the writer, without any that were only copied from a file that was replaced
     * @param replaced rows that an overwrite or a sync took out
     * @param overlapping rows that the table already had in the symbols and ranges of an appended extraction
     */
    public record Counts(long rows, long bytes, int files, long replaced, long overlapping) {}

    public static Commit without(TableName name, Table table, Status status) {
        Snapshot current = table.currentSnapshot();
        return new Commit(name, status, current == null ? null : current.snapshotId(), new Counts(0, 0, 0, 0, 0));
    }

    public long rows() {
        return counts.rows;
    }

    public boolean replayed() {
        return status == Status.REPLAYED;
    }
}
