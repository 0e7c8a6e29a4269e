package io.tickyard.engine.scan;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_micros;
import static org.apache.spark.sql.functions.udf;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.Storable;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.files.SortedFiles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * Some of a table's files through Iceberg's own scan, which applies deletes and reads every format, and Spark's sort.
 *
 * @param files in the order in which they were stored
 */
public record SparkSort(SparkEngine spark, SparkTable table, Schema columns, List<DataFile> files, Selection wanted) {
    /** The service holds one sorted partition at a time. */
    private static final int ROWS_A_PARTITION = 250_000;

    public SortedRun run() {
        return new SortedRun(
                bounds(),
                SortedRun.weigh(
                        Math.min(rows(), ROWS_A_PARTITION), columns.columns().size()),
                () -> Batches.of(batches(false).toLocalIterator()));
    }

    /** @param wholeSymbols whether each symbol is to stay in one partition, however large that makes it */
    public JavaRDD<Batch> batches(boolean wholeSymbols) {
        Map<String, Integer> ranks = new HashMap<>();
        files.forEach(file -> ranks.put(file.location(), ranks.size()));
        Dataset<Row> all = SparkTables.frame(spark.session(), table);
        Column rank = udf((UDF1<String, Integer>) ranks::get, DataTypes.IntegerType)
                .apply(all.metadataColumn(MetadataColumns.FILE_PATH.name()));
        Column[] order = Stream.concat(
                        RowKind.of(table.table())
                                .events()
                                .map(RecordKind::order)
                                .orElseGet(() -> SortedFiles.keys(columns))
                                .stream()
                                .map(DataFrames::named),
                        Stream.of(rank, all.metadataColumn(MetadataColumns.ROW_POSITION.name())))
                .toArray(Column[]::new);
        Column[] cuts = wholeSymbols
                        && SortedFiles.keys(columns).contains("symbol")
                        && RowKind.of(table.table()).events().isEmpty()
                ? new Column[] {order[0]}
                : order;
        Dataset<Row> sorted = all.where(near().and(rank.isNotNull()))
                .repartitionByRange((int) (1 + rows() / ROWS_A_PARTITION), cuts)
                .sortWithinPartitions(order)
                .select(columns.columns().stream()
                        .map(column -> DataFrames.named(column.name()))
                        .toArray(Column[]::new));
        Selection exactly = wanted;
        return DataFrames.batches(Storable.of(sorted)).map(batch -> batch.select(exactly.in(batch)));
    }

    /** Lets Spark pass over most other files, and most rows that are not wanted. */
    private Column near() {
        Bounds bounds = bounds();
        List<String> keys = SortedFiles.keys(columns);
        Column near = lit(true);
        if (keys.contains("symbol") && wanted.symbols().isPresent()) {
            near = near.and(
                    DataFrames.named("symbol").isInCollection(wanted.symbols().get()));
        }
        if (keys.contains("time") && bounds.firstTime() != SeriesKey.NO_TIME) {
            near = near.and(DataFrames.named("time")
                    .between(timestamp_micros(lit(bounds.firstTime())), timestamp_micros(lit(bounds.lastTime()))));
        }
        return near;
    }

    private Bounds bounds() {
        return files.stream()
                .map(SortedFiles.bounds(columns))
                .flatMap(bounds -> wanted.narrow(bounds).stream())
                .reduce(Bounds::around)
                .orElse(Bounds.ALL);
    }

    private long rows() {
        return files.stream().mapToLong(DataFile::recordCount).sum();
    }
}
