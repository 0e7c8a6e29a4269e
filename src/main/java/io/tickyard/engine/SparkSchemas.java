package io.tickyard.engine;

import io.tickyard.connector.SparkColumns;
import io.tickyard.storage.columns.ColumnSpec;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Moves between the service's columns and Spark's schemas. */
public final class SparkSchemas {

    private SparkSchemas() {}

    /** Any of them may hold nulls. */
    public static StructType of(List<ColumnSpec> columns) {
        return SparkColumns.schema(columns);
    }

    public static List<ColumnSpec> columns(StructType schema) {
        return Stream.of(schema.fields()).map(SparkSchemas::column).toList();
    }

    public static ColumnSpec column(StructField field) {
        if (field.dataType() instanceof DecimalType decimal) {
            return ColumnSpec.decimal(field.name(), decimal.precision(), decimal.scale());
        }
        return SparkColumns.TYPES.entrySet().stream()
                .filter(type -> type.getValue().equals(field.dataType()))
                .findFirst()
                .map(type -> new ColumnSpec(field.name(), type.getKey()))
                .orElseGet(
                        () -> ColumnSpec.object(field.name(), field.dataType().json()));
    }
}
