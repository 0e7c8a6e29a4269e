package io.tickyard.engine;

import static org.apache.spark.sql.functions.monotonically_increasing_id;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The sort in Spark, for rows that come in no order or are wanted in one of the user's. Ties stay as they came. */
public final class FrameSort {
    private static final String PLACE = "__tickyard_place";

    /** How rows are shared among the tasks that get them. */
    public enum Spread {
        ONE_TASK,
        /** Each task gets one stretch of the order, so that files do not overlap. */
        BY_RANGE,
        AS_THEY_ARE
    }

    private FrameSort() {}

    public static Column key(String column, boolean descending) {
        return descending
                ? DataFrames.named(column).desc()
                : DataFrames.named(column).asc();
    }

    public static Dataset<Row> sort(Dataset<Row> rows, List<Column> keys, Spread spread) {
        Dataset<Row> shared = spread == Spread.ONE_TASK ? rows.coalesce(1) : rows;
        if (keys.isEmpty()) {
            return shared;
        }
        Column[] order =
                Stream.concat(keys.stream(), Stream.of(DataFrames.named(PLACE))).toArray(Column[]::new);
        Dataset<Row> placed = shared.withColumn(PLACE, monotonically_increasing_id());
        return (spread == Spread.BY_RANGE ? placed.orderBy(order) : placed.sortWithinPartitions(order)).drop(PLACE);
    }
}
