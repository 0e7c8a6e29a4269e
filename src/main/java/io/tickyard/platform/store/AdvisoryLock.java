package io.tickyard.platform.store;

import io.tickyard.platform.Threads;
import java.io.Closeable;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.support.JdbcUtils;

/**
 * A PostgreSQL advisory lock on the current schema. It ends with its connection, so it is watched: after an outage of
 * the database it is taken again, and if another process got there first, this one is told to stop.
 */
final class AdvisoryLock implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(AdvisoryLock.class);
    private static final int CHECK_SECONDS = 2;

    private final DataSource database;
    private final Runnable onLoss;
    private final ScheduledExecutorService watch =
            Executors.newSingleThreadScheduledExecutor(check -> Threads.daemon("store-lock", check));
    private Connection connection;

    AdvisoryLock(DataSource database, Runnable onLoss) throws SQLException {
        this.database = database;
        this.onLoss = onLoss;
        this.connection = database.getConnection();
        if (!tryLock()) {
            close();
            throw StoreLock.inUse("this PostgreSQL store");
        }
        var unused = watch.scheduleWithFixedDelay(this::check, CHECK_SECONDS, CHECK_SECONDS, TimeUnit.SECONDS);
    }

    private boolean tryLock() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            // So that the server frees the lock within half a minute if this machine vanishes.
            statement.execute(
                    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5;" + " SET tcp_keepalives_count = 3");
            try (ResultSet result = statement.executeQuery(
                    "SELECT pg_try_advisory_lock(hashtext('tickyard'), hashtext(coalesce(current_schema(), '')))")) {
                return result.next() && result.getBoolean(1);
            }
        }
    }

    private synchronized void check() {
        try {
            if (watch.isShutdown() || connection.isValid(10)) {
                return;
            }
            JdbcUtils.closeConnection(connection);
            connection = database.getConnection();
            if (!tryLock()) {
                LOG.error("Another Tickyard process took over the store while it was out of reach. Stopping.");
                watch.shutdown();
                onLoss.run();
            }
        } catch (SQLException e) {
            JdbcUtils.closeConnection(connection);
            LOG.warn("The store is out of reach: {}", e.getMessage());
        }
    }

    @Override
    public synchronized void close() {
        watch.shutdownNow();
        JdbcUtils.closeConnection(connection);
    }
}
