package io.tickyard.storage.series;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Merge;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.PinnedTable;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableColumns;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.tables.files.FileSelection;
import io.tickyard.storage.tables.files.SortedFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;

/**
 * Rows of one snapshot, by symbol and then time, nulls first. Ties are in the order in which they were stored. It opens
 * only the files and row groups that can hold wanted rows, merges those that overlap, and holds a bounded part of them.
 * Spark sorts the files that are not marked as sorted or have deletes, and all if a wanted column is nested.
 */
public final class SeriesRead {
    /** Each stretch of files that need Spark costs a Spark job. */
    private static final int MOST_SORTS = 4;

    private final PinnedTable table;
    private final Selection wanted;
    private final List<String> names;

    /** The wanted columns, and then any others that the order and the amendments need. */
    private final Schema read;

    private final List<FileScanTask> files;
    private final boolean plain;
    private final Predicate<DataFile> sorted;
    private final BitSet unsorted = new BitSet();
    private final Amendments amendments;

    /**
     * Plans the read, from the table's metadata alone.
     *
     * @param names of the wanted columns, as the table spells them
     */
    public SeriesRead(PinnedTable table, Selection wanted, List<String> names) throws IOException {
        this(table, wanted, names, file -> true);
    }

    /** The same of only some files. */
    public SeriesRead(PinnedTable table, Selection wanted, List<String> names, Predicate<DataFile> among)
            throws IOException {
        this(table, wanted, names, among, Amendments.NONE, false);
    }

    /** @param inPieces whether plain files that are not sorted are sorted as they are read, with no need of Spark */
    SeriesRead(
            PinnedTable table,
            Selection wanted,
            List<String> names,
            Predicate<DataFile> among,
            Amendments amendments,
            boolean inPieces)
            throws IOException {
        this.amendments = amendments;

        this.table = table;
        this.wanted = wanted;
        this.names = names;
        Table stored = table.table();
        Schema schema = table.schema();
        this.read = new Schema(Stream.of(names, SortedFiles.keys(schema), amendments.needs())
                .flatMap(List::stream)
                .distinct()
                .map(name -> Objects.requireNonNull(schema.asStruct().field(name), name))
                .toList());
        this.files = table.snapshotId() == null
                ? List.of()
                : SortedFiles.scan(stored.newScan().useSnapshot(table.snapshotId()), schema, wanted).stream()
                        .filter(task -> among.test(task.file()))
                        .toList();
        this.sorted = SortedFiles.sorted(stored, read);
        boolean flat = ColumnSpec.areFlat(TableColumns.specs(read));
        this.plain = flat && files.stream().allMatch(DataFileReads::isPlain);
        // Events have an order of their own, which no merge makes.
        boolean mergeable = files.size() == 1 || RowKind.of(stored).events().isEmpty();
        for (int i = 0; i < files.size(); i++) {
            unsorted.set(
                    i,
                    !flat
                            || !mergeable
                            || !DataFileReads.isPlain(files.get(i))
                            || !(inPieces || sorted.test(files.get(i).file())));
        }
    }

    /** The rows as history would give them, which differs from what is stored in the tables of a stream. */
    public static SeriesRead amended(OpenSnapshot table, Selection wanted, List<String> names) throws IOException {
        Amendments found = new AmendmentTables(table, wanted).find(names);
        return new SeriesRead(table.pinned(), wanted, names, file -> true, found, found != Amendments.NONE);
    }

    /** Beside the snapshot, what decides the rows. */
    public String identity() {
        return amendments == Amendments.NONE
                ? ""
                : amendments.sources().stream()
                        .map(AmendmentRuns::state)
                        .toList()
                        .toString();
    }

    /** A nested value is its JSON. */
    public List<ColumnSpec> columns() {
        return specs().subList(0, names.size());
    }

    List<ColumnSpec> specs() {
        return TableColumns.specs(read).stream()
                .map(column ->
                        column.type() == ValueType.OBJECT ? new ColumnSpec(column.name(), ValueType.TEXT) : column)
                .toList();
    }

    /** The size of the files that it may open. */
    public long bytes() {
        return files.stream().mapToLong(file -> file.file().fileSizeInBytes()).sum();
    }

    public boolean needsSpark() {
        return !unsorted.isEmpty();
    }

