package io.tickyard.storage.series;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.RowBatches;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.PinnedTable;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.files.FallbackReader;
import io.tickyard.testing.BatchRows;
import io.tickyard.testing.OtherEngine;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Types;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ordered read of tables that several writers have had, against a stable sort of what they wrote. */
class SeriesReadTest extends ServiceTest {
    private static final Tables TABLES = SERVICE.getBean(Tables.class);
    private static final FallbackReader FALLBACK = SERVICE.getBean(FallbackReader.class);
    private static final TableWriter WRITER = SERVICE.getBean(TableWriter.class);
    private static final SparkEngine SPARK = SERVICE.getBean(SparkEngine.class);
    private static final List<ColumnSpec> COLUMNS =
            SparkSchemas.columns(StructType.fromDDL("id BIGINT, symbol STRING, time TIMESTAMP"));
    private static final Map<String, String> KIND =
            Map.of("source", "alpaca", "dataset", "stocks_bars", "timeframe", "1Day");
    private static final Comparator<Bar> ORDER = Comparator.comparing(
                    Bar::symbol, Comparator.nullsFirst(Comparator.<String>naturalOrder()))
            .thenComparing(Bar::time, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final TableName name =
            new TableName("series_" + UUID.randomUUID().toString().substring(0, 8));
    private final Random random = new Random(7);
    private final List<Bar> stored = new ArrayList<>();
    private long ids;

    private record Bar(long id, String symbol, Long time) {
        InternalRow row() {
            return new GenericInternalRow(new Object[] {id, UTF8String.fromString(symbol), time});
        }
    }

    @BeforeEach
    void create() throws InterruptedException {
        WRITER.create(TableOutput.appendTo(name), COLUMNS, KIND);
    }

    @Test
    void sortedFilesThatOverlapAreMergedWithoutSpark() throws Exception {
        assertThat(ids(read(current(), Selection.ALL).open())).isEmpty();
        for (int commit = 0; commit < 3; commit++) {
            byAJob(bars(9000));
            byAnotherEngine(bars(300), true);
        }

        assertThat(read(current(), Selection.ALL).needsSpark()).isFalse();
        assertEverySelectionIsRight();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6})
    void streamsUnsortedFilesAndDeletesKeepTheirPlaceAmongTies(int rounds) throws Exception {
        for (int round = 0; round < rounds; round++) {
            byAJob(bars(200));
            WRITER.appendBatch(
                    TableOutput.appendTo(name), new Rows.Streamed(batches(bars(200)), COLUMNS), KIND, "stream", round);
            byAnotherEngine(bars(200), false);
        }
        byAJob(bars(200));
        List<Bar> last = bars(200);
        DataFile file = byAnotherEngine(last, true);
        new OtherEngine(TABLES.load(name)).deleteRow(file, 17);
        stored.remove(last.stream().sorted(ORDER).toList().get(17));

        assertThat(read(current(), Selection.ALL).needsSpark()).isTrue();
        assertEverySelectionIsRight();
    }

    @Test
    void aFileInWhichTheFirstReleasePutRowsWithoutATimeAheadIsSortedAgain() throws IOException {
        stored.addAll(List.of(new Bar(0, "B", null), new Bar(1, "A", 1L), new Bar(2, "B", 1L)));
        Table table = TABLES.load(name);
        new OtherEngine(table).append(stored.stream().map(Bar::row).iterator(), table.sortOrder());

        assertThat(ids(read(current(), Selection.ALL).open())).containsExactly(1L, 0L, 2L);
    }

    @Test
    void aTaskGetsAllOfASymbolThoughSparkSortsMoreOfItThanAPartitionUsuallyHolds() throws Exception {
        List<Bar> many = LongStream.range(0, 260_000)
                .mapToObj(id -> new Bar(id, "A", -id))
                .toList();
        WRITER.appendBatch(TableOutput.appendTo(name), new Rows.Streamed(batches(many), COLUMNS), KIND, "stream", 0);

        List<Integer> rows = SPARK.mapPartitions(
                SeriesTasks.read(SPARK, read(current(), Selection.ALL), 2),
                part -> Streams.stream(part).mapToInt(Batch::rows).sum());

        assertThat(rows).filteredOn(count -> count > 0).containsExactly(260_000);
    }

