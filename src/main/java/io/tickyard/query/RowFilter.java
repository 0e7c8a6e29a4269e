package io.tickyard.query;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.market.Ranges;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.files.SortedFiles;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Between;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/** The symbols and times of one table to which a query's conditions hold it. */
final class RowFilter {
    private final List<Attribute> stored;
    private final List<String> keys;
    private final String zone;
    private @Nullable Set<String> symbols;
    private Bounds times = Bounds.ALL;

    RowFilter(SparkTable table, DataSourceV2Relation relation, SparkEngine spark) {
        this.zone = spark.session().conf().get("spark.sql.session.timeZone");
        this.stored = list(((LogicalPlan) relation).output()).stream()
                .limit(table.schema().size())
                .toList();
        this.keys = SortedFiles.keys(SparkTables.pinned(spark, table).schema());
    }

    Selection selection() {
        return (symbols == null ? Selection.ALL : Selection.of(Maps.asMap(symbols, symbol -> Ranges.ALL)))
                .within(times);
    }

    /** The table's name for a value that is simply one of its columns. */
    Optional<String> name(Object value) {
        return stored.stream()
                .filter(column ->
                        value instanceof Attribute used && used.exprId().equals(column.exprId()))
                .map(Attribute::name)
                .findFirst();
    }

    List<String> keys() {
        return keys;
    }

    boolean isKey(Expression value, String key) {
        return keys.contains(key) && name(value).equals(Optional.of(key));
    }

    /** Takes what it can of a condition into the selection, and returns whether that is all. */
    boolean narrow(Expression condition) {
        if (condition instanceof And both) {
            boolean left = narrow(both.left());
            return narrow(both.right()) && left;
        } else if (condition instanceof Between between) {
            return narrow(new GreaterThanOrEqual(between.input(), asTime(between.lower())))
                    && narrow(new LessThanOrEqual(between.input(), asTime(between.upper())));
        } else if (condition instanceof In in) {
            return isKey(in.value(), "symbol") && narrowSymbols(list(in.list()));
        } else if (condition instanceof EqualTo equal && isKey(equal.left(), "symbol")) {
            return narrowSymbols(List.of(equal.right()));
        }
        return condition instanceof BinaryComparison comparison
                && isKey(comparison.left(), "time")
                && constant(comparison.right(), DataTypes.TimestampType) instanceof Long time
                && narrowTimes(comparison, time);
    }

    /** Unlike a comparison, BETWEEN does not show the cast that Spark gives its bounds. */
    private Expression asTime(Expression bound) {
        return bound.dataType().equals(DataTypes.StringType) || bound.dataType().equals(DataTypes.DateType)
                ? new Cast(bound, DataTypes.TimestampType, Option.apply(zone))
                : bound;
    }

    private boolean narrowSymbols(List<Expression> values) {
        Set<String> listed = new HashSet<>();
        for (Expression value : values) {
            if (!(constant(value, DataTypes.StringType) instanceof UTF8String symbol && symbol.isValid())) {
                return false;
            }
            listed.add(symbol.toString());
        }
        symbols = symbols == null ? listed : Sets.intersection(symbols, listed);
        return true;
    }

    private boolean narrowTimes(BinaryComparison comparison, long time) {
        long earliest = SeriesKey.NO_TIME + 1;
        Bounds passed = time <= earliest || time == Long.MAX_VALUE
                ? null
                : switch (comparison.symbol()) {
                    case "=" -> Bounds.ALL.withTimes(time, time);
                    case ">=" -> Bounds.ALL.withTimes(time, Long.MAX_VALUE);
                    case ">" -> Bounds.ALL.withTimes(time + 1, Long.MAX_VALUE);
                    case "<=" -> Bounds.ALL.withTimes(earliest, time);
                    case "<" -> Bounds.ALL.withTimes(earliest, time - 1);
                    default -> null;
                };
        times = passed == null ? times : times.within(passed);
        return passed != null;
    }

    /** Null for what is no literal of this type. A cast that fails is left for Spark to report. */
    private static @Nullable Object constant(Expression value, DataType type) {
        boolean literal = value instanceof Literal || (value instanceof Cast cast && cast.child() instanceof Literal);
        try {
            return literal && value.dataType().equals(type) ? value.eval(null) : null;
        } catch (RuntimeException e) {
            return null;
        }
    }

    static <T> List<T> list(scala.collection.Seq<T> items) {
        return CollectionConverters.asJava(items);
    }
}
