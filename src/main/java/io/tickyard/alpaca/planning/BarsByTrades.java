package io.tickyard.alpaca.planning;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How many of a day's bars exist, given its number of trades, as learned from a few days. The count rises with the
 * trades and levels off when every bar is there, so it is interpolated on a scale where that curve is nearly straight.
 */
final class BarsByTrades {
    private static final double SLOPE_BEYOND_SAMPLES = 0.6;

    private final double most;
    private final NavigableMap<Double, Double> samples = new TreeMap<>();

    BarsByTrades(double most) {
        this.most = most;
    }

    void learn(double trades, double bars) {
        samples.put(Math.log1p(trades), Math.log(-Math.log1p(-Math.min(bars, most) / (most * 1.001))));
    }

    double barsFor(double trades) {
        double x = Math.log1p(trades);
        Map.Entry<Double, Double> below = samples.floorEntry(x);
        Map.Entry<Double, Double> above = samples.higherEntry(x);
        Map.Entry<Double, Double> nearest = below == null ? above : below;
        if (nearest == null) {
            return Math.min(most, trades);
        }
        double slope = below == null || above == null
                ? SLOPE_BEYOND_SAMPLES
                : (above.getValue() - below.getValue()) / (above.getKey() - below.getKey());
        double y = nearest.getValue() + slope * (x - nearest.getKey());
        return Math.min(most, most * 1.001 * -Math.expm1(-Math.exp(y)));
    }
}
