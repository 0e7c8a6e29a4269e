package io.tickyard.schedules;

import static io.tickyard.platform.store.StoredValues.read;
import static io.tickyard.platform.store.StoredValues.write;

import com.google.common.util.concurrent.Striped;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.webhooks.Notice;
import io.tickyard.webhooks.Webhooks;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/**
 * Schedules in SQL, the same for SQLite and PostgreSQL. One process owns the store, so they are read once, and each change
 * is written before it can be seen. Whoever changes a schedule holds its {@link #turn}.
 */
@Repository
class ScheduleStore {
    private final JdbcClient sql;
    private final Webhooks webhooks;
    private final StoreReserve reserve;
    private final Map<String, Schedule> schedules = new ConcurrentSkipListMap<>();
    private final Striped<Lock> turns = Striped.lazyWeakLock(1 << 16);

    ScheduleStore(JdbcClient sql, Webhooks webhooks, StoreReserve reserve) {
        this.sql = sql;
        this.webhooks = webhooks;
        this.reserve = reserve;
        sql.sql("SELECT * FROM schedules")
                .query(ScheduleStore::schedule)
                .list()
                .forEach(schedule -> schedules.put(schedule.name(), schedule));
    }

    <T> T turn(String name, Supplier<T> work) {
        Lock turn = turns.get(name);
        turn.lock();
        try {
            return work.get();
        } finally {
            turn.unlock();
        }
    }

    /** By name. */
    List<Schedule> all() {
        return List.copyOf(schedules.values());
    }

    Optional<Schedule> find(String name) {
        return Optional.ofNullable(schedules.get(name));
    }

    void put(Schedule schedule) {
        sql.sql("""
                        INSERT INTO schedules (name, definition, declared, history) VALUES (?, ?, ?, ?)
                        ON CONFLICT (name) DO UPDATE
                        SET definition = excluded.definition, declared = excluded.declared, history = excluded.history""")
                .params(schedule.name(), write(schedule.definition()), schedule.declared(), write(schedule.history()))
                .update();
        schedules.put(schedule.name(), schedule);
    }

    /** Stores a new history, and with it the notices that report it. */
    Schedule save(Schedule schedule, ScheduleHistory history, Notice... notices) {
        webhooks.announce(
                List.of(notices),
                () -> sql.sql("UPDATE schedules SET history = ? WHERE name = ?")
                        .params(write(history), schedule.name())
                        .update());
        Schedule saved = schedule.with(history);
        schedules.put(saved.name(), saved);
        return saved;
    }

    /** A schedule must be able to stop on a full disk, which it may be the one to fill. */
    Schedule pause(Schedule schedule) {
        return reserve.spendOn(() -> save(schedule, schedule.history().pause()));
    }

    void delete(String name) {
        reserve.spendOn(() ->
                sql.sql("DELETE FROM schedules WHERE name = ?").param(name).update());
        schedules.remove(name);
    }

    private static Schedule schedule(ResultSet row, int number) throws SQLException {
        ScheduleRequest definition = read(row.getString("definition"), ScheduleRequest.class);
        return new Schedule(
                row.getString("name"),
                definition,
                new Timing(definition),
                row.getBoolean("declared"),
                read(row.getString("history"), ScheduleHistory.class));
    }
}