    @Test
    void aReadKeepsToItsSnapshotAndItsColumns() throws Exception {
        byAJob(bars(50));
        PinnedTable pinned = current();
        List<Long> then = expected(bar -> true);
        byAJob(bars(50));
        TABLES.load(name).updateSchema().renameColumn("id", "number").commit();
        TABLES.load(name)
                .updateSchema()
                .addColumn("id", Types.LongType.get())
                .addColumn("tags", Types.ListType.ofOptional(99, Types.StringType.get()))
                .commit();

        assertThat(ids(read(pinned, Selection.ALL).open())).isEqualTo(then);
        assertThat(ids(read(PinnedTable.at(TABLES.load(name), pinned.snapshotId(), FALLBACK), Selection.ALL)
                        .open()))
                .isEqualTo(then);
        for (List<String> columns : List.of(List.of("number", "id"), List.of("number", "id", "tags"))) {
            List<Map<String, Object>> rows = BatchRows.of(new SeriesRead(current(), Selection.ALL, columns).open());

            assertThat(rows).extracting(row -> row.get("number")).isEqualTo(expected(bar -> true));
            assertThat(rows)
                    .allMatch(row ->
                            row.get("id") == null && List.copyOf(row.keySet()).equals(columns));
        }
    }

    private void assertEverySelectionIsRight() throws IOException {
        Ranges middle = Ranges.of(new TimeRange(10_000, 20_999));
        assertGives(Selection.ALL, bar -> true);
        assertGives(
                Selection.of(Map.of("B", middle, "D", Ranges.ALL, "NONE", Ranges.ALL)),
                bar -> "D".equals(bar.symbol)
                        || ("B".equals(bar.symbol) && bar.time != null && bar.time >= 10 && bar.time <= 20));
        assertGives(
                Selection.ALL.within(Bounds.ALL.withTimes(25, Long.MAX_VALUE)),
                bar -> bar.time != null && bar.time >= 25);
    }

    private void assertGives(Selection wanted, Predicate<Bar> model) throws IOException {
        SeriesRead read = read(current(), wanted);

        assertThat(ids(read.open())).isNotEmpty().isEqualTo(expected(model));
        assertThat(ids(Batches.of(SeriesTasks.read(SPARK, read, 3).collect().iterator())))
                .isEqualTo(expected(model));
    }

    private List<Long> expected(Predicate<Bar> wanted) {
        return stored.stream().filter(wanted).sorted(ORDER).map(Bar::id).toList();
    }

    /** With many ties, and a few without a symbol. */
    private List<Bar> bars(int count) {
        List<Bar> bars = Stream.generate(() -> new Bar(
                        ids++,
                        random.nextInt(100) == 0 ? null : String.valueOf((char) ('A' + random.nextInt(5))),
                        random.nextLong(30)))
                .limit(count)
                .toList();
        stored.addAll(bars);
        return bars;
    }

    private static JavaRDD<Batch> batches(List<Bar> bars) {
        return SPARK.spread(
                Lists.newArrayList(new RowBatches(bars.stream().map(Bar::row).iterator(), SparkSchemas.of(COLUMNS))));
    }

    private void byAJob(List<Bar> bars) throws InterruptedException {
        Rows rows = new Rows.Computed(DataFrames.ofBatches(SPARK.session(), batches(bars), COLUMNS));
        WRITER.write(Load.ofJob(TableOutput.appendTo(name), rows, KIND, "job" + ids, null));
    }

    private DataFile byAnotherEngine(List<Bar> bars, boolean sorted) throws IOException {
        Table table = TABLES.load(name);
        return new OtherEngine(table)
                .append(
                        (sorted ? bars.stream().sorted(ORDER) : bars.stream())
                                .map(Bar::row)
                                .iterator(),
                        sorted ? table.sortOrder() : SortOrder.unsorted());
    }

    private PinnedTable current() {
        return PinnedTable.current(TABLES.load(name), FALLBACK);
    }

    private static SeriesRead read(PinnedTable table, Selection wanted) throws IOException {
        return new SeriesRead(table, wanted, List.of("id"));
    }

    private static List<Object> ids(Batches rows) throws IOException {
        return BatchRows.of(rows).stream()
                .map(row -> Iterables.getOnlyElement(row.values()))
                .toList();
    }
}
