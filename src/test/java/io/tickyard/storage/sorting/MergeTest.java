package io.tickyard.storage.sorting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.engine.RowBatches;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** The merge of real Parquet files, against a stable sort of their rows. */
class MergeTest {
    private static final List<ColumnSpec> COLUMNS =
            SparkSchemas.columns(StructType.fromDDL("symbol STRING, time TIMESTAMP, time_ns BIGINT, id BIGINT"));

    /** The last two are in one order as UTF-8, and in the other as UTF-16. */
    private static final List<String> SYMBOLS =
            Arrays.asList(null, "", "A", "AA", "AB", "B", "BRK.B", "\uFF21", "\uD83D\uDE00");

    private static final long DAY = TimeRange.DAY / 1000;
    private static final Comparator<Tick> ORDER = Comparator.comparingInt((Tick tick) -> SYMBOLS.indexOf(tick.symbol))
            .thenComparing(Tick::nanos, Comparator.nullsFirst(Comparator.naturalOrder()));

    private record Tick(String symbol, Long nanos, long id) {}

    private final Folder folder = new Folder(Scratch.folder("merge"));
    private long ids;
    private int open;
    private int mostOpen;

    @Property(seed = "13", tries = 60)
    void anyRunsGiveTheirWantedRowsInOrderAndTiesAsTheyWereStored(
            @ForAll long seed, @ForAll boolean spills, @ForAll boolean copies) throws IOException {
        mostOpen = 0;
        Random random = new Random(seed);
        List<List<Tick>> runs = Stream.generate(() -> ticks(random))
                .limit(1 + random.nextInt(6))
                .toList();
        Map<String, Ranges> ranges = new HashMap<>();
        SYMBOLS.stream()
                .skip(1)
                .filter(symbol -> random.nextBoolean())
                .forEach(symbol -> ranges.put(
                        symbol,
                        random.nextBoolean() ? Ranges.ALL : range(random).plus(range(random))));
        boolean allBut = random.nextBoolean();
        long until = random.nextBoolean() ? Long.MAX_VALUE : random.nextLong(4 * DAY);
        Selection wanted = allBut ? Selection.allBut(ranges) : Selection.of(ranges);
        Selection window = Selection.ALL.within(Bounds.ALL.withTimes(Long.MIN_VALUE, until));
        List<SortedRun> stored = new ArrayList<>();
        for (List<Tick> run : runs) {
            stored.add(store(run));
        }

        Batches merged = Merge.of(
                SortedRun.select(SortedRun.select(stored, wanted), window), COLUMNS, spills ? 2 : Long.MAX_VALUE);

        assertThat(ids(copies ? copy(merged) : merged))
                .isEqualTo(runs.stream()
                        .flatMap(List::stream)
                        .filter(tick -> allBut
                                != ranges.getOrDefault(tick.symbol, Ranges.NONE)
                                        .contains(tick.nanos == null ? Long.MIN_VALUE : tick.nanos))
                        .filter(tick -> tick.nanos == null || tick.nanos / 1000 <= until)
                        .sorted(ORDER)
                        .map(Tick::id)
                        .toList());
        assertThat(open).isZero();
        assertThat(mostOpen).isLessThanOrEqualTo(spills ? 2 : runs.size());
    }

    @Example
    void runsThatFollowEachOtherAreOpenedInTurnAndNeverDecoded() throws IOException {
        List<SortedRun> days = new ArrayList<>();
        for (int day : List.of(2, 0, 1)) {
            days.add(store(LongStream.range(0, 5000)
                    .mapToObj(i -> new Tick("A", day * TimeRange.DAY + i, ids++))
                    .toList()));
        }
        List<Long> firstTimes = new ArrayList<>();

        try (Batches merged = Merge.of(days, COLUMNS)) {
            for (StoredGroup group = merged.nextGroup(); group != null; group = merged.nextGroup()) {
                firstTimes.add(Bounds.of(group).firstTime());
                merged.skipGroup();
            }
            assertThat(merged.next()).isNull();
        }

        assertThat(firstTimes).containsExactly(0L, DAY, 2 * DAY);
        assertThat(mostOpen).isOne();
    }

