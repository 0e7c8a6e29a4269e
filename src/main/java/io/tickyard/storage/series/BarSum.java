package io.tickyard.storage.series;

import com.google.common.math.LongMath;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;

/** What some bars add up to. They come in order. */
final class BarSum {
    private double open = Double.NaN;
    private double high = Double.NaN;
    private double low = Double.NaN;
    private double close = Double.NaN;
    private final ExactTotal volume = new ExactTotal();
    private final ExactTotal trades = new ExactTotal();

    /** NaN once a bar has volume and no vwap. */
    private double turnover;

    private long withVolume;
    private double lastVwap;

    /** The columns of one batch. */
    record BarBatch(
            BatchColumn open,
            BatchColumn high,
            BatchColumn low,
            BatchColumn close,
            BatchColumn volume,
            BatchColumn trades,
            BatchColumn vwap) {
        BarBatch(Batch rows) {
            this(
                    rows.numbers("open"),
                    rows.numbers("high"),
                    rows.numbers("low"),
                    rows.numbers("close"),
                    rows.numbers("volume"),
                    rows.numbers("trade_count"),
                    rows.numbers("vwap"));
        }
    }

    /** Whole numbers are summed apart, since a double would round the largest. */
    private static final class ExactTotal {
        private long whole;
        private double real;
        private boolean known;

        void add(BatchColumn column, int from, int to) {
            boolean exact = column.type().isWhole();
            for (int row = from; row < to; row++) {
                double value = column.orNaN(row);
                if (!Double.isNaN(value)) {
                    whole = LongMath.saturatedAdd(whole, exact ? column.number(row) : (long) value);
                    real += value;
                    known = true;
                }
            }
        }

        void write(BatchColumn column) {
            if (known && column.type() == ValueType.LONG) {
                column.addLong(whole);
            } else {
                writeReal(known ? real : Double.NaN, column);
            }
        }
    }

    void add(BarBatch bars, int from, int to) {
        for (int row = from; row < to; row++) {
            open = Double.isNaN(open) ? bars.open.orNaN(row) : open;
            double value = bars.high.orNaN(row);
            high = value > high || Double.isNaN(high) ? value : high;
            value = bars.low.orNaN(row);
            low = value < low || Double.isNaN(low) ? value : low;
            value = bars.close.orNaN(row);
            close = Double.isNaN(value) ? close : value;
            value = bars.volume.orNaN(row);
            if (value > 0) {
                lastVwap = bars.vwap.orNaN(row);
                turnover += lastVwap * value;
                withVolume++;
            }
        }
        volume.add(bars.volume, from, to);
        trades.add(bars.trades, from, to);
    }

    void write(String name, BatchColumn column) {
        switch (name) {
            case "open" -> writeReal(open, column);
            case "high" -> writeReal(high, column);
            case "low" -> writeReal(low, column);
            case "close" -> writeReal(close, column);
            case "volume" -> volume.write(column);
            case "trade_count" -> trades.write(column);
            // A single bar keeps its own to the last digit.
            default -> writeReal(withVolume == 1 ? lastVwap : turnover / volume.real, column);
        }
    }

    private static void writeReal(double value, BatchColumn column) {
        if (Double.isNaN(value)) {
            column.addNull();
        } else {
            column.addDouble(value);
        }
    }
}
