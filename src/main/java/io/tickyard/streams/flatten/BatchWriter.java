package io.tickyard.streams.flatten;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.Rows;
import io.tickyard.streams.kafka.KafkaConnection;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Takes one micro-batch to a stream's outputs. The steps are in an order that lets a batch be tried again after a
 * crash at any point: the counts, then Kafka, then each table, then the ledger.
 */
final class BatchWriter {
    private static final int ROWS_SHOWN = 20;

    private final FlattenTarget target;
    private final FlattenProgress.Keeper keeper;
    private final KafkaConnection kafka;
    private final StreamTables tables;
    private final SparkSession spark;
    private final Clock clock;
    private final RecentEvents recent = new RecentEvents();

    /** How large a batch was; see {@link MicroBatch#weight}. */
    record BatchSize(long records, long weight) {}

    BatchWriter(
            FlattenTarget target,
            FlattenProgress.Keeper keeper,
            KafkaConnection kafka,
            StreamTables tables,
            SparkSession spark,
            Clock clock) {
        this.target = target;
        this.keeper = keeper;
        this.kafka = kafka;
        this.tables = tables;
        this.spark = spark;
        this.clock = clock;
    }

    /** Takes these records, which earlier batches have passed on, as known. It matters only without a table. */
    void remember(Dataset<Row> records) {
        try (MicroBatch batch = new MicroBatch(records, target.origin().assetClass())) {
            recent.remember(batch.dropDuplicates(EventKind.forEver(), (keys, filter) -> {}));
        }
    }

    /** Spark's checkpoint has cut a batch differently from the one that the ledger has under that id. */
    static final class OutOfStep extends RuntimeException {
        private static final long serialVersionUID = 1;

        OutOfStep(long batchId) {
            super("The checkpoint has lost batch " + batchId + "; the stream carries on from the offsets in the store");
        }
    }

    /** Writes a new batch, or the one that is pending. One that is finished already is passed over. */
    BatchSize write(Dataset<Row> records, long batchId) throws IOException, InterruptedException {
        try (MicroBatch batch = new MicroBatch(records, target.origin().assetClass())) {
            FlattenProgress ledger = keeper.ledger();
            if (batchId <= ledger.lastBatch()) {
                if (!ledger.covers(batch.offsets())) {
                    throw new OutOfStep(batchId);
                }
            } else if (batch.records() > 0 || ledger.pending() != null) {
                try (StreamTables.HeldLocks ignored = tables.turn(target, batch)) {
                    write(batch, batchId);
                }
            }
            return new BatchSize(batch.records(), batch.weight());
        }
    }

    private void write(MicroBatch batch, long batchId) throws IOException, InterruptedException {
        OutputMode mode = target.mode();
        Map<EventKind, Long> heldUpTo = mode.writesIceberg() ? tables.heldUpTo(target, batch) : EventKind.forEver();
        EventKeys passedOn = batch.dropDuplicates(heldUpTo, (keys, filter) -> {
            if (mode.writesIceberg()) {
                tables.recall(target, keys, heldUpTo, filter);
            } else {
                recent.recall(filter);
            }
        });
        Map<EventKind, Long> kept = batch.kept();

        FlattenProgress ledger = keeper.ledger();
        boolean isRetry = ledger.pending() != null;
        if (!isRetry) {
            ledger = ledger.begin(batchId, batch.offsets(), count(batch, kept));
            keeper.keep(ledger);
        }
        if (batch.rejects() > 0 || (mode.writesKafka() && kept.containsKey(EventKind.TRADES))) {
            batch.keptEvents()
                    .foreachPartition(
                            new KafkaOutput(kafka, target, ledger.checkpoint() + "/" + batchId, isRetry)::write);
        }
        if (mode.writesIceberg()) {
            tables.append(target, batch, ledger.checkpoint(), batchId);
        } else if (mode == OutputMode.CONSOLE_DEBUG) {
            kept.forEach((kind, count) -> {
                System.out.println(
                        "Stream " + target.stream() + ", batch " + batchId + ": " + count + " " + kind.label());
                Rows.Streamed rows = batch.rows(kind);
                DataFrames.ofBatches(spark, rows.batches(), rows.columns()).show(ROWS_SHOWN, false);
            });
        }
        keeper.keep(ledger.finish(batch, clock.instant()));
        if (!mode.writesIceberg()) {
            recent.remember(passedOn);
        }
    }

    private MessageCounts count(MicroBatch batch, Map<EventKind, Long> kept) {
        Map<String, Long> rows = new TreeMap<>();
        long skipped = 0;
        for (Map.Entry<EventKind, Long> kind : kept.entrySet()) {
            if (target.mode() == OutputMode.KAFKA_ONLY && kind.getKey() != EventKind.TRADES) {
                skipped += kind.getValue();
            } else {
                rows.put(kind.getKey().label(), kind.getValue());
            }
        }
        return new MessageCounts(rows, batch.duplicates(), batch.rejects(), skipped);
    }
}
