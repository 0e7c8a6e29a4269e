package io.tickyard.extract;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.tickyard.market.BarFlaws;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TradingDays;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.Load;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import scala.Tuple2;

/** Finds the days on which a refetch has brought fewer good rows than the table has. A repeated row counts once. */
@Component
final class Recounter {
    private static final List<String> PRICES = List.of("open", "high", "low", "close");

    private final Tables tables;
    private final SparkEngine spark;

    Recounter(Tables tables, SparkEngine spark) {
        this.tables = tables;
        this.spark = spark;
    }

    /**
     * Counts on Spark, so the service holds only the days that differ.
     *
     * @param compared by symbol, the ranges to count in
     * @param suspect by symbol, the times of rows that are no loss
     */
    Load.Recount of(
            TableName name, Query query, StagedRows fetched, Map<String, Ranges> compared, Map<String, Ranges> suspect)
            throws IOException, InterruptedException {
        if (query.dataset().shape() != Shape.SERIES || !tables.exists(name)) {
            return Load.Recount.NONE;
        }
        boolean bars = query.dataset().kind() == RecordKind.BARS;
        List<ColumnSpec> columns = ColumnSpec.of(query.columns());
        Map<String, Ranges> counted = new HashMap<>(compared);
        counted.replaceAll((symbol, ranges) -> ranges.minus(suspect.getOrDefault(symbol, Ranges.NONE)));
        Counter counter = new Counter(Selection.of(counted), TradingDays.of(query), bars);
        Map<String, Ranges> fewer = new HashMap<>();
        try (OpenSnapshot table = tables.open(name)) {
            JavaRDD<Tuple2<String, Long>> days = new SeriesRead(
                            spark, table.pinned(), counter.wanted, ColumnSpec.names(columns))
                    .inTasks(spark.cores())
                    .mapPartitionsToPair(rows -> counter.count(rows, 1))
                    .union(fetched.batches(spark, columns).mapPartitionsToPair(rows -> counter.count(rows, -1)))
                    .reduceByKey(Long::sum, spark.cores())
                    .filter(day -> day._2() > 0)
                    .keys();
            spark.mapPartitions(days, Lists::newArrayList)
                    .forEach(part -> part.forEach(day -> fewer.merge(
                            day._1(),
                            Ranges.of(counter.days.day(day._2()).range())
                                    .within(compared.getOrDefault(day._1(), Ranges.NONE)),
                            Ranges::plus)));
        }
        return new Load.Recount(compared, fewer);
    }

    private record Counter(Selection wanted, TradingDays days, boolean bars) implements Serializable {
        /** Pairs of a symbol and a day's number, each with some of its rows times the sign. */
        Iterator<Tuple2<Tuple2<String, Long>, Long>> count(Iterator<Batch> batches, long sign) {
            AtomicLong lastTime = new AtomicLong();
            Set<List<@Nullable Object>> ofThatTime = new HashSet<>();
            return Iterators.concat(Iterators.transform(batches, batch -> {
                Batch rows = batch.select(wanted.in(batch));
                KeyColumns keys = new KeyColumns(rows);
                List<BatchColumn> prices =
                        bars ? PRICES.stream().map(rows::column).toList() : List.of();
                Map<Tuple2<String, Long>, Long> counts = new HashMap<>();
                for (int row = 0; row < rows.rows(); row++) {
                    long time = keys.instant(row);
                    String symbol = String.valueOf(keys.symbol(row));
                    if (lastTime.getAndSet(time) != time) {
                        ofThatTime.clear();
                    }
                    if (isGood(prices, row, time) && ofThatTime.add(bars ? Arrays.asList(symbol) : values(rows, row))) {
                        counts.merge(new Tuple2<>(symbol, days.at(time).number()), sign, Long::sum);
                    }
                }
                return counts.entrySet().stream()
                        .map(day -> new Tuple2<>(day.getKey(), day.getValue()))
                        .iterator();
            }));
        }

        /** Ticks can share an instant, so only equal ones are repeats. */
        private static List<@Nullable Object> values(Batch rows, int row) {
            List<@Nullable Object> values = new ArrayList<>(rows.width());
            for (int i = 0; i < rows.width(); i++) {
                values.add(rows.column(i).value(row));
            }
            return values;
        }

        private boolean isGood(List<BatchColumn> prices, int row, long time) {
            return TradingDays.isDated(time)
                    && (prices.isEmpty()
                            || BarFlaws.of(
                                            prices.get(0).orNaN(row),
                                            prices.get(1).orNaN(row),
                                            prices.get(2).orNaN(row),
                                            prices.get(3).orNaN(row))
                                    == null);
        }
    }
}
