package io.tickyard.engine.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.testing.ServiceTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Tables as a stream uses them: small batches, replays, and care while it runs. */
class BatchAppendTest extends ServiceTest {
    private static final Map<String, String> KIND = Map.of("source", "alpaca", "dataset", "stocks_trades");
    private static final Tables TABLES = SERVICE.getBean(Tables.class);
    private static final TableWriter WRITER = SERVICE.getBean(TableWriter.class);
    private static final Maintenance CARE = SERVICE.getBean(Maintenance.class);

    @Test
    void aBatchIsCommittedOnceEvenAfterItsSnapshotHasExpired() throws Exception {
        TableName name = new TableName("batches");
        Commit first = append(name, 0);
        assertThat(append(name, 1).replayed()).isFalse();
        assertThat(first.rows()).isEqualTo(10);
        assertThat(append(name, 1).replayed()).isTrue();

        assertThat(CARE.compact(name)).containsEntry("removedFiles", 2L).containsEntry("addedFiles", 1L);
        assertThat(CARE.expireSnapshots(name, Duration.ZERO, 1)).containsEntry("expiredSnapshots", 2L);

        assertThat(append(name, 1).replayed()).isTrue();
        assertThat(append(name, 0).replayed()).isTrue();
        assertThat(WRITER.lastBatch(name, "stream")).hasValue(1);
        assertThat(ids(name)).isEqualTo(LongStream.range(0, 20).boxed().toList());
    }

    @Test
    void maintenanceBesideAWriterLosesNoRow() throws Exception {
        TableName name = new TableName("busy");
        append(name, 0);
        AtomicBoolean caredFor = new AtomicBoolean();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        Future<Integer> writer = thread.submit(() -> {
            int batch = 1;
            while (batch < 10 || !caredFor.get()) {
                append(name, batch++);
            }
            return batch;
        });
        thread.shutdown();
        try {
            for (int rounds = 0; !writer.isDone() && rounds < 30; rounds++) {
                assertThat(CARE.removeOrphanFiles(name, Duration.ZERO)).containsKey("removedFiles");
                caredFor.compareAndSet(false, CARE.compact(name).get("removedFiles") > 0);
                CARE.rewriteManifests(name);
                CARE.expireSnapshots(name, Duration.ZERO, 1);
            }
            assertThat(caredFor).as("files were compacted while the writer ran").isTrue();
        } finally {
            caredFor.set(true);
        }

        long rows = 10L * writer.get();
        assertThat(ids(name)).isEqualTo(LongStream.range(0, rows).boxed().toList());
    }

    @Test
    void simulatedRowsNeverJoinRealOnes() throws Exception {
        TableOutput output = TableOutput.appendTo(new TableName("real_only"));
        WRITER.create(output, SparkSchemas.columns(batch(0).schema()), KIND);

        assertThatThrownBy(() -> WRITER.appendBatch(
                        output, streamed(0), Map.of("source", "simulator", "dataset", "stocks_trades"), "stream", 0))
                .hasMessageContaining("it holds real rows, and these are simulated");
        assertThat(ids(output.table())).isEmpty();
    }

    private static Commit append(TableName name, int batch) throws InterruptedException {
        return WRITER.appendBatch(TableOutput.appendTo(name), streamed(batch), KIND, "stream", batch);
    }

    private static Rows.Streamed streamed(int batch) {
        return new Rows.Streamed(
                DataFrames.batches(batch(batch)),
                SparkSchemas.columns(batch(batch).schema()));
    }

    private static Dataset<Row> batch(int number) {
        return SERVICE.getBean(SparkEngine.class)
                .session()
                .range(10L * number, 10L * number + 10, 1, 1)
                .selectExpr("'AAPL' AS symbol", "timestamp_seconds(1709650800 + id) AS time", "id");
    }

    private static List<Long> ids(TableName name) {
        try (OpenSnapshot table = TABLES.open(name)) {
            return SparkTables.frame(SERVICE.getBean(SparkEngine.class).session(), table.pinned())
                    .select("id")
                    .collectAsList()
                    .stream()
                    .map(row -> row.getLong(0))
                    .sorted()
                    .toList();
        }
    }
}
