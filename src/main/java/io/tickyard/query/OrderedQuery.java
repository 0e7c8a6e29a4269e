package io.tickyard.query;

import static io.tickyard.query.RowFilter.list;

import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.storage.series.SeriesRead;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * Recognises a query that asks only for what the ordered read gives: columns of one table, for some symbols and times,
 * by symbol and time. Spark would sort rows that are stored in that very order. Anything else is left to Spark.
 */
final class OrderedQuery {
    private OrderedQuery() {}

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
        RowFilter query = new RowFilter(table, relation, spark);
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
                && follows(query, sorts.get(0));
        return fits
                ? Optional.of(new SeriesRead(SparkTables.pinned(spark, table), query.selection(), columns))
                : Optional.empty();
    }

    private static boolean follows(RowFilter query, Sort sort) {
        List<SortOrder> order = list(sort.order());
        boolean oneSymbol = query.selection()
                .symbols()
                .filter(symbols -> symbols.size() <= 1)
                .isPresent();
        List<String> left = query.keys()
                .subList(
                        oneSymbol && !query.isKey(order.get(0).child(), "symbol") ? 1 : 0,
                        query.keys().size());
        return sort.global()
                && order.size() <= left.size()
                && IntStream.range(0, order.size())
                        .allMatch(i -> query.isKey(order.get(i).child(), left.get(i))
                                && order.get(i).direction().equals(Ascending$.MODULE$)
                                && order.get(i).nullOrdering().equals(NullsFirst$.MODULE$));
    }
}
