package io.tickyard.storage.formats;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** How this service stores each type in Parquet. */
final class ParquetTypes {
    private ParquetTypes() {}

    static PrimitiveType of(ColumnSpec column) {
        Types.PrimitiveBuilder<PrimitiveType> type = switch (column.type()) {
            case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
            case BINARY -> Types.optional(PrimitiveTypeName.BINARY);
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case INT -> Types.optional(PrimitiveTypeName.INT32);
            case LONG -> Types.optional(PrimitiveTypeName.INT64);
            case FLOAT -> Types.optional(PrimitiveTypeName.FLOAT);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case DECIMAL ->
                Types.optional(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY)
                        .length(ValueType.DECIMAL_BYTES)
                        .as(LogicalTypeAnnotation.decimalType(column.scale(), column.precision()));
            case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
            case TIMESTAMP, LOCAL_TIMESTAMP ->
                Types.optional(PrimitiveTypeName.INT64)
                        .as(LogicalTypeAnnotation.timestampType(
                                column.type() == ValueType.TIMESTAMP, LogicalTypeAnnotation.TimeUnit.MICROS));
            case OBJECT -> throw new IllegalArgumentException("A result cannot hold the column " + column.name());
        };
        return (column.id() == ColumnSpec.NO_ID ? type : type.id(column.id())).named(column.name());
    }

    /** The column that {@link #of} stores so. */
    static ColumnSpec spec(Type stored) {
        if (stored.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal) {
            return ColumnSpec.decimal(stored.getName(), decimal.getPrecision(), decimal.getScale());
        }
        return Stream.of(ValueType.values())
                .filter(type -> type != ValueType.DECIMAL && type != ValueType.OBJECT)
                .map(type -> new ColumnSpec(stored.getName(), type))
                .filter(column -> areAlike(of(column), stored))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("A result cannot hold the column " + stored));
    }

    /** Whether they differ in their ids at most. */
    static boolean areAlike(Type one, Type other) {
        return one.withId(0).equals(other.withId(0));
    }

    /** Whether a batch holds the stored values as they are, or widened as Iceberg allows. */
    static boolean isReadable(Type stored, ColumnSpec column) {
        PrimitiveType own = of(column);
        if (!stored.isPrimitive() || stored.isRepetition(Type.Repetition.REPEATED)) {
            return false;
        }
        PrimitiveType found = stored.asPrimitiveType();
        boolean widened = (found.getPrimitiveTypeName() == PrimitiveTypeName.INT32 && column.type() == ValueType.LONG)
                || (found.getPrimitiveTypeName() == PrimitiveTypeName.FLOAT && column.type() == ValueType.DOUBLE);
        return (widened || found.getPrimitiveTypeName() == own.getPrimitiveTypeName())
                && (column.type() != ValueType.DECIMAL || found.getTypeLength() == own.getTypeLength())
                && (!column.type().isTime()
                        || Objects.equals(found.getLogicalTypeAnnotation(), own.getLogicalTypeAnnotation()));
    }
}