    @Example
    void aRowGroupThatIsWantedWholeSaysNothingOfTheNext() throws IOException {
        SortedRun run = store(LongStream.range(0, 10_000)
                .mapToObj(id -> new Tick(id < 5000 ? "A" : "B", id < 5000 ? 0 : id * 1000, id))
                .toList());
        Selection first = Selection.allBut(Map.of("B", Ranges.from(9_000_000)));
        Selection second = Selection.ALL.within(Bounds.ALL.withTimes(0, 6999));

        assertThat(ids(second.from(first.from(run.source().open()))))
                .isEqualTo(LongStream.range(0, 7000).boxed().toList());
    }

    @Example
    void aRunThatIsNotInOrderFailsTheMerge() throws IOException {
        for (Tick second : List.of(new Tick("A", 5L, 2), new Tick("B", 4L, 2), new Tick("B", null, 2))) {
            List<SortedRun> runs = List.of(store(List.of(new Tick("B", 5L, 1), second)));

            assertThatThrownBy(() -> ids(Merge.of(runs, COLUMNS))).hasMessageContaining("out of order");
            assertThat(open).isZero();
        }
    }

    private static Ranges range(Random random) {
        long start = random.nextLong(4 * TimeRange.DAY);
        return Ranges.of(new TimeRange(start, start + random.nextLong(2 * TimeRange.DAY)));
    }

    /** Busy and thin symbols, over a day or several, with few ties or many. */
    private List<Tick> ticks(Random random) {
        long start = random.nextInt(3) * TimeRange.DAY;
        long span = (1 + random.nextInt(2)) * TimeRange.DAY;
        long step = List.of(1L, 400L, TimeRange.DAY / 20).get(random.nextInt(3));
        boolean nulls = random.nextInt(4) == 0;
        List<Tick> ticks = new ArrayList<>();
        for (String symbol : SYMBOLS.subList(nulls ? 0 : 1, SYMBOLS.size())) {
            for (int left = List.of(0, 0, 1, 30, 700, 11_000).get(random.nextInt(6)); left > 0; left--) {
                ticks.add(new Tick(
                        symbol,
                        nulls && random.nextInt(50) == 0 ? null : start + random.nextLong(span) / step * step,
                        ids++));
            }
        }
        ticks.sort(ORDER);
        return ticks;
    }

    private SortedRun store(List<Tick> ticks) throws IOException {
        String name = UUID.randomUUID().toString();
        List<InternalRow> rows = ticks.stream()
                .<InternalRow>map(tick -> new GenericInternalRow(new Object[] {
                    UTF8String.fromString(tick.symbol),
                    tick.nanos == null ? null : tick.nanos / 1000,
                    tick.nanos,
                    tick.id
                }))
                .toList();
        write(name, Batches.of(new RowBatches(rows.iterator(), SparkSchemas.of(COLUMNS))));
        Bounds bounds = null;
        try (ParquetRows file = ParquetRows.open(folder, name)) {
            for (; file.nextGroup() != null; file.skipGroup()) {
                bounds = Bounds.of(file.nextGroup()).around(bounds == null ? Bounds.of(file.nextGroup()) : bounds);
            }
        }
        return new SortedRun(bounds == null ? Bounds.ALL : bounds, 1, () -> counted(ParquetRows.open(folder, name)));
    }

    private Batches counted(ParquetRows file) {
        mostOpen = Math.max(mostOpen, ++open);
        return new Batches() {
            @Override
            public Batch next() throws IOException {
                return file.next();
            }

            @Override
            public StoredGroup nextGroup() {
                return file.nextGroup();
            }

            @Override
            public void skipGroup() {
                file.skipGroup();
            }

            @Override
            public void close() throws IOException {
                open--;
                file.close();
            }
        };
    }

    private Batches copy(Batches rows) throws IOException {
        write("copy", rows);
        return ParquetRows.open(folder, "copy");
    }

    private void write(String name, Batches rows) throws IOException {
        try (rows;
                NewFile file = folder.create(name)) {
            Encoder encoder =
                    new SeriesGroups(new ParquetEncoder(file, COLUMNS, Compression.ZSTD, Map.of()), TimeCells.DAY);
            encoder.append(rows);
            encoder.finish();
            file.commit();
        }
    }

    private static List<Long> ids(Batches rows) throws IOException {
        List<Long> ids = new ArrayList<>();
        try (rows) {
            rows.forEach(batch -> IntStream.range(0, batch.rows())
                    .forEach(row -> ids.add(batch.column("id").number(row))));
        }
        return ids;
    }
}
