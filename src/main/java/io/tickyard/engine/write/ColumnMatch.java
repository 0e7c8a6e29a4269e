package io.tickyard.engine.write;

import com.google.common.collect.Maps;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.tables.TableColumns;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.iceberg.Schema;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.TypeUtil;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Matches a DataFrame's columns to a table's: by name, and never at the cost of a value. */
final class ColumnMatch {
    private ColumnMatch() {}

    /** The schema of a new table for these columns. Any of them may hold nulls. */
    static Schema schema(StructType columns) {
        Set<String> names = new HashSet<>();
        for (StructField column : columns.fields()) {
            if (!names.add(fold(column.name()))) {
                throw TickyardException.invalid("column", column.name(), "two columns have this name; rename one");
            }
            if (!isStorable(column)) {
                throw TickyardException.invalid(
                        "column",
                        column.name(),
                        "a table cannot hold its type, " + column.dataType().simpleString() + "; cast it");
            }
        }
        return SparkSchemaUtil.convert(columns.asNullable());
    }

    private static boolean isStorable(StructField column) {
        try {
            Schema.checkCompatibility(
                    SparkSchemaUtil.convert(new StructType().add(column).asNullable()), NewTable.FORMAT_VERSION);
            return true;
        } catch (UnsupportedOperationException
                | IllegalStateException
                | IllegalArgumentException
                | ValidationException e) {
            return false;
        }
    }

    /** How the columns differ from the table's, in words; none if they fit. */
    static List<String> differences(Schema table, StructType columns) {
        Map<String, Types.NestedField> given = new LinkedHashMap<>();
        schema(columns).columns().forEach(column -> given.put(fold(column.name()), column));
        List<String> differences = new ArrayList<>();
        for (Types.NestedField held : table.columns()) {
            Types.NestedField column = given.remove(fold(held.name()));
            if (column == null) {
                differences.add("the rows lack its column " + held.name());
            } else if (!fits(column.type(), held.type())) {
                differences.add("its column " + held.name() + " is " + TableColumns.sqlName(held.type())
                        + ", and the rows' is " + TableColumns.sqlName(column.type()));
            }
        }
        given.values().forEach(column -> differences.add("it has no column " + column.name()));
        return differences;
    }

    private static boolean fits(Type given, Type held) {
        return (held.isPrimitiveType() && given.isPrimitiveType())
                ? TypeUtil.isPromotionAllowed(given, held.asPrimitiveType())
                : TableColumns.sqlName(given).equals(TableColumns.sqlName(held));
    }

    /** Rows that fit the table, with its columns, in its order and of its types. */
    static Dataset<Row> conform(Dataset<Row> rows, Schema table) {
        if (rows.schema().equals(SparkSchemaUtil.convert(table))) {
            return rows;
        }
        Iterator<ColumnSpec> sources =
                sources(SparkSchemas.columns(rows.schema()), table).iterator();
        return rows.select(table.columns().stream()
                .map(held -> DataFrames.named(sources.next().name())
                        .cast(SparkSchemaUtil.convert(held.type()))
                        .as(held.name()))
                .toArray(Column[]::new));
    }

    /** The columns of rows that fit the table, in the table's order. */
    static List<ColumnSpec> sources(List<ColumnSpec> rows, Schema table) {
        Map<String, ColumnSpec> given = Maps.uniqueIndex(rows, column -> fold(column.name()));
        return table.columns().stream()
                .map(held -> Objects.requireNonNull(given.get(fold(held.name()))))
                .toList();
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
