package io.tickyard.storage.columns;

import io.tickyard.market.Column;
import java.io.Serializable;
import java.util.List;

/**
 * The name and type of a batch's column. Any column may hold nulls.
 *
 * @param precision of a decimal, as is {@code scale}
 * @param id by which a table's files know the column, whatever it is named; or {@link #NO_ID}
 */
public record ColumnSpec(String name, ValueType type, int precision, int scale, int id) implements Serializable {
    public static final int NO_ID = -1;

    public ColumnSpec(String name, ValueType type) {
        this(name, type, 0, 0, NO_ID);
    }

    public static List<ColumnSpec> of(List<Column> columns) {
        return columns.stream()
                .map(column -> new ColumnSpec(
                        column.name(),
                        switch (column.type()) {
                            case TEXT, TEXT_LIST -> ValueType.TEXT;
                            case DOUBLE -> ValueType.DOUBLE;
                            case LONG -> ValueType.LONG;
                            case BOOLEAN -> ValueType.BOOLEAN;
                            case TIMESTAMP -> ValueType.TIMESTAMP;
                            case DATE -> ValueType.DATE;
                        }))
                .toList();
    }

    public static List<String> names(List<ColumnSpec> columns) {
        return columns.stream().map(ColumnSpec::name).toList();
    }

    public ColumnSpec withId(int fieldId) {
        return new ColumnSpec(name, type, precision, scale, fieldId);
    }
}
