package io.tickyard.storage.tables;

import com.google.common.util.concurrent.Striped;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Closeable;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.iceberg.Snapshot;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes changes to a table take turns. One process owns the store, so locks in its memory suffice; Iceberg's own checks
 * guard against other programs. Whoever needs both locks takes the one for upkeep first.
 */
@Component
public final class TableLocks {
    private final Map<TableName, Lock> writing = new ConcurrentHashMap<>();
    private final Map<TableName, Lock> upkeep = new ConcurrentHashMap<>();
    private final Striped<Lock> expiring = Striped.lazyWeakLock(1 << 16);

    private final Set<ReadLease> readings = ConcurrentHashMap.newKeySet();

    /** A read that is under way. It keeps nobody waiting, but snapshots from its own on do not expire. */
    final class ReadLease implements Closeable {
        private final TableName table;
        private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
        private volatile long since = Long.MIN_VALUE;

        private ReadLease(TableName table) {
            this.table = table;
        }

        /** Until this is called, it holds on to every snapshot. */
        void isOf(Snapshot snapshot) {
            since = snapshot.timestampMillis();
        }

        @Override
        public void close() {
            readings.remove(this);
            ended.complete(null);
        }
    }

    /** A lock that is held. */
    public record Turn(Lock lock) implements AutoCloseable {
        @Override
        public void close() {
            lock.unlock();
        }
    }

    ReadLease read(TableName table) {
        ReadLease reading = new ReadLease(table);
        readings.add(reading);
        return reading;
    }

    /** For a read that may be of a past snapshot. An expiry either sees it, or has committed when this returns. */
    ReadLease readPast(TableName table) {
        Lock lock = expiring.get(table);
        lock.lock();
        try {
            return read(table);
        } finally {
            lock.unlock();
        }
    }

    /** Held from an expiry's look at {@link #readSince} to its commit. It is taken last. */
    @SuppressWarnings("LockNotBeforeTry") // The turn is closed by the caller's try.
    public Turn expiry(TableName table) throws InterruptedException {
        Lock lock = expiring.get(table);
        lock.lockInterruptibly();
        return new Turn(lock);
    }

    /** The time in milliseconds from which on snapshots may be being read. */
    public long readSince(TableName table) {
        return readings.stream()
                .filter(reading -> reading.table.equals(table))
                .mapToLong(reading -> reading.since)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** Completes when the reads that are now under way have ended. */
    public CompletableFuture<Void> readsEnded(TableName table) {
        return CompletableFuture.allOf(readings.stream()
                .filter(reading -> reading.table.equals(table))
                .map(reading -> reading.ended)
                .toArray(CompletableFuture[]::new));
    }

    /** Held by a writer from its first file to its commit, and by all else that commits. */
    public Turn write(TableName table) throws InterruptedException {
        return take(writing, table);
    }

    /** Held throughout one maintenance operation. It keeps no writer waiting. */
    public Turn upkeep(TableName table) throws InterruptedException {
        return take(upkeep, table);
    }

    public Turn write(TableName table, Duration patience) throws InterruptedException {
        return take(writing, table, patience);
    }

    public Turn upkeep(TableName table, Duration patience) throws InterruptedException {
        return take(upkeep, table, patience);
    }

    @SuppressWarnings("LockNotBeforeTry") // The turn is closed by the caller's try.
    private static Turn take(Map<TableName, Lock> locks, TableName table) throws InterruptedException {
        Lock lock = of(locks, table);
        lock.lockInterruptibly();
        return new Turn(lock);
    }

    private static Turn take(Map<TableName, Lock> locks, TableName table, Duration patience)
            throws InterruptedException {
        Lock lock = of(locks, table);
        if (!lock.tryLock(patience.toMillis(), TimeUnit.MILLISECONDS)) {
            throw new TickyardException(
                    ErrorCode.WRONG_STATE, "A job is changing table " + table + ". Wait for it, or cancel it.");
        }
        return new Turn(lock);
    }

    private static Lock of(Map<TableName, Lock> locks, TableName table) {
        return locks.computeIfAbsent(table, first -> new ReentrantLock(true));
    }
}
