package io.tickyard.streams.flatten;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import com.google.common.collect.Iterators;
import com.google.common.io.Closer;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.RowBatches;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.maintenance.TableUpkeep;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.tables.commits.WriteMode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.springframework.stereotype.Component;

/** A stream's Iceberg tables. They are also the record of which events it has: no other state can fall out of step. */
@Component
public final class StreamTables {
    private static final long NARROWEST_BUCKET = TimeUnit.MINUTES.toMicros(1);
    private static final int MOST_RANGES = 32;

    private final Tables tables;
    private final TableWriter writer;
    private final TableUpkeep upkeep;
    private final SparkEngine spark;
    private final TableLocks locks;

    /** The locks of some tables, held. */
    record HeldLocks(List<TableLocks.Turn> held) implements AutoCloseable {
        @Override
        public void close() {
            held.forEach(TableLocks.Turn::close);
        }
    }

    StreamTables(Tables tables, TableWriter writer, TableUpkeep upkeep, SparkEngine spark, TableLocks locks) {
        this.locks = locks;
        this.tables = tables;
        this.writer = writer;
        this.upkeep = upkeep;
        this.spark = spark;
    }

    /** Fails if a table that the stream expects to write exists, and holds rows of another kind. */
    public void check(FlattenTarget target) {
        target.expectedKinds()
                .forEach(kind -> writer.check(output(target, kind), columns(target, kind), metadata(target, kind)));
    }

    /** Makes the expected tables, so that they can be queried before the first event comes. */
    public void create(FlattenTarget target) throws InterruptedException {
        for (EventKind kind : target.expectedKinds()) {
            writer.create(output(target, kind), columns(target, kind), metadata(target, kind));
        }
    }

    /** Merges small files and expires old snapshots, beside the stream's appends. */
    public void tidy(FlattenTarget target, Collection<String> kinds, Duration retention) throws InterruptedException {
        for (EventKind kind : EventKind.values()) {
            if (kinds.contains(kind.label())) {
                upkeep.tidyStreamed(name(target, kind), retention);
            }
        }
    }

    /**
     * Held from {@link #heldUpTo} to the end of {@link #append}, or another writer could add the same event between them.
     * Every stream takes its locks in the order of their names.
     */
    HeldLocks turn(FlattenTarget target, MicroBatch batch) throws InterruptedException {
        List<TableName> names = Stream.of(EventKind.values())
                .filter(kind -> target.mode().writesIceberg()
                        && batch.spans().keySet().stream().anyMatch(sent -> sent.amended() == kind.amended()))
                .map(kind -> name(target, kind))
                .sorted(Comparator.comparing(TableName::text))
                .toList();
        HeldLocks turn = new HeldLocks(new ArrayList<>());
        try {
            for (TableName name : names) {
                turn.held.add(locks.write(name));
            }
        } catch (InterruptedException e) {
            turn.close();
            throw e;
        }
        return turn;
    }

    /**
     * For each kind whose table may have rows among the batch's times, the time of the last. While events come in time
     * order, the files' bounds rule them all out.
     */
    Map<EventKind, Long> heldUpTo(FlattenTarget target, MicroBatch batch) {
        Map<EventKind, Long> times = new EnumMap<>(EventKind.class);
        batch.spans().forEach((kind, span) -> {
            if (tables.exists(name(target, kind))) {
                writer.check(output(target, kind), columns(target, kind), metadata(target, kind));
                tables.latestBetween(name(target, kind), span.first(), span.last())
                        .ifPresent(time -> times.put(kind, time));
            }
        });
        return times;
    }

    /** Shows the filter the tables' rows that share a time with one of these events. */
    void recall(FlattenTarget target, EventKeys events, Map<EventKind, Long> heldUpTo, DuplicateFilter filter) {
        heldUpTo.forEach((kind, last) -> {
            long[] times =
                    events.times(kind).filter(time -> time <= last).sorted().toArray();
            if (times.length > 0) {
                try (OpenSnapshot table = tables.open(name(target, kind))) {
                    find(table, target, kind, times).forEach(filter::alreadyHeld);
                }
            }
        });
    }

    private List<EventKeys> find(OpenSnapshot table, FlattenTarget target, EventKind kind, long[] times) {
        Dataset<Row> near = SparkTables.frame(spark.session(), table.pinned()).where(around(times));
        StructType columns = SparkSchemas.of(columns(target, kind));
        JavaRDD<InternalRow> rows = DataFrames.rows(near.select(
                Stream.of(columns.fieldNames()).map(DataFrames::named).toArray(org.apache.spark.sql.Column[]::new)));
        if (rows.getNumPartitions() == 0) {
            return List.of();
        }
        Fingerprint fingerprint = new Fingerprint(kind, target.origin().assetClass());
        Broadcast<long[]> wanted = JavaSparkContext.fromSparkContext(
                        spark.session().sparkContext())
                .broadcast(times);
        try {
            return rows.mapPartitions(its -> {
                        long[] sorted = wanted.value();
                        Iterator<InternalRow> found = Iterators.filter(
                                its, row -> Arrays.binarySearch(sorted, row.getLong(Fingerprint.TIME)) >= 0);
                        return Iterators.transform(new RowBatches(found, columns), fingerprint::of);
                    })
                    .collect();
        } finally {
            wanted.destroy();
        }
    }

