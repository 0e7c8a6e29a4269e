package io.tickyard.storage.tables;

import static java.util.stream.Collectors.joining;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.util.List;
import java.util.UUID;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/** A table's columns, as batches hold them and as SQL spells their types. */
public final class TableColumns {
    private TableColumns() {}

    /** Each has its id. */
    public static List<ColumnSpec> specs(Schema table) {
        return table.columns().stream()
                .map(column -> (column.type() instanceof Types.DecimalType decimal
                                ? ColumnSpec.decimal(column.name(), decimal.precision(), decimal.scale())
                                : new ColumnSpec(column.name(), valueType(column.type())))
                        .withId(column.fieldId()))
                .toList();
    }

    private static ValueType valueType(Type type) {
        return switch (type.typeId()) {
            case STRING, UUID -> ValueType.TEXT;
            case BINARY, FIXED -> ValueType.BINARY;
            case BOOLEAN -> ValueType.BOOLEAN;
            case INTEGER -> ValueType.INT;
            case LONG -> ValueType.LONG;
            case FLOAT -> ValueType.FLOAT;
            case DOUBLE -> ValueType.DOUBLE;
            case DATE -> ValueType.DATE;
            case TIMESTAMP ->
                type.equals(Types.TimestampType.withZone()) ? ValueType.TIMESTAMP : ValueType.LOCAL_TIMESTAMP;
            default -> ValueType.OBJECT;
        };
    }

    /** The type as Spark SQL spells it. */
    public static String sqlName(Type type) {
        return switch (type.typeId()) {
            case STRUCT ->
                type.asStructType().fields().stream()
                        .map(field -> field.name() + ":" + sqlName(field.type()))
                        .collect(joining(",", "struct<", ">"));
            case LIST -> "array<" + sqlName(type.asListType().elementType()) + ">";
            case MAP ->
                "map<" + sqlName(type.asMapType().keyType()) + ","
                        + sqlName(type.asMapType().valueType()) + ">";
            case TIMESTAMP -> valueType(type) == ValueType.TIMESTAMP ? "timestamp" : "timestamp_ntz";
            case LONG -> "bigint";
            case UUID -> "string";
            case FIXED -> "binary";
            case UNKNOWN -> "void";
            default -> type.toString().replace(" ", "");
        };
    }
}
