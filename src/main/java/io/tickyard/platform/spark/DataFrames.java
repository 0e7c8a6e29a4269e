package io.tickyard.platform.spark;

import io.tickyard.storage.columns.Batch;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.QuotingUtils;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.types.StructType;

/** Moves between DataFrames and the rows inside them, without converting any value. */
public final class DataFrames {
    private DataFrames() {}

    public static Dataset<Row> of(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
        return ((org.apache.spark.sql.classic.SparkSession) spark).internalCreateDataFrame(rows.rdd(), schema, false);
    }

    /** Each row is valid only until the next is asked for. */
    public static JavaRDD<InternalRow> rows(Dataset<Row> frame) {
        return frame.queryExecution().toRdd().toJavaRDD();
    }

    public static Dataset<Row> ofBatches(SparkSession spark, JavaRDD<Batch> batches, StructType schema) {
        return of(spark, batches.flatMap(BatchRow::over), schema);
    }

    public static JavaRDD<Batch> batches(Dataset<Row> frame) {
        StructType schema = frame.schema();
        return rows(frame).mapPartitions(rows -> new RowBatches(rows, schema));
    }

    /** As {@link #rows}, but a frame that only wraps an RDD gives that RDD's own objects, with no plan run to copy them. */
    public static JavaRDD<InternalRow> uncopiedRows(Dataset<Row> frame) {
        return frame.queryExecution().logical() instanceof LogicalRDD wrapped
                ? wrapped.rdd().toJavaRDD()
                : rows(frame);
    }

    /** The column of exactly this name, whatever dots or backticks it holds. */
    public static Column named(String name) {
        return new Column(QuotingUtils.quoteIdentifier(name));
    }
}
