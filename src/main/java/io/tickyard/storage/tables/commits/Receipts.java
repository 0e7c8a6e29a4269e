package io.tickyard.storage.tables.commits;

import static io.tickyard.platform.store.StoredValues.read;
import static io.tickyard.platform.store.StoredValues.write;

import io.tickyard.platform.store.StoreIdentity;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.PropertyUtil;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Knows what each writer has committed, so that a replay is skipped. A receipt is made with its snapshot, in the
 * summary, and is copied to the database before that snapshot expires.
 */
@Component
public final class Receipts {
    /** How the name of a writer that is a stream begins. */
    public static final String STREAM = "stream-";

    static final String WRITER = "tickyard.writer";

    private static final String BATCH = "tickyard.batch";
    private static final String COUNTS = "tickyard.counts";

    private final JdbcClient database;
    private final StoreIdentity identity;

    public record CommitReceipt(long batch, long snapshotId, Commit.Counts counts) {}

    Receipts(JdbcClient database, StoreIdentity identity) {
        this.identity = identity;
        this.database = database;
    }

    public static void sign(SnapshotUpdate<?> commit, String writer, long batch, Commit.Counts counts) {
        commit.set(WRITER, writer);
        commit.set(BATCH, String.valueOf(batch));
        commit.set(COUNTS, write(counts));
    }

    public static Optional<String> writer(Snapshot snapshot) {
        return Optional.ofNullable(snapshot.summary()).map(summary -> summary.get(WRITER));
    }

    public static boolean isOfAStream(Snapshot snapshot) {
        return writer(snapshot).orElse("").startsWith(STREAM);
    }

    /** The writer's latest commit, even if it has since been rolled back or has expired. */
    public Optional<CommitReceipt> latest(Table table, String writer) {
        Optional<CommitReceipt> expired = database.sql(
                        "SELECT receipt FROM table_receipts WHERE table_uuid = ? AND writer = ?")
                .params(table.uuid().toString(), writer)
                .query(String.class)
                .optional()
                .map(text -> read(text, CommitReceipt.class));
        Optional<CommitReceipt> live = StreamSupport.stream(table.snapshots().spliterator(), false)
                .filter(snapshot -> writer(snapshot).equals(Optional.of(writer)))
                .max(Comparator.comparingLong(Receipts::batch))
                .map(Receipts::of);
        return Stream.concat(expired.stream(), live.stream()).max(Comparator.comparingLong(CommitReceipt::batch));
    }

    /** Call it before the snapshots go. */
    public void keep(Table table, List<Snapshot> expiring) {
        Set<String> writers =
                expiring.stream().flatMap(snapshot -> writer(snapshot).stream()).collect(Collectors.toSet());
        for (String writer : writers) {
            database.sql("""
                            INSERT INTO table_receipts (table_uuid, writer, receipt) VALUES (?, ?, ?)
                            ON CONFLICT (table_uuid, writer) DO UPDATE SET receipt = excluded.receipt""")
                    .params(
                            table.uuid().toString(),
                            writer,
                            write(latest(table, writer).orElseThrow()))
                    .update();
        }
    }

    public void forget(Table table) {
        database.sql("DELETE FROM table_receipts WHERE table_uuid = ?")
                .params(table.uuid().toString())
                .update();
    }

    /**
     * Removes the receipts of jobs that have been deleted, and so cannot be replayed. It is a sweep because a job's
     * snapshot can expire long after its record has gone. A writer whose name the store did not sign may be a stream.
     */
    public void forgetDeletedJobs() {
        database
                .sql("SELECT DISTINCT writer FROM table_receipts WHERE writer NOT IN (SELECT id FROM jobs)")
                .query(String.class)
                .list()
                .stream()
                .filter(identity::made)
                .forEach(job -> database.sql("DELETE FROM table_receipts WHERE writer = ?")
                        .param(job)
                        .update());
    }

    private static long batch(Snapshot snapshot) {
        return PropertyUtil.propertyAsLong(snapshot.summary(), BATCH, 0);
    }

    private static CommitReceipt of(Snapshot snapshot) {
        return new CommitReceipt(
                batch(snapshot),
                snapshot.snapshotId(),
                read(snapshot.summary().getOrDefault(COUNTS, "{}"), Commit.Counts.class));
    }
}
