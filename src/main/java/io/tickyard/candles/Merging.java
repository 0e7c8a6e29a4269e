package io.tickyard.candles;

import com.google.common.collect.AbstractIterator;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The second step: joins partial candles, which come by symbol, start and part, into rows with the columns of bars. */
final class Merging extends AbstractIterator<InternalRow> {
    private final Iterator<InternalRow> partials;
    private final Shape shape;
    private final Consumer<Yield> report;
    private final List<Run> runs = new ArrayList<>();
    private long tradesWithoutPrice;
    private @Nullable Partial ahead;

    enum Volume {
        WHOLE,
        FRACTIONAL,
        UNKNOWN
    }

    /** @param decimals null if nothing is rounded */
    record Shape(Volume volume, @Nullable Integer decimals) implements Serializable {
        StructType columns() {
            return StructType.fromDDL(
                    "symbol STRING, time TIMESTAMP, open DOUBLE, high DOUBLE, low DOUBLE, close DOUBLE," + " volume "
                            + (volume == Volume.FRACTIONAL ? "DOUBLE" : "BIGINT")
                            + ", trade_count BIGINT, vwap DOUBLE");
        }
    }

    /** One symbol's candles, with the starts of the first and the last. */
    record Run(String symbol, long candles, long first, long last) implements Serializable {
        Run then(Run later) {
            return new Run(symbol, candles + later.candles, first, later.last);
        }
    }

    /** What one partition gave. */
    record Yield(List<Run> runs, long tradesWithoutPrice) implements Serializable {}

    private record Partial(UTF8String symbol, long start, long part, Candle sums) {
        boolean isInCandleOf(Partial other) {
            return start == other.start && symbol.equals(other.symbol);
        }
    }

    Merging(Iterator<InternalRow> partials, Shape shape, Consumer<Yield> report) {
        this.partials = partials;
        this.shape = shape;
        this.report = report;
        advance();
    }

    @Override
    protected @Nullable InternalRow computeNext() {
        while (ahead != null) {
            Partial head = ahead;
            Candle candle = new Candle();
            while (ahead != null && ahead.isInCandleOf(head)) {
                Candle part = takePart(ahead);
                if (part.complete(shape.volume != Volume.UNKNOWN)) {
                    candle.merge(part);
                } else {
                    tradesWithoutPrice += part.trades();
                }
            }
            if (candle.trades() > 0) {
                note(new Run(head.symbol.toString(), 1, head.start, head.start));
                return row(head, candle);
            }
        }
        report.accept(new Yield(runs, tradesWithoutPrice));
        return endOfData();
    }

    private Candle takePart(Partial first) {
        for (advance(); ahead != null && ahead.isInCandleOf(first) && ahead.part == first.part; advance()) {
            first.sums.merge(ahead.sums);
        }
        return first.sums;
    }

    private void advance() {
        InternalRow row = partials.hasNext() ? partials.next() : null;
        ahead = row == null
                ? null
                : new Partial(
                        row.getUTF8String(0).copy(),
                        row.getLong(1),
                        row.getLong(2),
                        Candle.fromBytes(row.getBinary(3)));
    }

    private void note(Run candle) {
        int last = runs.size() - 1;
        if (last >= 0 && runs.get(last).symbol.equals(candle.symbol)) {
            runs.set(last, runs.get(last).then(candle));
        } else {
            runs.add(candle);
        }
    }

    private InternalRow row(Partial head, Candle candle) {
        BigDecimal vwap = candle.vwap();
        return new GenericInternalRow(new @Nullable Object[] {
            head.symbol,
            Math.floorDiv(head.start, 1000),
            round(candle.open()),
            round(candle.high()),
            round(candle.low()),
            round(candle.close()),
            volume(candle.volume()),
            candle.counted(),
            vwap == null ? null : round(vwap)
        });
    }

    private @Nullable Object volume(BigDecimal volume) {
        return switch (shape.volume) {
            case WHOLE -> volume.longValueExact();
            case FRACTIONAL -> volume.doubleValue();
            case UNKNOWN -> null;
        };
    }

    private double round(double price) {
        return shape.decimals == null ? price : round(Candle.decimal(price));
    }

    private double round(BigDecimal price) {
        return (shape.decimals == null ? price : price.setScale(shape.decimals, RoundingMode.HALF_UP)).doubleValue();
    }
}
