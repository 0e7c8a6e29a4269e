package io.tickyard.extract.sync;

import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import io.tickyard.alpaca.planning.HeldRows;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.springframework.stereotype.Component;

/** Counts the rows that a table holds on either side of a hole, so that planning need not ask Alpaca how busy a symbol is. */
@Component
public final class HeldRowCounter {
    private static final long REACH = 28 * TimeRange.DAY;

    private final Tables tables;

    HeldRowCounter(Tables tables) {
        this.tables = tables;
    }

    public HeldRows of(TableName table, Coverage coverage) {
        return hole -> {
            Ranges around = Ranges.of(new TimeRange(
                    LongMath.saturatedSubtract(hole.range().start(), REACH),
                    LongMath.saturatedAdd(hole.range().end(), REACH)));
            Map<String, Ranges> held = Maps.toMap(
                    hole.symbols(), symbol -> coverage.complete(symbol).within(around));
            return held.values().stream().anyMatch(Ranges::isEmpty) ? Map.of() : count(table, held);
        };
    }

    private Map<String, HeldRows.RowCount> count(TableName name, Map<String, Ranges> held) {
        try (OpenSnapshot table = tables.open(name, null).orElse(null)) {
            return table == null ? Map.of() : Uncheck.get(() -> count(table, held));
        }
    }

    private Map<String, HeldRows.RowCount> count(OpenSnapshot table, Map<String, Ranges> held) throws IOException {
        SeriesRead read = new SeriesRead(table.pinned(), Selection.of(held), List.of(Column.SYMBOL.name()));
        if (read.needsSpark()) {
            return Map.of();
        }
        Map<String, Long> rows = new HashMap<>();
        try (Batches symbols = read.open()) {
            symbols.forEach(batch -> {
                for (int from = 0, to; from < batch.rows(); from = to) {
                    to = batch.column(0).endOfRun(from, batch.rows());
                    rows.merge(batch.column(0).text(from), (long) to - from, Long::sum);
                }
            });
        }
        return Maps.transformEntries(
                held, (symbol, ranges) -> new HeldRows.RowCount(ranges, rows.getOrDefault(symbol, 0L)));
    }
}
