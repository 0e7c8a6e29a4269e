package io.tickyard.engine;

import static org.apache.spark.sql.functions.to_json;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VariantType;

/** Gives any DataFrame the flat types that all four formats can hold. Nested values become JSON text. */
public final class FlatColumns {

    /** Spark's default would cut times to milliseconds, and leave out null fields. */
    private static final Map<String, String> WHOLE_JSON = Map.of(
            "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
            "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
            "ignoreNullFields", "false");

    private FlatColumns() {}

    public static Dataset<Row> of(Dataset<Row> rows) {
        StructField[] fields = rows.schema().fields();
        return ColumnSpec.areFlat(SparkSchemas.columns(rows.schema()))
                ? rows
                : rows.select(Stream.of(fields).map(FlatColumns::convert).toArray(Column[]::new));
    }

    private static Column convert(StructField field) {
        Column column = DataFrames.named(field.name());
        DataType type = field.dataType();
        if (SparkSchemas.column(field).type() != ValueType.OBJECT) {
            return column;
        }
        if (type instanceof ArrayType
                || type instanceof MapType
                || type instanceof StructType
                || type instanceof VariantType) {
            return to_json(column, WHOLE_JSON).as(field.name());
        }
        boolean narrow = type.equals(DataTypes.ByteType) || type.equals(DataTypes.ShortType);
        return column.cast(narrow ? DataTypes.IntegerType : DataTypes.StringType)
                .as(field.name());
    }
}
