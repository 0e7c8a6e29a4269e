package io.tickyard.storage.tables;

import io.tickyard.market.TimeRange;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.columns.Batch;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;

/**
 * Where one symbol's rows lie in time. Days can be compared even where a table holds rows twice.
 */
final class Footprint implements Serializable {
    private static final long serialVersionUID = 1;

    private final BitSet days = new BitSet();
    private long first = Long.MAX_VALUE;
    private long last = Long.MIN_VALUE;
    private long vouchedRows;

    /**
     * Takes the footprints of the rows in a region, by symbol.
     *
     * @param vouched where the table has each row once, so that rows can be counted too
     */
    static Map<String, Footprint> of(SparkEngine spark, JavaRDD<Batch> rows, Region region, Region vouched)
            throws InterruptedException {
        Map<String, Footprint> all = new TreeMap<>();
        spark.mapPartitions(rows, part -> of(part, region, vouched))
                .forEach(some -> some.forEach((symbol, footprint) -> all.merge(symbol, footprint, Footprint::plus)));
        return all;
    }

    private static Map<String, Footprint> of(Iterator<Batch> rows, Region region, Region vouched) {
        Map<String, Footprint> found = new HashMap<>();
        rows.forEachRemaining(batch -> region.forEach(batch, (row, symbols, time) -> {
            for (String symbol : symbols) {
                found.computeIfAbsent(symbol, unseen -> new Footprint()).add(time, vouched.has(symbol, time));
            }
        }));
        return found;
    }

    private void add(long time, boolean vouched) {
        days.set((int) Math.max(0, time / TimeRange.DAY));
        first = Math.min(first, time);
        last = Math.max(last, time);
        vouchedRows += vouched ? 1 : 0;
    }

    private Footprint plus(Footprint other) {
        days.or(other.days);
        first = Math.min(first, other.first);
        last = Math.max(last, other.last);
        vouchedRows += other.vouchedRows;
        return this;
    }

    int days() {
        return days.cardinality();
    }

    long vouchedRows() {
        return vouchedRows;
    }

    /** From the first row to the last. */
    TimeRange span() {
        return new TimeRange(first, last);
    }

    /** The days, in UTC, on which this has rows and the other has none. */
    List<TimeRange> daysNotIn(Footprint other) {
        return days.stream()
                .filter(day -> !other.days.get(day))
                .mapToObj(day -> new TimeRange(day * TimeRange.DAY, (day + 1) * TimeRange.DAY - 1))
                .toList();
    }
}
