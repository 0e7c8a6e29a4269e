package io.tickyard.engine.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.RowBatches;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.maintenance.Maintenance;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.ServiceTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.expressions.Expressions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data files written a column at a time, read back by both of Iceberg's readers and by DuckDB. */
class ColumnAppendTest extends ServiceTest {
    private static final List<ColumnSpec> COLUMNS = SparkSchemas.columns(
            StructType.fromDDL("id BIGINT, symbol STRING, time TIMESTAMP, note STRING, price DOUBLE, size BIGINT"));
    private static final Map<String, String> KIND = Map.of("source", "alpaca", "dataset", "stocks_trades");
    private static final Tables TABLES = SERVICE.getBean(Tables.class);
    private static final TableWriter WRITER = SERVICE.getBean(TableWriter.class);
    private static final long MIDNIGHT = 1_709_596_800_000_000L;
    private static final long HOUR = TimeUnit.HOURS.toMicros(1);

    private final List<List<Object>> written = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"1, time, day, ZSTD, 0", "2, time, hour, SNAPPY, 0", "3, symbol, , GZIP, 0", "4, time, month, NONE, 700"
    })
    void chosenRowsComeBackFromTheRightFiles(int seed, String column, String unit, Compression compression, long most)
            throws Exception {
        Random random = new Random(seed);
        TableName name = new TableName("blocks_" + seed);
        OutputLayout layout = new OutputLayout(
                List.of(new OutputLayout.Partition(column, unit)),
                List.of(),
                most == 0 ? OutputLayout.UNLIMITED : most);
        TableOutput output = new TableOutput(name, WriteMode.APPEND, layout, false, null, compression);
        for (int batch = 0; batch < 2; batch++) {
            List<Batch> blocks =
                    IntStream.range(0, 12).mapToObj(i -> block(random)).toList();
            WRITER.appendBatch(output, streamed(blocks), KIND, "stream", batch);
        }

        assertThat(read(name, "true")).isEqualTo(written);
        List<DataFile> files = DataFileReads.plan(TABLES.load(name), Expressions.alwaysTrue()).stream()
                .map(FileScanTask::file)
                .toList();
        assertThat(files).allMatch(file -> most == 0 || file.recordCount() <= most);
        String paths = files.stream()
                .map(file -> "'" + file.location().replace("file://", "") + "'")
                .toList()
                .toString();
        assertThat(DuckDb.query("SELECT id, symbol, epoch_us(time), note, price, size FROM read_parquet(" + paths
                                + ", hive_partitioning = false) ORDER BY id")
                        .stream()
                        .map(row -> new ArrayList<>(row.values()))
                        .toList())
                .isEqualTo(written);
        assertThat(DuckDb.query("SELECT key FROM parquet_kv_metadata(" + paths + ")"))
                .as("what Iceberg's own writer would have noted")
                .isEmpty();
        assertFiltersFindEveryRow(name, random);

        SERVICE.getBean(Maintenance.class).compact(name);
        assertThat(read(name, "true")).isEqualTo(written);
    }

    /** Iceberg skips files by their partitions and bounds, so wrong ones would lose rows here. */
    private void assertFiltersFindEveryRow(TableName name, Random random) {
        List<String> tests = List.of(
                "id = %s", "symbol = '%s'", "time = timestamp_micros(%s)", "note = '%s'", "price = %sD", "size = %s");
        for (int column = 0; column < tests.size(); column++) {
            int at = column;
            List<Object> values = written.stream()
                    .map(row -> row.get(at))
                    .filter(Objects::nonNull)
                    .sorted()
                    .toList();
            for (Object value :
                    List.of(values.get(0), values.get(random.nextInt(values.size())), values.get(values.size() - 1))) {
                assertThat(read(name, tests.get(at).formatted(value)))
                        .isEqualTo(written.stream()
                                .filter(row -> value.equals(row.get(at)))
                                .toList());
            }
        }
        assertThat(read(name, "note IS NULL"))
                .isEqualTo(written.stream().filter(row -> row.get(3) == null).toList());
    }

    /** A column may be all null, and may have more texts than a dictionary takes. */
    private Batch block(Random random) {
        double nulls = List.of(0.0, 0.0, 0.3, 1.0).get(random.nextInt(4));
        int notes = List.of(1, 5, 5, 5000).get(random.nextInt(4));
        double chosen = random.nextBoolean() ? 1 : random.nextDouble();
        List<InternalRow> all = new ArrayList<>();
        BitSet rows = new BitSet();
        long time = MIDNIGHT - random.nextLong(2 * HOUR);
        for (int row = 0, count = 1 + random.nextInt(600); row < count; row++) {
            time += random.nextLong(HOUR / 100);
            int note = random.nextInt(notes);
            Object[] values = {
                (long) written.size(),
                "S" + random.nextInt(3),
                random.nextInt(50) == 0 ? MIDNIGHT - random.nextInt(2) : time,
                random.nextDouble() < nulls ? null : note == 1 ? "" : "é ".repeat(note % 12) + note,
                random.nextDouble() < nulls ? null : random.nextGaussian(),
                random.nextDouble() < nulls ? null : random.nextLong()
            };
            all.add(new GenericInternalRow(Arrays.stream(values)
                    .map(value -> value instanceof String text ? UTF8String.fromString(text) : value)
                    .toArray()));
            if (random.nextDouble() < chosen) {
                rows.set(row);
                written.add(Arrays.asList(values));
            }
        }
        return new RowBatches(all.iterator(), SparkSchemas.of(COLUMNS)).next().select(rows);
    }

    private static Rows.Streamed streamed(List<Batch> blocks) {
        return new Rows.Streamed(
                SERVICE.getBean(SparkEngine.class).spread(blocks).coalesce(2), COLUMNS);
    }

    private static List<List<Object>> read(TableName name, String where) {
        try (OpenSnapshot table = TABLES.open(name)) {
            return SparkTables.frame(SERVICE.getBean(SparkEngine.class).session(), table.pinned())
                    .where(where)
                    .selectExpr("id", "symbol", "unix_micros(time)", "note", "price", "size")
                    .collectAsList()
                    .stream()
                    .sorted(Comparator.comparing(row -> row.getLong(0)))
                    .map(row ->
                            IntStream.range(0, row.size()).mapToObj(row::get).toList())
                    .toList();
        }
    }
}
