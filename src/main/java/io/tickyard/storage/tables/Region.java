package io.tickyard.storage.tables;

import com.google.common.math.LongMath;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;

/**
 * The rows of a dataset's table that lie in some ranges of some symbols. A tick counts by its exact instant. A corporate
 * action counts by its process date, and for every symbol that it names, as at Alpaca.
 */
public record Region(Map<String, Ranges> ranges) implements Serializable {
    private static final String DATE = "process_date";
    private static final String DETAILS = "details";
    private static final Pattern NAMED = Pattern.compile("symbol\"\\s*:\\s*\"([^\"]*)\"");

    /** Takes the rows of a region. */
    interface Visitor {
        void visit(int row, List<String> symbols, long time);
    }

    /** Whether the rows have a time, and so are no corporate actions. */
    static boolean isSeries(Schema table) {
        return table.findField(Column.TIME.name()) != null;
    }

    /** The columns that decide whether a row is in a region. */
    public static Schema keys(Schema table) {
        return isSeries(table) ? table.select(SortedFiles.keys(table)) : table.select(DATE, DETAILS);
    }

    /** The times that these files span, by their statistics; all time where those do not say. */
    static Ranges spannedBy(List<DataFile> files, Schema table) {
        return SortedFiles.keys(table).contains(Column.TIME.name()) || files.isEmpty()
                ? new Ranges(files.stream()
                        .map(SortedFiles.bounds(table))
                        .map(Bounds::span)
                        .toList())
                : Ranges.ALL;
    }

    /** All rows of this region, and as few others as their symbols and times can rule out. */
    Selection selection(Schema table) {
        return isSeries(table)
                ? Selection.of(ranges)
                : ranges.values().stream().allMatch(Ranges::isEmpty) ? Selection.of(Map.of()) : Selection.ALL;
    }

    void forEach(Batch rows, Visitor visitor) {
        if (rows.find(Column.TIME.name()).isEmpty()) {
            forEachAction(rows.column(DATE), rows.column(DETAILS), visitor);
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

    private void forEachAction(BatchColumn dates, BatchColumn details, Visitor visitor) {
        for (int row = 0; row < dates.rows(); row++) {
            long time = LongMath.saturatedMultiply(dates.number(row), TimeRange.DAY);
            List<String> symbols = Stream.concat(
                            Stream.of(Coverage.ALL),
                            NAMED.matcher(details.text(row)).results().map(found -> found.group(1)))
                    .toList();
            if (!dates.isNull(row) && !details.isNull(row) && symbols.stream().anyMatch(symbol -> has(symbol, time))) {
                visitor.visit(row, symbols, time);
            }
        }
    }

    /** Those of these rows that are in this region. */
    public Batch takeFrom(Batch rows) {
        return rows.select(in(rows));
    }

    /** These rows, less those in this region. */
    Batch removeFrom(Batch rows) {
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
