package io.tickyard.engine.maintenance;

import static io.tickyard.testing.TableApi.bars;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.iceberg.Table;

/** A table of its own for each test, and visits of upkeep to it at a time of the test's choice. */
abstract class UpkeepSteps extends ServiceTest {
    static final TableLocks LOCKS = SERVICE.getBean(TableLocks.class);
    private static final AtomicInteger TABLES = new AtomicInteger();

    final TableApi table = new TableApi(API, "upkeep_" + TABLES.incrementAndGet());
    final TableName name = new TableName(table.name());

    void visitIn(Duration time) throws InterruptedException {
        visitAt(Instant.now().plus(time));
    }

    void visitAt(Instant time) throws InterruptedException {
        SERVICE.getBean(UpkeepTasks.class).run(new UpkeepTasks.Visit(name, time, null, true), () -> false);
    }

    Api.Reply setUpkeep(String json) {
        return API.put(table.path() + "/upkeep", json);
    }

    Table stored() {
        return SERVICE.getBean(Tables.class).load(name);
    }

    Path folder() {
        return Path.of(URI.create(stored().location()));
    }

    List<String> snapshots() {
        return table.snapshots().findValuesAsText("snapshotId");
    }

    /** Replaces all rows, and returns the new snapshot. */
    String overwrite(String symbol) {
        return table.write("overwrite", "bars", bars("1Day", symbol, "2024-02-01", "2024-02-29"))
                .json()
                .at("/result/snapshotId")
                .asText();
    }

    /** Waits until another thread is held up by one of {@link TableLocks}. */
    static void awaitQueueFor(String lock) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(50))
                .until(() -> Thread.getAllStackTraces().entrySet().stream()
                        .filter(thread -> thread.getKey().getState() == Thread.State.WAITING)
                        .flatMap(thread -> Stream.of(thread.getValue()))
                        .anyMatch(frame -> frame.getClassName().equals(TableLocks.class.getName())
                                && frame.getMethodName().equals(lock)));
    }

    static double runs(String task, String outcome) {
        return SERVICE.getBean(MeterRegistry.class)
                .get("tickyard.upkeep.runs")
                .tags("task", task, "outcome", outcome)
                .counter()
                .count();
    }
}
