package io.tickyard.storage.series;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Leaves the latest version of each bar. Of those that the socket sent, that is the last received. One from history has no
 * such time, and is later if it has more trades, or is settled.
 *
 * @param updated the later versions; null where the table's own rows are the versions
 * @param fetched by symbol, where the table's bars are from history
 * @param settled the part of that in which they are final
 */
record BarVersions(@Nullable AmendmentRuns updated, Map<String, Ranges> fetched, Map<String, Ranges> settled)
        implements Amendments {
    private static final String RECEIVED = "received_at";
    private static final String TRADES = "trade_count";

    static BarVersions of(AmendmentRuns updated, Coverage coverage) {
        return new BarVersions(
                updated,
                coverage.held(),
                Map.copyOf(Maps.transformValues(coverage.symbols(), Coverage.Holding::complete)));
    }

    static BarVersions ofTheirOwn() {
        return new BarVersions(null, Map.of(), Map.of());
    }

    @Override
    public List<String> needs() {
        return updated == null ? List.of(TRADES, RECEIVED) : List.of(TRADES);
    }

    @Override
    public List<AmendmentRuns> sources() {
        return Stream.ofNullable(updated).toList();
    }

    @Override
    public Batches over(Batches.Source stored, List<ColumnSpec> columns, Bounds symbols) throws IOException {
        AmendmentRuns beside = updated;
        Batches.Source versions = beside == null ? stored : () -> beside.open(Selection.ALL.within(symbols));
        return ChangeOverlay.of(
                beside == null ? () -> Batches.of(Collections.emptyIterator()) : stored,
                () -> versions.open().map(rows -> asChanges(rows, columns)),
                columns,
                this::choose);
    }

    /** A change's value is the time of its receipt, or 0. */
    private static Batch asChanges(Batch rows, List<ColumnSpec> columns) {
        BatchColumn received = BatchColumn.ofNumbers(
                ValueType.LONG,
                new BitSet(),
                Arrays.copyOf(rows.column(RECEIVED).numbers(), rows.rows()));
        return ChangeOverlay.shaped(
                rows,
                ChangeOverlay.withChange(columns),
                name -> name.equals(ChangeOverlay.CHANGE.name()) ? Optional.of(received) : rows.find(name));
    }

    private List<Integer> choose(Batch rows, int first, int firstChange, int end) {
        KeyColumns keys = new KeyColumns(rows);
        String symbol = String.valueOf(keys.symbol(first));
        long time = keys.instant(first);
        List<Integer> stored = IntStream.range(first, firstChange).boxed().toList();
        if (settled.getOrDefault(symbol, Ranges.NONE).contains(time)) {
            return stored;
        }
        BatchColumn received = rows.column(ChangeOverlay.CHANGE.name());
        Comparator<Integer> byTrades = Comparator.comparingLong(rows.column(TRADES)::number);
        int lastSent = IntStream.range(firstChange, end)
                .boxed()
                .max(Comparator.<Integer>comparingLong(received::number)
                        .thenComparing(byTrades)
                        .thenComparing(Comparator.naturalOrder()))
                .orElseThrow();
        boolean isFetched = fetched.getOrDefault(symbol, Ranges.NONE).contains(time);
        return IntStream.range(first, end)
                .filter(row -> row < firstChange ? isFetched : row == lastSent || received.number(row) == 0)
                .boxed()
                .max(byTrades.thenComparing(Comparator.reverseOrder()))
                .stream()
                .toList();
    }
}
