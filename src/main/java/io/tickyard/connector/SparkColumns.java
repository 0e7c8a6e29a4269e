package io.tickyard.connector;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Spark's form of columns and their types. */
public final class SparkColumns {
    /** The types that take no parameters. */
    public static final Map<ValueType, DataType> TYPES = Map.of(
            ValueType.TEXT, DataTypes.StringType,
            ValueType.BINARY, DataTypes.BinaryType,
            ValueType.BOOLEAN, DataTypes.BooleanType,
            ValueType.INT, DataTypes.IntegerType,
            ValueType.LONG, DataTypes.LongType,
            ValueType.FLOAT, DataTypes.FloatType,
            ValueType.DOUBLE, DataTypes.DoubleType,
            ValueType.DATE, DataTypes.DateType,
            ValueType.TIMESTAMP, DataTypes.TimestampType,
            ValueType.LOCAL_TIMESTAMP, DataTypes.TimestampNTZType);

    private SparkColumns() {}

    /** Any of them may hold nulls. */
    public static StructType schema(List<ColumnSpec> columns) {
        return new StructType(columns.stream()
                .map(column -> DataTypes.createStructField(column.name(), type(column), true))
                .toArray(StructField[]::new));
    }

    private static DataType type(ColumnSpec column) {
        return switch (column.type()) {
            case DECIMAL -> DataTypes.createDecimalType(column.precision(), column.scale());
            case OBJECT -> DataType.fromJson(Objects.requireNonNull(column.objectType(), column.name()));
            default -> Objects.requireNonNull(TYPES.get(column.type()), column.name());
        };
    }

    /** A page's rows in Spark's own vectors. */
    static ColumnarBatch vectors(Batch rows) {
        ColumnVector[] vectors = new ColumnVector[rows.width()];
        for (int i = 0; i < vectors.length; i++) {
            BatchColumn column = rows.column(i);
            OnHeapColumnVector vector = new OnHeapColumnVector(rows.rows(), type(rows.spec(i)));
            for (int row = 0; row < rows.rows(); row++) {
                if (column.isNull(row)) {
                    vector.putNull(row);
                    continue;
                }
                switch (column.type()) {
                    case TEXT -> vector.putByteArray(row, column.bytes(), column.offsets()[row], column.length(row));
                    case DOUBLE -> vector.putDouble(row, column.real(row));
                    case BOOLEAN -> vector.putBoolean(row, column.number(row) != 0);
                    case DATE -> vector.putInt(row, (int) column.number(row));
                    default -> vector.putLong(row, column.number(row));
                }
            }
            vectors[i] = vector;
        }
        return new ColumnarBatch(vectors, rows.rows());
    }
}
