package io.tickyard.connector;

import io.tickyard.market.Column;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** Takes what Spark pushes down: columns, filters and a limit. */
final class AlpacaScanBuilder
        implements SupportsPushDownRequiredColumns, SupportsPushDownFilters, SupportsPushDownLimit {
    /** A limit beyond this many pages is reached sooner by a planned, parallel read. */
    private static final int MOST_PAGES_FOR_A_LIMIT = 3;

    private final ConnectorOptions options;
    private final FilterPushdown narrowing;
    private final List<Filter> pushed = new ArrayList<>();
    private List<Column> columns;
    private int limit = AlpacaScan.NO_LIMIT;

    AlpacaScanBuilder(ConnectorOptions options) {
        this.options = options;
        this.narrowing = new FilterPushdown(options.query());
        this.columns = options.query().columns();
    }

    @Override
    public void pruneColumns(StructType required) {
        if (options.pushdown()) {
            List<String> names = List.of(required.fieldNames());
            columns = options.query().columns().stream()
                    .filter(column -> names.contains(column.name()))
                    .toList();
        }
    }

    @Override
    public Filter[] pushFilters(Filter[] filters) {
        List<Filter> left = new ArrayList<>();
        for (Filter filter : filters) {
            (options.pushdown() && narrowing.apply(filter) ? pushed : left).add(filter);
        }
        return left.toArray(Filter[]::new);
    }

    @Override
    public Filter[] pushedFilters() {
        return pushed.toArray(Filter[]::new);
    }

    @Override
    public boolean pushLimit(int rows) {
        if (options.pushdown()
                && rows <= MOST_PAGES_FOR_A_LIMIT * options.query().pageSize()) {
            limit = Math.max(1, rows);
        }
        return limit != AlpacaScan.NO_LIMIT;
    }

    @Override
    public Scan build() {
        return new AlpacaScan(options, narrowing.result().orElse(null), columns, limit);
    }
}
