package io.tickyard.candles;

import com.google.common.collect.AbstractIterator;
import io.tickyard.engine.PartitionReports;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.Resampling;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.UnfitRows;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The Spark tasks from trades or bars to candles. Each task folds some symbols from start to end, so nothing is
 * shuffled. An input that is not stored in that order is first sorted into runs.
 */
final class Candles {
    private final JavaRDD<Batch> rows;
    private final CandleShape shape;
    private final TradeCounts counts;
    private final PartitionReports<TaskResult> yields;

    /** Whether faults would have to be left out, which takes a look at all of the input. */
    private final boolean mustBeFaultless;

    /** What one task gave. */
    static final class TaskResult implements Serializable {
        private static final long serialVersionUID = 1;

        private final TradeCounts counts = new TradeCounts();
        private final LinkedHashMap<String, SymbolCandles> runs = new LinkedHashMap<>();
        private boolean unfit;

        private void see(Batch candles) {
            BatchColumn symbols = candles.column(0);
            BatchColumn times = candles.column(1);
            for (int from = 0, to; from < candles.rows(); from = to) {
                to = symbols.endOfRun(from, candles.rows());
                runs.merge(
                        symbols.text(from),
                        new SymbolCandles(to - from, times.number(from), times.number(to - 1)),
                        SymbolCandles::then);
            }
        }
    }

    /** One symbol's candles, with the starts of the first and the last in microseconds. */
    record SymbolCandles(long candles, long first, long last) implements Serializable {
        SymbolCandles then(SymbolCandles later) {
            return new SymbolCandles(candles + later.candles, first, later.last);
        }
    }

    /** What is known once the candles have been computed. */
    record Totals(TradeCounts counts, Map<String, SymbolCandles> runs) {}

    /** Opens a task's rows, sifted and in order. */
    private interface TaskInput extends Serializable {
        Batches open(TradeCounts counts) throws IOException;
    }

    private Candles(
            SparkEngine spark,
            List<TaskInput> inputs,
            CandlePlan plan,
            CandleShape shape,
            TradeCounts counts,
            boolean mustBeFaultless) {
        PartitionReports<TaskResult> reports = new PartitionReports<>(spark);
        boolean backwards = counts.direction().isNewestFirst();
        this.rows = spark.spread(inputs)
                .mapPartitionsWithIndex(
                        (partition, input) -> SparkEngine.inTask(
                                input,
                                one -> fold(one, plan, shape, backwards, gave -> reports.report(partition, gave))),
                        false);
        this.shape = shape;
        this.counts = counts;
        this.yields = reports;
        this.mustBeFaultless = mustBeFaultless;
    }

    /** Of parts that {@link RowSource#inOrder} gave. {@link #totals} shows whether they were what they seemed. */
    static Candles ofOrdered(SparkEngine spark, List<Batches.Source> parts, InputColumns columns, CandlePlan plan)
            throws IOException {
        List<ColumnSpec> sifted = columns.sifted(plan, false);
        List<TaskInput> inputs = parts.stream()
                .<TaskInput>map(part -> counts -> part.open()
                        .map(new TradeFilter(plan, sifted, counts))
                        .map(new ZeroPrices(plan, Set.of(), counts)))
                .toList();
        TradeCounts none = new TradeCounts();
        return new Candles(
                spark,
                inputs,
                plan,
                shape(columns, plan, none),
                none,
                plan.recipe().leavesOutFaults());
    }

