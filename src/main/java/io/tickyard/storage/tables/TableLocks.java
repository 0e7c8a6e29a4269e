package io.tickyard.tables;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.stereotype.Component;

/**
 * Makes changes to a table take turns. One process owns the store, so locks in its memory suffice; Iceberg's own checks
 * guard against other programs. Whoever needs both locks takes the one for upkeep first.
 */
@Component
final class TableLocks {
    private final Map<TableName, Lock> writing = new ConcurrentHashMap<>();
    private final Map<TableName, Lock> upkeep = new ConcurrentHashMap<>();

    /** A lock that is held. */
    record Turn(Lock lock) implements AutoCloseable {
        @Override
        public void close() {
            lock.unlock();
        }
    }

    /** Held by a writer from its first file to its commit, and by all else that commits. */
    Turn write(TableName table) throws InterruptedException {
        return take(writing, table);
    }

    /** Held throughout one maintenance operation. It keeps no writer waiting. */
    Turn upkeep(TableName table) throws InterruptedException {
        return take(upkeep, table);
    }

    Turn write(TableName table, Duration patience) throws InterruptedException {
        return take(writing, table, patience);
    }

    Turn upkeep(TableName table, Duration patience) throws InterruptedException {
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
