package io.tickyard.candles;

import static org.apache.spark.sql.functions.col;

import io.tickyard.platform.spark.DataFrames;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.uploads.Tallies;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;

/** The Spark plan from trades to candles. It reads the trades once, and holds partial candles on disk until closed. */
final class Candles implements AutoCloseable {
    private final SparkEngine spark;
    private final Tallies<TradeCounts> counts;
    private final JavaRDD<InternalRow> summed;
    private final Dataset<Row> partials;

    /** Candles by symbol and time. What they came to is known once they have been written. */
    record Merged(Dataset<Row> rows, Supplier<List<Merging.Yield>> yields) {}

    /** @param trades as {@link TradeColumns#select} gives them */
    Candles(SparkEngine spark, Dataset<Row> trades, Recipe recipe, ZoneId zone) {
        Tallies<TradeCounts> tallies = new Tallies<>(spark);
        this.spark = spark;
        this.counts = tallies;
        this.summed = DataFrames.rows(trades.coalesce(spark.cores()))
                .mapPartitionsWithIndex(
                        (partition, rows) -> new Summing(rows, recipe, zone, found -> tallies.report(partition, found)),
                        false);
        // Sorting looks at its input twice, first for a sample.
        this.partials =
                DataFrames.of(spark.session(), summed, Summing.PARTIAL_CANDLE).persist(StorageLevel.DISK_ONLY());
    }

    /** Reads all trades. */
    TradeCounts sum() {
        partials.count();
        TradeCounts all = new TradeCounts();
        counts.of(summed).forEach(all::add);
        return all;
    }

    Merged merge(Merging.Shape shape) {
        Tallies<Merging.Yield> yields = new Tallies<>(spark);
        JavaRDD<InternalRow> candles = DataFrames.rows(partials.repartitionByRange(col("symbol"), col("start"))
                        .sortWithinPartitions("symbol", "start", "part"))
                .mapPartitionsWithIndex(
                        (partition, rows) -> new Merging(rows, shape, gave -> yields.report(partition, gave)), false);
        return new Merged(DataFrames.of(spark.session(), candles, shape.columns()), () -> yields.of(candles));
    }

    @Override
    public void close() {
        partials.unpersist();
    }
}