    /** A few ranges that hold all the sorted times, so that one late event does not mean reading all since. */
    private static org.apache.spark.sql.Column around(long[] times) {
        for (long bucket = NARROWEST_BUCKET; ; bucket *= 8) {
            List<org.apache.spark.sql.Column> ranges = new ArrayList<>();
            for (int first = 0, next = 1; first < times.length && ranges.size() <= MOST_RANGES; next++) {
                if (next == times.length || times[next] - times[next - 1] > bucket) {
                    ranges.add(col("time").between(lit(instant(times[first])), lit(instant(times[next - 1]))));
                    first = next;
                }
            }
            if (ranges.size() <= MOST_RANGES) {
                return ranges.stream().reduce(org.apache.spark.sql.Column::or).orElseThrow();
            }
        }
    }

    private static Instant instant(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }

    /**
     * One atomic commit for each table. One whose rows the batch amends gets its commit first, even with no rows, so that
     * each of its snapshots stands for one state of the amendments.
     */
    void append(FlattenTarget target, MicroBatch batch, int checkpoint, long batchId)
            throws IOException, InterruptedException {
        Set<EventKind> kinds = EnumSet.noneOf(EventKind.class);
        kinds.addAll(batch.kept().keySet());
        List<Batch> later = batch.duplicates(EventKind.BARS) == 0 ? List.of() : laterBars(target, batch);
        if (!later.isEmpty()) {
            kinds.add(EventKind.UPDATED_BARS);
        }
        kinds.addAll(kinds.stream()
                .filter(kind -> kind.amended() != kind && tables.exists(name(target, kind.amended())))
                .map(EventKind::amended)
                .toList());
        for (EventKind kind : kinds) {
            Rows.Streamed rows = batch.rows(kind);
            if (kind == EventKind.UPDATED_BARS && !later.isEmpty()) {
                rows = new Rows.Streamed(rows.batches().union(spark.spread(later)), rows.columns());
            }
            writer.appendBatch(
                    output(target, kind),
                    rows,
                    metadata(target, kind),
                    Receipts.STREAM + target.stream() + "-" + checkpoint,
                    batchId);
        }
    }

    private List<Batch> laterBars(FlattenTarget target, MicroBatch batch) throws IOException {
        TaskSummary.EventSpan span = Objects.requireNonNull(batch.spans().get(EventKind.BARS));
        org.apache.spark.sql.Column near = col("time").between(lit(instant(span.first())), lit(instant(span.last())));
        try (Closer opened = Closer.create()) {
            List<Dataset<Row>> held = new ArrayList<>();
            for (EventKind kind : List.of(EventKind.BARS, EventKind.UPDATED_BARS)) {
                held.add(batch.rows(kind).frame(spark));
                tables.open(name(target, kind), null)
                        .ifPresent(table -> held.add(SparkTables.frame(
                                        spark.session(), opened.register(table).pinned())
                                .where(near)));
            }
            return LaterBars.among(batch.sent(EventKind.BARS).frame(spark), held);
        }
    }

    /** A new table is partitioned by day. One that exists keeps its layout. */
    private TableOutput output(FlattenTarget target, EventKind kind) {
        TableName name = name(target, kind);
        OutputLayout byDay =
                new OutputLayout(List.of(new OutputLayout.Partition("time", "day")), List.of(), OutputLayout.UNLIMITED);
        return tables.exists(name)
                ? TableOutput.appendTo(name)
                : new TableOutput(name, WriteMode.APPEND, byDay, false, null, null);
    }

    private static TableName name(FlattenTarget target, EventKind kind) {
        return new TableName(kind.table(target.table()));
    }

    private static List<ColumnSpec> columns(FlattenTarget target, EventKind kind) {
        return kind.specs(target.origin().assetClass());
    }

    private static Map<String, String> metadata(FlattenTarget target, EventKind kind) {
        Map<String, String> metadata = new TreeMap<>(target.origin().metadata());
        metadata.put("dataset", target.origin().assetClass().label() + "_" + kind.label());
        if (kind == EventKind.DAILY_BARS) {
            metadata.put("timeframe", "1Day");
        } else if (!kind.isBar()) {
            metadata.keySet().removeAll(Set.of("timeframe", "adjustment"));
        }
        return metadata;
    }
}
