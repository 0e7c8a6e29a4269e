package io.tickyard.tables;

import static org.apache.spark.sql.functions.date_trunc;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.unix_micros;

import io.tickyard.platform.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.SortDirection;
import org.apache.iceberg.SortField;
import org.apache.iceberg.Table;
import org.apache.iceberg.transforms.Transforms;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** Orders rows for a {@link FileTask}: each partition's together, and within it as the table sorts, ties as they came. */
final class Clustering {
    private static final String PLACE = "__tickyard_place";
    private static final String LATE = "__tickyard_late";

    /** How rows are shared among the tasks that write them. */
    enum Spread {
        ONE_TASK,
        /** Each task gets one stretch of the order, so that files do not overlap. */
        BY_RANGE,
        AS_THEY_ARE
    }

    private Clustering() {}

    /**
     * Returns the table's columns and one more, which says whether a row is late.
     *
     * @param lateFrom the time from which rows get files of their own; {@link Long#MAX_VALUE} for none
     */
    static Dataset<Row> arrange(Dataset<Row> rows, Table table, Spread spread, long lateFrom) {
        boolean splits = lateFrom != Long.MAX_VALUE && table.schema().findField("time") != null;
        Column late = splits ? unix_micros(Frames.named("time")).geq(Math.floorDiv(lateFrom, 1000)) : lit(false);
        Dataset<Row> marked = (spread == Spread.ONE_TASK ? rows.coalesce(1) : rows).withColumn(LATE, late);
        List<Column> keys = new ArrayList<>();
        if (splits) {
            keys.add(Frames.named(LATE));
        }
        table.spec().fields().forEach(field -> keys.add(partition(field, table)));
        for (SortField field : table.sortOrder().fields()) {
            Column column = Frames.named(table.schema().findColumnName(field.sourceId()));
            keys.add(field.direction() == SortDirection.DESC ? column.desc() : column.asc());
        }
        if (keys.isEmpty()) {
            return marked;
        }
        keys.add(Frames.named(PLACE));
        Column[] order = keys.toArray(Column[]::new);
        Dataset<Row> placed = marked.withColumn(PLACE, monotonically_increasing_id());
        return (spread == Spread.BY_RANGE ? placed.orderBy(order) : placed.sortWithinPartitions(order)).drop(PLACE);
    }

    private static Column partition(PartitionField field, Table table) {
        Column column = Frames.named(table.schema().findColumnName(field.sourceId()));
        OptionalInt buckets = TableLayout.buckets(field);
        if (buckets.isPresent()) {
            var hash = Transforms.bucket(buckets.getAsInt()).bind(table.schema().findType(field.sourceId()));
            return udf((UDF1<Object, Integer>) hash::apply, DataTypes.IntegerType)
                    .apply(column);
        }
        String unit = field.transform().toString();
        return List.of("year", "month", "day", "hour").contains(unit) ? date_trunc(unit, column) : column;
    }
}
