package io.tickyard.candles;

import io.tickyard.storage.columns.Batch;

/** What some trades add up to. They come in order, and sums are kept in decimal. */
final class Candle {
    private double open;
    private double high;
    private double low;
    private double close;
    private final DecimalSum volume = new DecimalSum();

    /** Of the trades that count for the high and low too, as is the turnover. */
    private final DecimalSum pricedVolume = new DecimalSum();

    private final DecimalSum turnover = new DecimalSum();
    private boolean allPriced;
    private long counted;
    private long trades;
    private boolean ruled;

    Candle() {
        clear();
    }

    void clear() {
        open = Double.NaN;
        high = Double.NEGATIVE_INFINITY;
        low = Double.POSITIVE_INFINITY;
        close = Double.NaN;
        volume.clear();
        pricedVolume.clear();
        turnover.clear();
        allPriced = true;
        counted = 0;
        trades = 0;
        ruled = false;
    }

    /** @param effect the {@link Conditions} bits */
    void add(DecimalDigits price, DecimalDigits size, int effect) {
        trades++;
        ruled |= (effect & Conditions.BY_RULES) != 0;
        double value = price.value();
        if ((effect & Conditions.OPEN) != 0 && Double.isNaN(open)) {
            open = value;
        }
        if ((effect & Conditions.CLOSE) != 0) {
            close = value;
        }
        boolean priced = (effect & Conditions.RANGE) != 0;
        if (priced) {
            high = Math.max(high, value);
            low = Math.min(low, value);
        }
        if ((effect & Conditions.VOLUME) != 0) {
            counted++;
            volume.add(size);
            allPriced &= priced;
            if (priced) {
                pricedVolume.add(size);
                turnover.addProduct(price, size);
            }
        }
    }

    /** Adds a later minute or day, as Alpaca joins bars: its vwap weighs as much as its whole volume. */
    void add(Candle part) {
        open = Double.isNaN(open) ? part.open : open;
        high = Math.max(high, part.high);
        low = Math.min(low, part.low);
        close = part.close();
        volume.add(part.volume);
        if (part.allPriced) {
            pricedVolume.add(part.volume);
            turnover.add(part.turnover);
        } else if (!part.pricedVolume.isZero()) {
            pricedVolume.add(part.volume);
            turnover.add(part.turnover.exactlyOver(part.pricedVolume).multiply(part.volume.exactly()));
        }
        counted += part.counted;
        trades += part.trades;
    }

    /** False if Alpaca would give no bar for these trades: when a price or the volume would be zero. */
    boolean makesABar(boolean hasSizes) {
        return !Double.isNaN(open) && (!ruled || (low != 0 && high != 0 && (!hasSizes || !volume.isZero())));
    }

    private double close() {
        return Double.isNaN(close) ? open : close;
    }

    /** All trades that were added, whether they count for the volume or not. */
    long trades() {
        return trades;
    }

    /** Adds its figures to the columns of bars, from {@code open} on. */
    void write(Batch bars, CandleShape shape) {
        bars.column(2).addDouble(shape.round(open));
        bars.column(3).addDouble(shape.round(high));
        bars.column(4).addDouble(shape.round(low));
        bars.column(5).addDouble(shape.round(close()));
        switch (shape.volume()) {
            case WHOLE -> bars.column(6).addLong(volume.toLong());
            case FRACTIONAL -> bars.column(6).addDouble(volume.toDouble());
            case UNKNOWN -> bars.column(6).addNull();
        }
        bars.column(7).addLong(counted);
        if (pricedVolume.isZero()) {
            bars.column(8).addNull();
        } else {
            bars.column(8)
                    .addDouble(
                            shape.decimals() == null
                                    ? turnover.over(pricedVolume)
                                    : shape.round(turnover.exactlyOver(pricedVolume)));
        }
    }
}
