package io.tickyard.audit.rules;

import io.tickyard.candles.Conditions;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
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
        this.close = rows.numbers(bars ? "close" : "price");
        this.open = bars ? rows.numbers("open") : close;
        this.high = bars ? rows.numbers("high") : close;
        this.low = bars ? rows.numbers("low") : close;
        this.volume = rows.numbers(bars ? "volume" : "size");
        this.trades = bars ? rows.numbers("trade_count") : volume;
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
}
