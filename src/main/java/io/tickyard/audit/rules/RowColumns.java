package io.tickyard.audit.rules;

import io.tickyard.candles.Conditions;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.Bounds;
import java.util.Objects;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The columns of one batch. One that the table lacks is all nulls. A trade's price is its close, and its size its volume. */
final class RowColumns {
    final BatchColumn open;
    final BatchColumn high;
    final BatchColumn low;
    final BatchColumn close;
    final BatchColumn volume;
    final BatchColumn trades;

    private final BatchColumn times;
    private final @Nullable BatchColumn conditions;
    private final @Nullable BatchColumn tapes;
    private final @Nullable BatchColumn updates;

    RowColumns(Batch rows, boolean bars) {
        this.times = rows.column("time");
        this.close = numbers(rows, bars ? "close" : "price");
        this.open = bars ? numbers(rows, "open") : close;
        this.high = bars ? numbers(rows, "high") : close;
        this.low = bars ? numbers(rows, "low") : close;
        this.volume = numbers(rows, bars ? "volume" : "size");
        this.trades = bars ? numbers(rows, "trade_count") : volume;
        this.conditions = texts(rows, "conditions");
        this.tapes = texts(rows, "tape");
        this.updates = texts(rows, "update");
    }

    /** In nanoseconds, to the microsecond. */
    long time(int row) {
        long micros = times.number(row);
        return micros == 0 && times.isNull(row) ? Long.MIN_VALUE : Bounds.nanos(micros);
    }

    /** Whether a stock trade counts for a minute's high and low. Many kinds, such as odd lots, are rightly off the market. */
    boolean setsPrice(int row) {
        UTF8String tape = Objects.requireNonNullElse(text(tapes, row), UTF8String.EMPTY_UTF8);
        return (Conditions.effect(text(conditions, row), tape, false) & Conditions.RANGE) != 0
                && !Conditions.isVoid(text(updates, row));
    }

    private static @Nullable UTF8String text(@Nullable BatchColumn column, int row) {
        return column == null || column.isNull(row)
                ? null
                : UTF8String.fromBytes(column.bytes(), column.offsets()[row], column.length(row));
    }

    private static @Nullable BatchColumn texts(Batch rows, String name) {
        return rows.find(name).filter(column -> column.type() == ValueType.TEXT).orElse(null);
    }

    private static BatchColumn numbers(Batch rows, String name) {
        int at = ColumnSpec.names(rows.specs()).indexOf(name);
        return switch (at < 0 ? ValueType.OBJECT : rows.spec(at).type()) {
            case INT, LONG, FLOAT, DOUBLE -> rows.column(at);
            case DECIMAL -> doubles(rows.column(at), rows.spec(at).scale());
            default -> BatchColumn.ofNulls(ValueType.DOUBLE, rows.rows());
        };
    }

    private static BatchColumn doubles(BatchColumn decimals, int scale) {
        BatchColumn doubles = new BatchColumn(ValueType.DOUBLE);
        for (int row = 0; row < decimals.rows(); row++) {
            doubles.addDouble(
                    decimals.isNull(row)
                            ? Double.NaN
                            : decimals.decimal(row, scale).doubleValue());
        }
        return doubles;
    }
}
