package io.tickyard.query;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.market.Ranges;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.SortedFiles;
import io.tickyard.storage.tables.SparkTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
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
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Recognises a query that asks only for what the ordered read gives: columns of one table, for some symbols and times,
 * by symbol and time. Spark would sort rows that are stored in that very order. Anything else is left to Spark.
 */
final class OrderedQuery {

    private final List<Attribute> stored;
    private final List<String> keys;
    private final String zone;
    private @Nullable Set<String> symbols;
    private Bounds times = Bounds.ALL;

    private OrderedQuery(SparkTable table, List<Attribute> stored, String zone) {
        this.zone = zone;

        this.stored = stored;
        this.keys = SortedFiles.keys(SparkTables.schema(table));
    }

    static Optional<SeriesRead> of(LogicalPlan analyzed, SparkEngine spark) throws IOException {
        List<LogicalPlan> steps = new ArrayList<>();
        LogicalPlan step = analyzed;
        while (step instanceof Sort
                || step instanceof Filter
                || step instanceof SubqueryAlias
                || (step instanceof Project project
                        && list(project.projectList()).stream().allMatch(Attribute.class::isInstance))) {
            steps.add(step);
            step = step.children().head();
        }
        if (!(step instanceof DataSourceV2Relation relation
                && relation.table() instanceof SparkTable table
                && table.table() instanceof BaseTable)) {
            return Optional.empty();
        }
        OrderedQuery query = new OrderedQuery(
                table,
                list(step.output()).stream().limit(table.schema().size()).toList(),
                spark.session().conf().get("spark.sql.session.timeZone"));
        List<Sort> sorts = steps.stream()
                .filter(Sort.class::isInstance)
                .map(Sort.class::cast)
                .toList();
        List<String> columns = list(analyzed.output()).stream()
                .flatMap(column -> query.name(column).stream())
                .distinct()
                .toList();
        boolean fits = columns.size() == analyzed.output().size()
                && steps.stream().allMatch(some -> !(some instanceof Filter filter) || query.narrow(filter.condition()))
                && sorts.size() == 1
                && query.follows(sorts.get(0));
        return fits ? Optional.of(new SeriesRead(spark, table, query.selection(), columns)) : Optional.empty();
    }

    private Selection selection() {
        return (symbols == null ? Selection.ALL : Selection.of(Maps.asMap(symbols, symbol -> Ranges.ALL)))
                .within(times);
    }

    /** The table's name for a value that is simply one of its columns. */
    private Optional<String> name(Object value) {
        return stored.stream()
                .filter(column ->
                        value instanceof Attribute used && used.exprId().equals(column.exprId()))
                .map(Attribute::name)
                .findFirst();
    }

    private boolean isKey(Expression value, String key) {
        return keys.contains(key) && name(value).equals(Optional.of(key));
    }

    private boolean follows(Sort sort) {
        List<SortOrder> order = list(sort.order());
        boolean oneSymbol = symbols != null && symbols.size() <= 1;
        List<String> left = keys.subList(oneSymbol && !isKey(order.get(0).child(), "symbol") ? 1 : 0, keys.size());
        return sort.global()
                && order.size() <= left.size()
                && IntStream.range(0, order.size())
                        .allMatch(i -> isKey(order.get(i).child(), left.get(i))
                                && order.get(i).direction().equals(Ascending$.MODULE$)
                                && order.get(i).nullOrdering().equals(NullsFirst$.MODULE$));
    }

    /** Takes a condition into the selection, or returns false. */
    private boolean narrow(Expression condition) {
        if (condition instanceof And both) {
            return narrow(both.left()) && narrow(both.right());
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

    private static <T> List<T> list(scala.collection.Seq<T> items) {
        return CollectionConverters.asJava(items);
    }
}
