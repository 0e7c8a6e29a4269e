package io.tickyard.results;

import java.util.stream.Stream;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The types that a result's columns can have, in Arrow and in Parquet. */
enum ValueType {
    TEXT,
    DOUBLE,
    LONG,
    TIMESTAMP,
    DATE;

    static ValueType of(Field field) {
        return Stream.of(values())
                .filter(type -> type.arrow().equals(field.getType()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("A result cannot hold the column " + field));
    }

    static ValueType of(Type column) {
        return Stream.of(values())
                .filter(type -> type.parquet(column.getName()).equals(column))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("A result cannot hold the column " + column));
    }

    ArrowType arrow() {
        return switch (this) {
            case TEXT -> ArrowType.Utf8.INSTANCE;
            case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case LONG -> new ArrowType.Int(Long.SIZE, true);
            case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
            case DATE -> new ArrowType.Date(DateUnit.DAY);
        };
    }

    Type parquet(String name) {
        return (switch (this) {
                    case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
                    case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
                    case LONG -> Types.optional(PrimitiveTypeName.INT64);
                    case TIMESTAMP ->
                        Types.optional(PrimitiveTypeName.INT64)
                                .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS));
                    case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
                })
                .named(name);
    }
}
