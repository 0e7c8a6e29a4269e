package io.tickyard.storage.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.SeriesKey;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins bars into longer ones. A bar goes to the period in which it starts, and a null counts for nothing. */
public final class Resampling implements Fold {
    /** The columns of bars. No other can be joined. */
    public static final List<String> COLUMNS =
            List.of("symbol", "time", "open", "high", "low", "close", "volume", "trade_count", "vwap");

    private final Grid grid;
    private final List<ColumnSpec> columns;
    private @Nullable String symbol;
    private byte[] symbolBytes = {};
    private long start = Grid.OUTSIDE;
    private BarSum sum = new BarSum();
    private long outside;

    /** @param columns some of {@link #COLUMNS}, with the types that they are to have */
    public Resampling(Session session, Width width, List<ColumnSpec> columns) {
        this.grid = new Grid(session, width);
        this.columns = columns;
    }

    /** What becomes of such a column. Counts stay whole. */
    public static ColumnSpec joined(ColumnSpec column) {
        boolean count = column.name().equals("volume") || column.name().equals("trade_count");
        ValueType number = count && column.type().isWhole() ? ValueType.LONG : ValueType.DOUBLE;
        return new ColumnSpec(column.name(), column.type().isNumber() ? number : column.type());
    }

    @Override
    public List<ColumnSpec> columns() {
        return columns;
    }

    /** How many bars were in no session. */
    public long outside() {
        return outside;
    }

    @Override
    public void take(Batch rows, Batch made) {
        KeyColumns keys = new KeyColumns(rows);
        BarSum.BarBatch bars = new BarSum.BarBatch(rows);
        for (int from = 0, to; from < rows.rows(); from = to) {
            to = keys.endOfSymbol(from, rows.rows());
            String next = keys.symbol(from);
            if (!Objects.equals(next, symbol)) {
                finish(made);
                symbol = next;
                symbolBytes = String.valueOf(next).getBytes(UTF_8);
            }
            takeOneSymbol(keys, bars, from, to, made);
        }
    }

    private void takeOneSymbol(KeyColumns keys, BarSum.BarBatch bars, int first, int last, Batch made) {
        for (int from = first, to; from < last; from = to) {
            long time = keys.instant(from);
            to = from + 1;
            if (time == SeriesKey.NO_TIME) {
                continue;
            }
            grid.moveTo(time);
            to = keys.endWithin(from, last, time, grid.until());
            if (grid.start() == Grid.OUTSIDE) {
                outside += to - from;
                continue;
            }
            if (grid.start() != start) {
                finish(made);
                start = grid.start();
            }
            sum.add(bars, from, to);
        }
    }

    @Override
    public void finish(Batch made) {
        if (start == Grid.OUTSIDE) {
            return;
        }
        for (int i = 0; i < columns.size(); i++) {
            BatchColumn column = made.column(i);
            if (column.type() == ValueType.TIMESTAMP) {
                column.addLong(Bounds.micros(start));
            } else if (column.type() != ValueType.TEXT) {
                sum.write(columns.get(i).name(), column);
            } else if (symbol == null) {
                column.addNull();
            } else {
                column.addBytes(symbolBytes);
            }
        }
        made.endRow();
        start = Grid.OUTSIDE;
        sum = new BarSum();
    }
}
