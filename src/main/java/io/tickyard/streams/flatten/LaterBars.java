package io.tickyard.streams.flatten;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;

import io.tickyard.engine.DataFrames;
import io.tickyard.storage.columns.Batch;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * A table takes one bar a minute. One that comes again with more trades is a later version, and so an updated bar: a
 * sync had stored the minute while it was forming, or a gap fill has brought an update that the socket missed.
 */
final class LaterBars {
    private static final String[] KEY = {"symbol", "time"};

    private LaterBars() {}

    /**
     * As rows of updated bars. They were not received as such, and so have no time of receipt.
     *
     * @param held the versions that the tables have of those minutes
     */
    static List<Batch> among(Dataset<Row> sent, List<Dataset<Row>> held) {
        Dataset<Row> most = held.stream()
                .map(bars -> bars.select("symbol", "time", "trade_count"))
                .reduce(Dataset::union)
                .orElseThrow()
                .groupBy("symbol", "time")
                .agg(max("trade_count").as("most"));
        return DataFrames.batches(sent.join(most, KEY)
                        .where(col("trade_count").gt(col("most")))
                        .drop("most")
                        .distinct()
                        .withColumn(EventKind.RECEIVED.name(), lit(null).cast(DataTypes.TimestampType)))
                .collect();
    }
}
