package io.tickyard.extract.recount;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.extract.screen.BarPrices;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Works out what brings kept adjusted bars to the price basis of the fetched ones. */
final class Rebasing {
    /** Enough days that Alpaca's rounding evens out. */
    private static final int DAYS_POOLED = 20;

    private static final long REACH = 45 * TimeRange.DAY;
    private static final double CENT = 0.01;

    /** A smaller change of basis cannot be told from a day's move. */
    private static final double VISIBLE_STEP = 0.1;

    private static final List<String> COLUMNS = List.of("symbol", "time", "open", "high", "low", "close", "volume");

    /** Prices are divided by the one, and volumes multiplied by the other. */
    record Ratio(double price, double volume) implements Serializable {
        static final Ratio SAME = new Ratio(1, 1);
    }

    /** The sum of some bars' mean prices, and that of their volumes. */
    record Sum(long bars, double prices, double volume) implements Serializable {
        static final Sum NONE = new Sum(0, 0, 0);

        Sum plus(Sum other) {
            return new Sum(bars + other.bars, prices + other.prices, volume + other.volume);
        }

        double mean() {
            return prices / bars;
        }
    }

    /** A day's stored and fetched bars, and of each side those that the other has too. */
    record DayPair(Sum stored, Sum fetched, Sum before, Sum after) implements Serializable {
        static DayPair of(Sum stored, Sum fetched) {
            boolean both = stored.bars > 0 && fetched.bars > 0;
            return new DayPair(stored, fetched, both ? stored : Sum.NONE, both ? fetched : Sum.NONE);
        }

        DayPair plus(DayPair other) {
            return new DayPair(
                    stored.plus(other.stored),
                    fetched.plus(other.fetched),
                    before.plus(other.before),
                    after.plus(other.after));
        }

        double ratio() {
            return before.prices / after.prices;
        }

        /** Whether rounding can account for the difference. */
        boolean shows(double other) {
            return Math.abs(ratio() / other - 1) <= CENT / Math.min(before.mean(), after.mean());
        }
    }

    private Rebasing() {}

    /** By symbol and number, the days around these ranges. */
    static Map<String, NavigableMap<Long, DayPair>> around(
            Map<String, Ranges> kept, SparkEngine spark, OpenSnapshot table, StagedRows fetched, Query query)
            throws IOException, InterruptedException {
        TradingDays days = TradingDays.of(query);
        long reach = REACH + days.width();
        Selection near = Selection.of(Maps.transformValues(
                kept,
                ranges -> new Ranges(ranges.list().stream()
                        .map(range -> new TimeRange(range.start() - reach, range.end() + reach))
                        .toList())));
        List<ColumnSpec> columns = ColumnSpec.of(query.columns()).stream()
                .filter(column -> COLUMNS.contains(column.name()))
                .toList();
        JavaRDD<Tuple2<Tuple2<String, Long>, DayPair>> sums = SeriesTasks.read(
                        spark, new SeriesRead(table.pinned(), near, COLUMNS), spark.cores())
                .flatMapToPair(Rebasing::bars)
                .cogroup(
                        spark.read(fetched.sources(columns)).flatMapToPair(rows -> bars(rows.select(near.in(rows)))),
                        spark.cores())
                .mapToPair(bar -> new Tuple2<>(
                        new Tuple2<>(bar._1()._1(), days.at(bar._1()._2()).number()),
                        DayPair.of(
                                Iterables.getFirst(bar._2()._1(), Sum.NONE),
                                Iterables.getFirst(bar._2()._2(), Sum.NONE))))
                .reduceByKey(DayPair::plus, spark.cores())
                .map(day -> day);
        Map<String, NavigableMap<Long, DayPair>> found = new HashMap<>();
        spark.mapPartitions(sums, Lists::newArrayList)
                .forEach(part ->
                        part.forEach(day -> found.computeIfAbsent(day._1()._1(), first -> new TreeMap<>())
                                .put(day._1()._2(), day._2())));
        return found;
    }

    private static Iterator<Tuple2<Tuple2<String, Long>, Sum>> bars(Batch rows) {
        KeyColumns keys = new KeyColumns(rows);
        BarPrices prices = new BarPrices(rows);
        List<Tuple2<Tuple2<String, Long>, Sum>> bars = new ArrayList<>();
        for (int row = 0; row < rows.rows(); row++) {
            double mean = prices.mean(row);
            if (mean > 0 && prices.flaw(row) == null) {
                bars.add(new Tuple2<>(
                        new Tuple2<>(String.valueOf(keys.symbol(row)), keys.instant(row)),
                        new Sum(1, mean, rows.column("volume").orNaN(row))));
            }
        }
        return bars.iterator();
    }

