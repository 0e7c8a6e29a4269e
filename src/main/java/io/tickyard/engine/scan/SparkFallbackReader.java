package io.tickyard.engine.scan;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_micros;
import static org.apache.spark.sql.functions.udf;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.FlatColumns;
import io.tickyard.engine.RowBatches;
import io.tickyard.engine.SparkEngine;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.files.FallbackReader;
import io.tickyard.storage.tables.files.FileSelection;
import io.tickyard.storage.tables.files.SortedFiles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.springframework.stereotype.Component;

/** Reads a table's files through Iceberg's own scan, which applies deletes and reads every format, and Spark's sort. */
@Component
public final class SparkFallbackReader implements FallbackReader {
    private final SparkEngine spark;

    public SparkFallbackReader(SparkEngine spark) {
        this.spark = spark;
    }

    @Override
    public Batches.Source rows(FileIO io, DataFile file, Schema columns) {
        String location = file.location();
        long length = file.fileSizeInBytes();
        return () -> {
            CloseableIterable<InternalRow> rows = FormatModelRegistry.<InternalRow, StructType>readBuilder(
                            FileFormat.PARQUET, InternalRow.class, io.newInputFile(location, length))
                    .project(columns)
                    .build();
            return Batches.of(new RowBatches(rows.iterator(), SparkSchemaUtil.convert(columns)), rows);
        };
    }

    @Override
    public Batches sorted(FileSelection files) {
        return Batches.of(sort(files, false).toLocalIterator());
    }

    /** @param wholeSymbols whether each symbol is to stay in one partition, however large that makes it */
    JavaRDD<Batch> sort(FileSelection chosen, boolean wholeSymbols) {
        Schema columns = chosen.columns();
        Optional<RecordKind> events = RowKind.of(chosen.table().table()).events();
        Map<String, Integer> ranks = new HashMap<>();
        chosen.files().forEach(file -> ranks.put(file.location(), ranks.size()));
        Dataset<Row> all = SparkTables.frame(spark.session(), chosen.table());
        Column rank = udf((UDF1<String, Integer>) ranks::get, DataTypes.IntegerType)
                .apply(all.metadataColumn(MetadataColumns.FILE_PATH.name()));
        Column[] order = Stream.concat(
                        events.map(RecordKind::order).orElseGet(() -> SortedFiles.keys(columns)).stream()
                                .map(DataFrames::named),
                        Stream.of(rank, all.metadataColumn(MetadataColumns.ROW_POSITION.name())))
                .toArray(Column[]::new);
        Column[] cuts = wholeSymbols && SortedFiles.keys(columns).contains("symbol") && events.isEmpty()
                ? new Column[] {order[0]}
                : order;
        Dataset<Row> sorted = all.where(near(chosen).and(rank.isNotNull()))
                .repartitionByRange((int) (1 + chosen.rows() / FileSelection.ROWS_A_PARTITION), cuts)
                .sortWithinPartitions(order)
                .select(columns.columns().stream()
                        .map(column -> DataFrames.named(column.name()))
                        .toArray(Column[]::new));
        Selection wanted = chosen.wanted();
        return DataFrames.batches(FlatColumns.of(sorted)).map(batch -> batch.select(wanted.in(batch)));
    }

    /** Lets Spark pass over most other files, and most rows that are not wanted. */
    private static Column near(FileSelection chosen) {
        Bounds bounds = chosen.bounds();
        Selection wanted = chosen.wanted();
        List<String> keys = SortedFiles.keys(chosen.columns());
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
}
