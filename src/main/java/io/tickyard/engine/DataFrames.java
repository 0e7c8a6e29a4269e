package io.tickyard.engine;

import static org.apache.spark.sql.functions.call_function;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.timestamp_micros;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import java.util.List;
import java.util.stream.IntStream;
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

    public static Dataset<Row> ofBatches(SparkSession spark, JavaRDD<Batch> batches, List<ColumnSpec> columns) {
        return ofBatches(spark, batches, SparkSchemas.of(columns));
    }

    /** The same under a schema that also says which columns are never null. */
    public static Dataset<Row> ofBatches(SparkSession spark, JavaRDD<Batch> batches, StructType schema) {
        return of(spark, batches.flatMap(BatchRow::over), schema);
    }

    public static Dataset<Row> of(SparkEngine spark, StagedRows rows) {
        return ofBatches(spark.session(), spark.read(rows.sources(rows.columns())), rows.columns());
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

    /** The same columns under names by {@link #number}, since names such as {@code S} and {@code s} clash in Spark. */
    public static Dataset<Row> numbered(Dataset<Row> frame) {
        return frame.toDF(
                IntStream.range(0, frame.schema().size()).mapToObj(i -> "c" + i).toArray(String[]::new));
    }

    /** A column of a {@link #numbered} frame, from 0. */
    public static Column number(int place) {
        return named("c" + place);
    }

    /** A count of nanoseconds as a timestamp, without its last three digits. */
    public static Column timestamp(Column nanoseconds) {
        return timestamp_micros(call_function("div", nanoseconds.minus(pmod(nanoseconds, lit(1000))), lit(1000)));
    }
}
