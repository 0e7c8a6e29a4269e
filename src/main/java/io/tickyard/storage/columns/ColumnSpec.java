package io.tickyard.storage.columns;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The name and type of a batch's column. Any column may hold nulls.
 *
 * @param precision of a decimal, as is {@code scale}
 * @param objectType of an {@link ValueType#OBJECT} that Spark has computed, Spark's type as JSON; else null
 * @param id by which a table's files know the column, whatever it is named; or {@link #NO_ID}
 */
public record ColumnSpec(
        String name,
        ValueType type,
        int precision,
        int scale,
        @Nullable String objectType,
        int id) implements Serializable {
    public static final int NO_ID = -1;

    public ColumnSpec(String name, ValueType type) {
        this(name, type, 0, 0, null, NO_ID);
    }

    public static ColumnSpec decimal(String name, int precision, int scale) {
        return new ColumnSpec(name, ValueType.DECIMAL, precision, scale, null, NO_ID);
    }

    public static ColumnSpec object(String name, String sparkType) {
        return new ColumnSpec(name, ValueType.OBJECT, 0, 0, sparkType, NO_ID);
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

    /** The column of exactly this name, which must be among them. */
    public static ColumnSpec named(String name, List<ColumnSpec> columns) {
        return columns.get(names(columns).indexOf(name));
    }

    /** Whether a result's files can hold them, as they can all but objects. */
    public static boolean areFlat(List<ColumnSpec> columns) {
        return columns.stream().noneMatch(column -> column.type == ValueType.OBJECT);
    }

    /** Refuses two columns whose names differ in case at most. */
    public static void requireDistinctNames(List<ColumnSpec> columns) {
        Set<String> names = new HashSet<>();
        for (ColumnSpec column : columns) {
            if (!names.add(column.name.toLowerCase(Locale.ROOT))) {
                throw TickyardException.invalid("column", column.name, "two columns have this name; rename one");
            }
        }
    }

    public ColumnSpec withId(int fieldId) {
        return new ColumnSpec(name, type, precision, scale, objectType, fieldId);
    }
}
