package io.tickyard.connector;

import io.tickyard.alpaca.ArrowColumns;
import io.tickyard.market.Column;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.ArrowUtils;
import org.apache.spark.sql.vectorized.ArrowColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** The Spark form of a dataset's columns, and of rows held in Arrow. */
public final class SparkColumns {
    private SparkColumns() {}

    public static StructType schema(List<Column> columns) {
        return ArrowUtils.fromArrowSchema(ArrowColumns.schema(columns));
    }

    /** A view, not a copy: it is valid only while {@code rows} is unchanged and open. */
    public static ColumnarBatch batch(VectorSchemaRoot rows) {
        return new ColumnarBatch(
                rows.getFieldVectors().stream().map(ArrowColumnVector::new).toArray(ColumnVector[]::new),
                rows.getRowCount());
    }
}