    /**
     * The ratio of each kept day of one symbol. It lacks those of which nothing tells.
     *
     * @param splits what one share has become in each listed split after a day, oldest first
     */
    static Map<Long, Ratio> ratios(
            NavigableMap<Long, DayPair> days, List<Long> kept, LongFunction<List<Double>> splits) {
        NavigableMap<Long, DayPair> shared = Maps.filterValues(days, day -> day.before.bars > 0);
        Map<Long, Ratio> ratios = new HashMap<>();
        // The days of one gap have the same neighbours.
        for (List<Long> gap : kept.stream()
                .filter(day -> days.containsKey(day) && days.get(day).stored.bars > 0)
                .collect(Collectors.groupingBy(
                        day -> Optional.ofNullable(shared.floorKey(day)).map(key -> List.of(key, key.equals(day)))))
                .values()) {
            NavigableMap<Long, DayPair> earlier =
                    shared.headMap(gap.get(0), true).descendingMap();
            NavigableMap<Long, DayPair> later = shared.tailMap(gap.get(0), true);
            Optional<Ratio> before = pooled(earlier.values());
            Optional<Ratio> after =
                    pooled(later.values()).or(() -> before).or(() -> listed(days, gap.get(gap.size() - 1), splits));
            long turn = before.isEmpty() || later.isEmpty()
                    ? Long.MIN_VALUE
                    : turn(
                            days.subMap(earlier.firstKey(), true, later.firstKey(), true),
                            before.get().price / after.orElseThrow().price);
            gap.forEach(day -> (day < turn ? before : after).ifPresent(ratio -> ratios.put(day, ratio)));
        }
        return ratios;
    }

    /** That of the nearest day, made exact by the next ones that agree with it. */
    private static Optional<Ratio> pooled(Collection<DayPair> nearestFirst) {
        return nearestFirst.stream().findFirst().map(nearest -> {
            DayPair all = nearestFirst.stream()
                    .limit(DAYS_POOLED)
                    .takeWhile(day -> day.shows(nearest.ratio()))
                    .reduce(DayPair::plus)
                    .orElseThrow();
            double shares = all.after.volume / all.before.volume;
            if (nearest.before.prices == nearest.after.prices) {
                return Ratio.SAME;
            }
            // Volumes are not rounded to the cent, so they give a split's ratio best.
            return new Ratio(
                    all.shows(shares) && shares != 1 ? shares : all.ratio(),
                    shares > 0 && Double.isFinite(shares) ? shares : 1);
        });
    }

    /** Where the two sides of a gap differ, the action's first day: that on which the stored prices step most like it. */
    private static long turn(NavigableMap<Long, DayPair> days, double step) {
        NavigableMap<Long, DayPair> stored = Maps.filterValues(days, day -> day.stored.bars > 0);
        return Math.abs(Math.log(step)) < VISIBLE_STEP
                ? Long.MIN_VALUE
                : Collections.min(
                        stored.tailMap(stored.firstKey(), false).keySet(),
                        Comparator.comparingDouble(day -> distance(
                                stored.lowerEntry(day).getValue().stored.mean() / step,
                                Objects.requireNonNull(stored.get(day)).stored.mean())));
    }

    /** With no bar on both sides: as many of the latest listed splits as bring the last kept day closest to the next one. */
    private static Optional<Ratio> listed(
            NavigableMap<Long, DayPair> days, long last, LongFunction<List<Double>> splits) {
        List<Double> products = new ArrayList<>(List.of(1.0));
        Lists.reverse(splits.apply(last)).forEach(shares -> products.add(shares * Iterables.getLast(products)));
        double price = Objects.requireNonNull(days.get(last)).stored.mean();
        return days.tailMap(last, false).values().stream()
                .filter(day -> day.fetched.bars > 0)
                .findFirst()
                .map(next -> Collections.min(
                        products, Comparator.comparingDouble(shares -> distance(price / shares, next.fetched.mean()))))
                .map(shares -> new Ratio(shares, shares));
    }

    private static double distance(double price, double other) {
        return Math.abs(Math.log(price / other));
    }
}
