package io.tickyard.extract.recount;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.extract.screen.BarPrices;
import io.tickyard.extract.screen.Periods;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import scala.Tuple2;

/**
 * Compares fetched rows with the table's, period by period. Alpaca answers with too few rows, and no error, for a day that it
 * has mislaid or a security that it no longer knows by a name, and what a sync deletes then cannot be fetched again.
 */
@Component
public final class Recounter {
    private final SparkEngine spark;

    /**
     * What to compare of one symbol.
     *
     * @param guarded where the table's rows stay if a period has no fetched ones
     * @param counted where they also stay if it has fewer
     * @param gaps where Alpaca had none before
     */
    public record ComparedRanges(Ranges guarded, Ranges counted, Ranges gaps) implements Serializable {}

    /** One side's rows of a symbol's period. An impossible bar is no good row, and neither is a repeat. */
    private static final class PeriodCount implements Serializable {
        private static final long serialVersionUID = 1;

        private long rows;
        private long good;
        private long first = Long.MAX_VALUE;
        private double open = Double.NaN;

        void add(long more, long moreGood, long time, double itsOpen) {
            rows += more;
            good += moreGood;
            open = time < first ? itsOpen : open;
            first = Math.min(first, time);
        }
    }

    Recounter(SparkEngine spark) {
        this.spark = spark;
    }

    /**
     * By symbol. It counts on Spark, so the service holds only the periods that differ.
     *
     * @param exact whether repeated ticks count once, which takes all of their columns
     */
    public Map<String, Recount> of(
            OpenSnapshot table, Query query, StagedRows fetched, Map<String, ComparedRanges> questions, boolean exact)
            throws IOException, InterruptedException {
        boolean bars = query.dataset().kind() == RecordKind.BARS;
        List<ColumnSpec> columns = ColumnSpec.of(query.columns()).stream()
                .filter(column -> bars
                        ? BarPrices.COLUMNS.contains(column.name()) || SeriesKey.COLUMNS.contains(column)
                        : exact || SeriesKey.COLUMNS.contains(column))
                .toList();
        Periods periods = new Periods(TradingDays.of(query));
        Selection guarded = Selection.of(Maps.transformValues(questions, ComparedRanges::guarded));
        SeriesRead read = new SeriesRead(table.pinned(), guarded, ColumnSpec.names(columns));
        // Of a table's files, most hold other symbols or times.
        Map<String, ComparedRanges> open =
                new HashMap<>(Maps.filterValues(questions, question -> !question.gaps.isEmpty()));
        JavaRDD<Batch> stored =
                read.bytes() == 0 ? spark.spread(List.of()) : SeriesTasks.read(spark, read, spark.cores());
        if (read.bytes() > 0) {
            spark.mapPartitions(stored, Recounter::symbols)
                    .forEach(some -> open.putAll(Maps.filterKeys(questions, some::contains)));
        }
        if (open.isEmpty()) {
            return Map.of();
        }
        Selection all = Selection.of(Maps.transformValues(open, question -> question.guarded.plus(question.gaps)));
        Counter counter = new Counter(all, periods, bars, bars || exact);
        JavaRDD<Tuple2<String, Recount>> recounts = stored.mapPartitionsToPair(counter::count)
                .cogroup(spark.read(fetched.sources(columns)).mapPartitionsToPair(counter::count), spark.cores())
                .map(symbol -> new Tuple2<>(
                        symbol._1(),
                        compare(
                                Objects.requireNonNull(open.get(symbol._1())),
                                joined(symbol._2()._1()),
                                joined(symbol._2()._2()),
                                periods)));
        Map<String, Recount> found = new HashMap<>();
        spark.mapPartitions(recounts, Lists::newArrayList)
                .forEach(part -> part.forEach(symbol -> found.put(symbol._1(), symbol._2())));
        return found;
    }

    private static Set<String> symbols(Iterator<Batch> batches) {
        Set<String> symbols = new HashSet<>();
        batches.forEachRemaining(rows -> {
            KeyColumns keys = new KeyColumns(rows);
            for (int row = 0; row < rows.rows(); row = keys.endOfSymbol(row, rows.rows())) {
                symbols.add(String.valueOf(keys.symbol(row)));
            }
        });
        return symbols;
    }

    private static SortedMap<Long, PeriodCount> joined(Iterable<Map<Long, PeriodCount>> parts) {
        SortedMap<Long, PeriodCount> all = new TreeMap<>();
        parts.forEach(part -> part.forEach((period, count) -> all.computeIfAbsent(period, first -> new PeriodCount())
                .add(count.rows, count.good, count.first, count.open)));
        return all;
    }

    private static Recount compare(
            ComparedRanges question,
            SortedMap<Long, PeriodCount> stored,
            SortedMap<Long, PeriodCount> fetched,
            Periods periods) {
        List<Long> kept = new ArrayList<>();
        long declined = 0;
        for (Map.Entry<Long, PeriodCount> period : stored.entrySet()) {
            PeriodCount before = period.getValue();
            PeriodCount now = fetched.getOrDefault(period.getKey(), new PeriodCount());
            boolean counted = Ranges.of(periods.range(period.getKey()))
                    .within(question.guarded)
                    .minus(question.counted)
                    .isEmpty();
            if (now.good < before.good && (now.good == 0 || counted)) {
                kept.add(period.getKey());
                declined += now.rows;
            }
        }
        Ranges arrived = new Ranges(fetched.keySet().stream()
                .map(periods::named)
                .filter(question.gaps::touches)
                .toList());
        PeriodCount first = stored.values().stream().findFirst().orElseGet(PeriodCount::new);
        boolean same =
                fetched.values().stream().anyMatch(count -> count.first == first.first && count.open == first.open);
        return new Recount(kept, declined, arrived, same);
    }

    private record Counter(Selection wanted, Periods periods, boolean bars, boolean distinct) implements Serializable {
        /** For each batch and symbol, its counts by period. */
        Iterator<Tuple2<String, Map<Long, PeriodCount>>> count(Iterator<Batch> batches) {
            RepeatFinder repeats = new RepeatFinder(bars);
            return Iterators.concat(Iterators.transform(batches, batch -> {
                Batch rows = batch.select(wanted.in(batch));
                KeyColumns keys = new KeyColumns(rows);
                BarPrices prices = bars ? new BarPrices(rows) : null;
                List<Tuple2<String, Map<Long, PeriodCount>>> symbols = new ArrayList<>();
                for (int from = 0, to; from < rows.rows(); from = to) {
                    to = keys.endOfSymbol(from, rows.rows());
                    symbols.add(
                            new Tuple2<>(String.valueOf(keys.symbol(from)), count(rows, prices, from, to, repeats)));
                }
                return symbols.iterator();
            }));
        }

        private Map<Long, PeriodCount> count(
                Batch rows, @Nullable BarPrices prices, int from, int to, RepeatFinder repeats) {
            KeyColumns keys = new KeyColumns(rows);
            String symbol = String.valueOf(keys.symbol(from));

            Map<Long, PeriodCount> counts = new HashMap<>();
            for (int row = from; row < to; row++) {
                long time = keys.instant(row);
                boolean possible = prices == null || prices.flaw(row) == null;
                boolean good = possible && !(distinct && repeats.isRepeat(rows, row, symbol, time));
                if (TradingDays.isDated(time)) {
                    counts.computeIfAbsent(periods.at(time), first -> new PeriodCount())
                            .add(1, good ? 1 : 0, time, prices == null ? Double.NaN : prices.open(row));
                }
            }
            return counts;
        }
    }
}
