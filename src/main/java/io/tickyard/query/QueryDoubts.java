package io.tickyard.query;

import static io.tickyard.query.RowFilter.list;

import io.tickyard.engine.SparkEngine;
import io.tickyard.jobs.DoubtWarnings;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.springframework.stereotype.Component;

/** Finds the doubts of the rows that a query reads. A condition that it does not understand leaves none out. */
@Component
final class QueryDoubts {
    private final Tables tables;
    private final SparkEngine spark;

    QueryDoubts(Tables tables, SparkEngine spark) {
        this.tables = tables;
        this.spark = spark;
    }

    List<Warning> of(LogicalPlan analyzed) {
        return under(analyzed, List.of()).distinct().toList();
    }

    /** @param conditions those which every row that comes of this step must meet */
    private Stream<Warning> under(LogicalPlan step, List<Expression> conditions) {
        if (step instanceof DataSourceV2Relation relation
                && relation.table() instanceof SparkTable table
                && table.table() instanceof BaseTable) {
            RowFilter rows = new RowFilter(table, relation, spark);
            conditions.forEach(rows::narrow);
            return of(table, rows.selection()).stream();
        }
        // Other steps, such as a window or a limit, make one row depend on those that are then left out.
        boolean rowByRow = step instanceof Filter
                || step instanceof Project
                || step instanceof SubqueryAlias
                || step instanceof Sort
                || step instanceof Join;
        List<Expression> passed = Stream.concat(
                        rowByRow ? conditions.stream() : Stream.empty(),
                        step instanceof Filter filter ? Stream.of(filter.condition()) : Stream.empty())
                .toList();
        return Stream.concat(
                list(step.children()).stream().flatMap(child -> under(child, passed)),
                list(step.subqueries()).stream().flatMap(inner -> under(inner, List.of())));
    }

    private List<Warning> of(SparkTable table, Selection rows) {
        TableName name =
                new TableName(StringUtils.substringAfterLast(table.table().name(), "."));
        try (OpenSnapshot read = tables.open(name, table.snapshotId()).orElse(null)) {
            return read == null
                    ? List.of()
                    : DoubtWarnings.of(read, rows.symbols().orElse(List.of()), rows.times());
        }
    }
}