    /** Reads all of the input, and leaves it sorted in a folder. */
    static Candles ofAny(SparkEngine spark, InputRows reading, InputColumns columns, CandlePlan plan, Folder folder)
            throws IOException, InterruptedException {
        List<ColumnSpec> specs = columns.sifted(plan, true);
        PartitionReports<TradeCounts> reports = new PartitionReports<>(spark);
        JavaRDD<Batch> sifted = reading.batches()
                .coalesce(spark.cores())
                .mapPartitionsWithIndex(
                        (partition, read) -> {
                            TradeCounts own = new TradeCounts();
                            TradeFilter filter = new TradeFilter(plan, specs, own);
                            return new AbstractIterator<Batch>() {
                                @Override
                                protected @Nullable Batch computeNext() {
                                    if (read.hasNext()) {
                                        return filter.apply(read.next());
                                    }
                                    reports.report(partition, own);
                                    return endOfData();
                                }
                            };
                        },
                        false);
        List<Batches.Source> parts = SeriesTasks.sort(spark, sifted, specs, folder);
        TradeCounts counts = new TradeCounts();
        reports.of(sifted).forEach(counts::add);
        Set<String> farFromZero = plan.recipe().leavesOutFaults() && counts.zeroPrices() > 0
                ? ZeroPrices.farFromZero(parts, plan)
                : Set.of();
        List<TaskInput> inputs = parts.stream()
                .<TaskInput>map(part -> own -> part.open().map(new ZeroPrices(plan, farFromZero, own)))
                .toList();
        return new Candles(spark, inputs, plan, shape(columns, plan, counts), counts, false);
    }

    private static CandleShape shape(InputColumns columns, CandlePlan plan, TradeCounts counts) {
        CandleShape.Volume volume = counts.hasWholeVolumes() && !columns.hasFractionalSizes()
                ? CandleShape.Volume.WHOLE
                : CandleShape.Volume.FRACTIONAL;
        return new CandleShape(
                columns.hasSizes() ? volume : CandleShape.Volume.UNKNOWN,
                plan.recipe().decimals(),
                plan.recipe().every() != null);
    }

    private static Batches fold(
            TaskInput input, CandlePlan plan, CandleShape shape, boolean backwards, Consumer<TaskResult> report)
            throws IOException {
        TaskResult gave = new TaskResult();
        Resampling bars = plan.bars()
                ? new Resampling(
                        plan.session(), Objects.requireNonNull(plan.recipe().width()), shape.columns())
                : null;
        Batches candles;
        try {
            Batches rows = input.open(gave.counts);
            candles = bars != null
                    ? bars.over(rows).map(shape::round)
                    : new TradeFold(plan, shape, backwards, gave.counts).over(rows);
        } catch (UnfitRows e) {
            gave.unfit = true;
            candles = Batches.of(Collections.emptyIterator());
        }
        Batches opened = candles;
        return new Batches() {
            @Override
            public @Nullable Batch next() throws IOException {
                try {
                    Batch batch = opened.next();
                    if (batch != null) {
                        gave.see(batch);
                        return batch;
                    }
                } catch (UnfitRows e) {
                    gave.unfit = true;
                }
                gave.counts.drop(TradeCounts.Drop.SESSION, bars == null ? 0 : bars.outside());
                report.accept(gave);
                return null;
            }

            @Override
            public void close() throws IOException {
                opened.close();
            }
        };
    }

    /** By symbol and time. */
    JavaRDD<Batch> rows() {
        return rows;
    }

    CandleShape shape() {
        return shape;
    }

    /** Computes the candles, unless that has been done. Fails with {@link UnfitRows} if they are not to be used. */
    Totals totals() {
        TradeCounts all = new TradeCounts();
        all.add(counts);
        Map<String, SymbolCandles> runs = new LinkedHashMap<>();
        boolean unfit = false;
        for (TaskResult part : yields.of(rows)) {
            all.add(part.counts);
            runs.putAll(part.runs);
            unfit |= part.unfit;
        }
        unfit |= mustBeFaultless && all.zeroPrices() + all.dropped(TradeCounts.Drop.REPEAT) > 0;
        if (unfit || (shape.volume() == CandleShape.Volume.WHOLE && !all.hasWholeVolumes())) {
            throw new UnfitRows();
        }
        return new Totals(all, runs);
    }
}
