package io.tickyard.storage.tables.files;

import com.google.common.math.LongMath;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a dataset's table that lie in some ranges of some symbols. A tick counts by its exact instant. An event,
 * such as a corporate action, counts for every symbol that it names, as at Alpaca.
 *
 * @param events their kind; null for a series
 */
public record TableRegion(
        Map<String, Ranges> ranges, @Nullable RecordKind events) implements Serializable {
    private static final Pattern NAMED = Pattern.compile("symbol\"\\s*:\\s*\"([^\"]*)\"");

    /** Takes the rows of a region. */
    public interface RegionVisitor {
        void visit(int row, List<String> symbols, long time);
    }

    public static TableRegion of(Table table, Map<String, Ranges> ranges) {
        return new TableRegion(ranges, RowKind.of(table).events().orElse(null));
    }

    /** Whether the rows have a time, and so are no events. */
    public static boolean isSeries(Schema table) {
        return table.findField(Column.TIME.name()) != null;
    }

    /** The columns that decide whether a row is in a region. */
    public Schema keys(Schema table) {
        return table.select(
                events == null
                        ? SortedFiles.keys(table)
                        : Stream.concat(Stream.of(events.timeColumn()), events.naming().stream())
                                .toList());
    }

    /** The times that these files span, by their statistics; all time where those do not say. */
    public static Ranges spannedBy(List<DataFile> files, Schema table) {
        return SortedFiles.keys(table).contains(Column.TIME.name()) || files.isEmpty()
                ? new Ranges(files.stream()
                        .map(SortedFiles.bounds(table))
                        .map(Bounds::span)
                        .toList())
                : Ranges.ALL;
    }

    /** All rows of this region, and as few others as their symbols and times can rule out. */
    public Selection selection(Schema table) {
        return isSeries(table)
                ? Selection.of(ranges)
                : ranges.values().stream().allMatch(Ranges::isEmpty) ? Selection.of(Map.of()) : Selection.ALL;
    }

    public void forEach(Batch rows, RegionVisitor visitor) {
        if (events != null) {
            forEachEvent(events, rows, visitor);
            return;
        }
        KeyColumns keys = new KeyColumns(rows);
        for (int from = 0, to; from < rows.rows(); from = to) {
            to = keys.endOfSymbol(from, rows.rows());
            List<String> symbol = Stream.ofNullable(keys.symbol(from)).toList();
            Ranges held = symbol.isEmpty() ? Ranges.NONE : ranges.getOrDefault(symbol.get(0), Ranges.NONE);
            for (int row = from; row < to; row++) {
                if (held.contains(keys.instant(row))) {
                    visitor.visit(row, symbol, keys.instant(row));
                }
            }
        }
    }

    private void forEachEvent(RecordKind kind, Batch rows, RegionVisitor visitor) {
        BatchColumn times = rows.column(kind.timeColumn());
        List<BatchColumn> naming = kind.naming().stream().map(rows::column).toList();
        for (int row = 0; row < rows.rows(); row++) {
            long time =
                    LongMath.saturatedMultiply(times.number(row), times.type().isTime() ? 1000 : TimeRange.DAY);
            List<String> symbols = new ArrayList<>(List.of(Coverage.ALL));
            for (BatchColumn column : naming) {
                symbols.addAll(named(kind, column.isNull(row) ? "" : column.text(row)));
            }
            if (!times.isNull(row) && symbols.stream().anyMatch(symbol -> has(symbol, time))) {
                visitor.visit(row, symbols, time);
            }
        }
    }

    /** A corporate action names its symbols somewhere in its JSON; any other event in a list. */
    private static List<String> named(RecordKind kind, String text) {
        return kind == RecordKind.CORPORATE_ACTIONS
                ? NAMED.matcher(text).results().map(found -> found.group(1)).toList()
                : List.of(text.split(","));
    }

    /** Those of these rows that are in this region. */
    public Batch takeFrom(Batch rows) {
        return rows.select(in(rows));
    }

    /** These rows, less those in this region. */
    public Batch removeFrom(Batch rows) {
        BitSet rest = in(rows);
        rest.flip(0, rows.rows());
        return rows.select(rest);
    }

    private BitSet in(Batch rows) {
        BitSet found = new BitSet();
        forEach(rows, (row, symbols, time) -> found.set(row));
        return found;
    }

    boolean has(String symbol, long time) {
        return ranges.getOrDefault(symbol, Ranges.NONE).contains(time);
    }
}
