package io.tickyard.storage.tables.files;

import com.google.common.collect.Maps;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.TableColumns;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.NullOrder;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortDirection;
import org.apache.iceberg.SortField;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableScan;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;

/** What a table's metadata says of its files as runs by symbol and time. */
public final class SortedFiles {
    private static final int MOST_SPANS = 100;

    private SortedFiles() {}

    /** The names of the key's columns that a table has. */
    public static List<String> keys(Schema table) {
        return SeriesKey.among(TableColumns.specs(table.select(ColumnSpec.names(SeriesKey.COLUMNS))));
    }

    /** Whether the order is by symbol and time and nothing else, so that a merge makes it. */
    public static boolean isSeriesOrder(SortOrder order, Schema table) {
        return order.isSorted() && order.fields().size() == keys(table).size() && startsWithKeys(order, table);
    }

    private static boolean startsWithKeys(SortOrder order, Schema table) {
        List<String> keys = keys(table);
        return order.fields().size() >= keys.size()
                && IntStream.range(0, keys.size()).allMatch(i -> {
                    SortField field = order.fields().get(i);
                    return field.sourceId() == table.findField(keys.get(i)).fieldId()
                            && field.transform().isIdentity()
                            && field.direction() == SortDirection.ASC
                            && field.nullOrder() == NullOrder.NULLS_FIRST;
                });
    }

    /** Tells the files whose writer has marked them as by symbol and time. */
    public static Predicate<DataFile> marked(Table table, Schema schema) {
        Set<Integer> ids = new HashSet<>(Maps.filterValues(table.sortOrders(), order -> startsWithKeys(order, schema))
                .keySet());
        return file -> ids.contains(file.sortOrderId());
    }

    /** Tells the marked files that can be merged. An earlier release put rows without a time ahead of all symbols. */
    public static Predicate<DataFile> sorted(Table table, Schema schema) {
        Function<DataFile, Bounds> bounds = bounds(schema);
        return marked(table, schema).and(file -> {
            Bounds rows = bounds.apply(file);
            return rows.firstTime() != SeriesKey.NO_TIME || rows.lastTime() == SeriesKey.NO_TIME;
        });
    }

    /** Empty if the table is divided by more than its time. */
    public static Optional<TimeCells> cells(PartitionSpec spec) {
        if (spec.fields().size() != 1) {
            return spec.fields().isEmpty() ? Optional.of(TimeCells.NONE) : Optional.empty();
        }
        PartitionField field = spec.fields().get(0);
        return TimeCells.named(field.transform().toString())
                .filter(cells -> Column.TIME.name().equals(spec.schema().findColumnName(field.sourceId()))
                        && keys(spec.schema()).contains(Column.TIME.name()));
    }

    /** The files that may hold wanted rows, with their bounds, as they were stored: by commit, then by place in it. */
    public static List<FileScanTask> scan(TableScan scan, Schema table, Selection wanted) throws IOException {
        List<String> keys = keys(table);
        Function<DataFile, Bounds> bounds = bounds(table);
        // A scan of a snapshot knows columns by the names that they had then.
        List<String> known = keys.stream()
                .filter(key -> table.findField(key).equals(scan.schema().findField(key)))
                .toList();
        return DataFileReads.plan(scan.includeColumnStats(known).filter(filter(wanted, known))).stream()
                .filter(task -> wanted.narrow(bounds.apply(task.file())).isPresent())
                .sorted(Comparator.comparing(
                        FileScanTask::file,
                        Comparator.comparing(DataFile::dataSequenceNumber)
                                .thenComparing(DataFile::manifestLocation)
                                .thenComparing(DataFile::pos)))
                .toList();
    }

    private static Expression filter(Selection wanted, List<String> keys) {
        Expression symbols = wanted.symbols()
                .filter(some -> keys.contains(Column.SYMBOL.name()))
                .<Expression>map(some -> Expressions.in(Column.SYMBOL.name(), some))
                .orElse(Expressions.alwaysTrue());
        Ranges times = wanted.times();
        if (!keys.contains(Column.TIME.name()) || times.equals(Ranges.ALL)) {
            return symbols;
        }
        // Iceberg walks an expression by recursion, so very many ranges are taken as one.
        List<TimeRange> spans =
                times.list().size() > MOST_SPANS ? times.span().stream().toList() : times.list();
        return Expressions.and(
                symbols, spans.stream().map(SortedFiles::during).reduce(Expressions.alwaysFalse(), Expressions::or));
    }

    /** An end of the reach of nanoseconds stands for all beyond it, and the start for no time too. */
    private static Expression during(TimeRange span) {
        String time = Column.TIME.name();
        Expression until = span.end() == Long.MAX_VALUE
                ? Expressions.alwaysTrue()
                : Expressions.lessThanOrEqual(time, Bounds.micros(span.end()));
        return span.start() == Long.MIN_VALUE
                ? Expressions.or(Expressions.isNull(time), until)
                : Expressions.and(Expressions.greaterThanOrEqual(time, Bounds.micros(span.start())), until);
    }

    /** Gives a file's bounds, by the statistics that were read with it. */
    public static Function<DataFile, Bounds> bounds(Schema table) {
        List<String> keys = keys(table);
        return file -> Bounds.of(column -> keys.contains(column)
                ? extremes(file, table.findField(column))
                : Optional.of(StoredGroup.Extremes.OF_NULLS));
    }

    private static Optional<StoredGroup.Extremes> extremes(DataFile file, Types.NestedField column) {
        ByteBuffer least =
                file.lowerBounds() == null ? null : file.lowerBounds().get(column.fieldId());
        ByteBuffer greatest =
                file.upperBounds() == null ? null : file.upperBounds().get(column.fieldId());
        Long nulls =
                file.nullValueCounts() == null ? null : file.nullValueCounts().get(column.fieldId());
        return least == null || greatest == null
                ? Optional.empty()
                : Optional.of(new StoredGroup.Extremes(
                        value(least, column), value(greatest, column), nulls == null || nulls > 0));
    }

    private static Object value(ByteBuffer bound, Types.NestedField column) {
        Object value = Conversions.fromByteBuffer(column.type(), bound);
        return value instanceof CharSequence text ? text.toString() : value;
    }

    /** Sorted files as runs of these columns, which include the key's. */
    public static List<SortedRun> runs(FileIO io, List<DataFile> files, Schema columns, FallbackReader fallback) {
        Function<DataFile, Bounds> bounds = bounds(columns);
        return files.stream()
                .map(file -> new SortedRun(
                        bounds.apply(file),
                        SortedRun.weigh(
                                file.fileSizeInBytes(),
                                file.recordCount(),
                                groups(file),
                                columns.columns().size()),
                        DataFileReads.source(io, file, columns, fallback)))
                .toList();
    }

    /** How many row groups a file is known to have. */
    public static int groups(DataFile file) {
        return file.splitOffsets() == null ? 1 : Math.max(1, file.splitOffsets().size());
    }
}
