package io.tickyard.results;

import java.util.Map;
import java.util.stream.Stream;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.ArrowUtils;

/** The types that a result's columns can have, in Arrow and in Parquet. {@link Storable} maps all others onto them. */
enum ValueType {
    TEXT,
    BINARY,
    BOOLEAN,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    DECIMAL,
    DATE,
    TIMESTAMP,
    LOCAL_TIMESTAMP;

    static final int DECIMAL_BYTES = 16;

    private static final String FIELD_ID = "PARQUET:field_id";

    static ValueType of(Field field) {
        if (field.getType() instanceof ArrowType.Decimal) {
            return DECIMAL;
        }
        for (ValueType type : values()) {
            if (type.arrow(0, 0).equals(field.getType())) {
                return type;
            }
        }
        throw new IllegalArgumentException("A result cannot hold the column " + field);
    }

    static Schema toArrow(StructType columns) {
        return ArrowUtils.toArrowSchema(columns.asNullable(), "UTC", true, false);
    }

    static Field toArrow(Type column) {
        if (column.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal) {
            return Field.nullable(column.getName(), DECIMAL.arrow(decimal.getPrecision(), decimal.getScale()));
        }
        return Stream.of(values())
                .filter(type -> type != DECIMAL)
                .map(type -> Field.nullable(column.getName(), type.arrow(0, 0)))
                .filter(field -> toParquet(field).equals(column))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("A result cannot hold the column " + column));
    }

    static Type toParquet(Field field) {
        Types.PrimitiveBuilder<? extends Type> type = switch (of(field)) {
            case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
            case BINARY -> Types.optional(PrimitiveTypeName.BINARY);
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case INT -> Types.optional(PrimitiveTypeName.INT32);
            case LONG -> Types.optional(PrimitiveTypeName.INT64);
            case FLOAT -> Types.optional(PrimitiveTypeName.FLOAT);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case DECIMAL -> decimal((ArrowType.Decimal) field.getType());
            case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
            case TIMESTAMP -> timestamp(true);
            case LOCAL_TIMESTAMP -> timestamp(false);
        };
        String id = field.getMetadata().get(FIELD_ID);
        Type column = type.named(field.getName());
        return id == null ? column : column.withId(Integer.parseInt(id));
    }

    /** The same column with a Parquet field id, by which Iceberg finds it. */
    static Field withId(Field field, int id) {
        return new Field(
                field.getName(),
                new FieldType(field.isNullable(), field.getType(), null, Map.of(FIELD_ID, String.valueOf(id))),
                null);
    }

    private static Types.PrimitiveBuilder<? extends Type> decimal(ArrowType.Decimal type) {
        return Types.optional(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY)
                .length(DECIMAL_BYTES)
                .as(LogicalTypeAnnotation.decimalType(type.getScale(), type.getPrecision()));
    }

    private static Types.PrimitiveBuilder<? extends Type> timestamp(boolean inUtc) {
        return Types.optional(PrimitiveTypeName.INT64)
                .as(LogicalTypeAnnotation.timestampType(inUtc, LogicalTypeAnnotation.TimeUnit.MICROS));
    }

    private ArrowType arrow(int precision, int scale) {
        return switch (this) {
            case TEXT -> ArrowType.Utf8.INSTANCE;
            case BINARY -> ArrowType.Binary.INSTANCE;
            case BOOLEAN -> ArrowType.Bool.INSTANCE;
            case INT -> new ArrowType.Int(Integer.SIZE, true);
            case LONG -> new ArrowType.Int(Long.SIZE, true);
            case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
            case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case DECIMAL -> new ArrowType.Decimal(precision, scale, Byte.SIZE * DECIMAL_BYTES);
            case DATE -> new ArrowType.Date(DateUnit.DAY);
            case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
            case LOCAL_TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
        };
    }
}