    /** About the most of the heap that {@link #open} takes. */
    public long weight() {
        return Merge.weight(wantedRuns()) + amendments.weight();
    }

    /** Reads in this process. */
    public Batches open() throws IOException {
        return narrowed(amendments.over(() -> Merge.of(wantedRuns(), specs()), specs(), Bounds.ALL));
    }

    private Batches narrowed(Batches rows) {
        List<ColumnSpec> columns = columns();
        return columns.size() == read.columns().size() ? rows : rows.map(batch -> batch.project(columns));
    }

    /** Some times of a stored symbol, whose rows are to come under another name. */
    public record Renamed(String name, String symbol, Ranges times) {}

    /** Reads some of the wanted rows as they are, and others under their new names, all in one order. */
    public Batches open(Selection own, List<Renamed> others) throws IOException {
        if (others.isEmpty()) {
            return open();
        }
        List<SortedRun> stored = wantedRuns();
        List<SortedRun> runs = new ArrayList<>(List.of(new SortedRun(Bounds.ALL, 0, () -> open(stored, own))));
        for (Renamed part : others) {
            runs.add(new SortedRun(
                    Bounds.ALL.withSymbols(part.name, part.name),
                    0,
                    () -> open(stored, Selection.of(Map.of(part.symbol, part.times)))
                            .map(batch ->
                                    batch.with(Column.SYMBOL.name(), BatchColumn.ofText(part.name, batch.rows())))));
        }
        return narrowed(Merge.of(runs, specs()));
    }

    private Batches open(List<SortedRun> stored, Selection part) throws IOException {
        return part.from(amendments.over(() -> Merge.of(SortedRun.select(stored, part), specs()), specs(), Bounds.ALL));
    }

    List<SortedRun> wantedRuns() {
        BitSet bySpark = (BitSet) unsorted.clone();
        if (unsorted.stream().filter(i -> !unsorted.get(i + 1)).count() > MOST_SORTS) {
            bySpark.set(unsorted.nextSetBit(0), unsorted.length());
        }
        List<SortedRun> all = runs();
        List<SortedRun> runs = new ArrayList<>();
        for (int from = 0, to; from < files.size(); from = to) {
            to = bySpark.get(from) ? bySpark.nextClearBit(from) : from + 1;
            runs.addAll(
                    bySpark.get(from)
                            ? List.of(selection(from, to).sorted())
                            : SortedRun.select(inOrder(files.get(from).file(), all.get(from)), wanted));
        }
        return runs;
    }

    private List<SortedRun> inOrder(DataFile file, SortedRun run) {
        return sorted.test(file) ? List.of(run) : SortedPieces.of(run, file.recordCount(), specs(), wanted);
    }

    /** All that it reads, with the columns of the key too. */
    public FileSelection files() {
        return selection(0, files.size());
    }

    /** The files, with the columns of the key too, unless Spark has to sort any. They can be read in tasks. */
    public Optional<SortedRuns> sortedRuns() {
        if (amendments != Amendments.NONE
                && (needsSpark() || amendments.sources().stream().anyMatch(AmendmentRuns::needSpark))) {
            throw new TickyardException(
                    ErrorCode.TABLE_MISMATCH,
                    "Another program has left delete files, nested columns or data that is not Parquet in this stream's tables,"
                            + " so a job cannot apply their corrections. Run its rewrite_data_files on them first.");
        }
        return needsSpark() ? Optional.empty() : Optional.of(new SortedRuns(wantedRuns(), specs(), amendments));
    }

    public boolean isAmended() {
        return amendments != Amendments.NONE;
    }

    /** The files as they were stored, in that order and with no amendments, unless only Spark can read them. */
    public Optional<List<Batches.Source>> stored() {
        return plain ? Optional.of(runs().stream().map(SortedRun::source).toList()) : Optional.empty();
    }

    private List<SortedRun> runs() {
        return SortedFiles.runs(table.table().io(), dataFiles(0, files.size()), read, table.fallback());
    }

    private FileSelection selection(int from, int to) {
        return new FileSelection(table, read, dataFiles(from, to), wanted);
    }

    private List<DataFile> dataFiles(int from, int to) {
        return files.subList(from, to).stream().map(FileScanTask::file).toList();
    }
}
