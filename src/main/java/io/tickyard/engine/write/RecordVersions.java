package io.tickyard.engine.write;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.row_number;

import io.tickyard.engine.DataFrames;
import io.tickyard.market.Column;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeScale;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;

/** Leaves one row of each record: its latest version, with the time at which its earliest was first seen. */
public final class RecordVersions {
    private static final String STORED = "__tickyard_stored";
    private static final String RANK = "__tickyard_rank";

    private RecordVersions() {}

    /** A row without a key is like no other. */
    public static Dataset<Row> latest(Dataset<Row> rows, RecordKind kind) {
        return best(rows.withColumn(STORED, lit(false)), kind);
    }

    /** The stored rows with the fetched ones in their place. Those that were not fetched stay exactly as they are. */
    static Dataset<Row> replace(Dataset<Row> stored, Dataset<Row> fetched, RecordKind kind) {
        Dataset<Row> ids = fetched.select(Column.ID);
        Dataset<Row> both = fetched.withColumn(STORED, lit(false))
                .unionByName(stored.join(ids, Column.ID, "left_semi").withColumn(STORED, lit(true)));
        return best(both, kind).unionByName(stored.join(ids, Column.ID, "left_anti"));
    }

    private static Dataset<Row> best(Dataset<Row> rows, RecordKind kind) {
        var key = DataFrames.named(kind.key().orElseThrow());
        WindowSpec versions = Window.partitionBy(key);
        // A date, such as an expiry, does not tell which version is the later.
        WindowSpec latestFirst = kind.times() == TimeScale.DATES
                ? versions.orderBy(STORED)
                : versions.orderBy(DataFrames.named(kind.timeColumn()).desc(), DataFrames.named(STORED));
        Dataset<Row> dated = List.of(rows.columns()).contains(Column.FIRST_SEEN)
                ? rows.withColumn(Column.FIRST_SEEN, min(Column.FIRST_SEEN).over(versions))
                : rows;
        return dated.withColumn(RANK, row_number().over(latestFirst))
                .where(DataFrames.named(RANK).equalTo(1).or(key.isNull()))
                .drop(STORED, RANK);
    }
}
