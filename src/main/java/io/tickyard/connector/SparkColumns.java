package io.tickyard.connector;

import io.tickyard.market.Column;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Spark's form of columns and their types. */
public final class SparkColumns {
    private static final Map<ValueType, DataType> TYPES = Map.of(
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

    public static StructType schema(List<Column> columns) {
        return schemaOf(ColumnSpec.of(columns));
    }

    public static StructType schemaOf(List<ColumnSpec> columns) {
        return DataTypes.createStructType(columns.stream()
                .map(column -> DataTypes.createStructField(column.name(), type(column), true))
                .toList());
    }

    private static DataType type(ColumnSpec column) {
        return column.type() == ValueType.DECIMAL
                ? DataTypes.createDecimalType(column.precision(), column.scale())
                : Objects.requireNonNull(TYPES.get(column.type()), column.name());
    }

    public static List<ColumnSpec> specs(StructType schema) {
        return Stream.of(schema.fields()).map(SparkColumns::spec).toList();
    }

    public static ColumnSpec spec(StructField field) {
        if (field.dataType() instanceof DecimalType decimal) {
            return new ColumnSpec(
                    field.name(), ValueType.DECIMAL, decimal.precision(), decimal.scale(), ColumnSpec.NO_ID);
        }
        return new ColumnSpec(
                field.name(),
                TYPES.entrySet().stream()
                        .filter(type -> type.getValue().equals(field.dataType()))
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse(ValueType.OBJECT));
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
