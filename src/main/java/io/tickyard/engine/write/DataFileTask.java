package io.tickyard.engine.write;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.date_trunc;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.unix_micros;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.FrameSort;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.RollingWriter;
import io.tickyard.storage.sorting.Merge;
import io.tickyard.storage.sorting.SortedRun;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.TableColumns;
import io.tickyard.storage.tables.TableLayout;
import io.tickyard.storage.tables.files.SortedFiles;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortDirection;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;
import org.apache.iceberg.transforms.Transforms;
import org.apache.iceberg.util.PropertyUtil;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * The Spark task that writes rows into data files. It commits nothing, so one commit can add the files, remove others
 * and set the coverage.
 *
 * @param order that of the rows within each partition
 * @param lateFrom the time, in microseconds, from which rows get files of their own
 */
public record DataFileTask(
        FileIO io,
        LocationProvider locations,
        Schema schema,
        PartitionSpec spec,
        SortOrder order,
        MetricsConfig metrics,
        Map<String, String> properties,
        long lateFrom)
        implements Serializable {
    static final int MOST_FILES = 20_000;

    static final int MOST_OPEN_FILES = 32;
    private static final int LONGEST_FOLDER_NAME = 255;

    public static DataFileTask of(Table table, Map<String, String> overrides, SortOrder order, long lateFrom) {
        Map<String, String> properties = new HashMap<>(table.properties());
        properties.putAll(overrides);
        return new DataFileTask(
                table.io(),
                table.locationProvider(),
                table.schema(),
                table.spec(),
                order,
                MetricsConfig.forTable(table),
                properties,
                lateFrom);
    }

    static TickyardException tooManyFiles() {
        return new TickyardException(
                ErrorCode.LIMIT_EXCEEDED,
                "This layout makes more than " + MOST_FILES + " files in one commit. Use a coarser"
                        + " output.partitionBy, a larger output.maxRecordsPerFile, or several jobs.");
    }

    public long mostBytes() {
        return PropertyUtil.propertyAsLong(
                properties,
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES,
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES_DEFAULT);
    }

    public long mostRows() {
        return PropertyUtil.propertyAsLong(properties, NewTable.MAX_RECORDS, Long.MAX_VALUE);
    }

    /** Writes rows that come as they are, or with {@code clustered} one partition after another. */
    List<DataFile> write(SparkEngine spark, JavaRDD<Batch> rows, boolean clustered) throws InterruptedException {
        return flat(spark.mapPartitions(
                rows, part -> write(List.of(() -> Batches.of(part)), clustered ? 1 : MOST_OPEN_FILES)));
    }

    /** Has Spark sort the rows: each partition's together, and within it as the table sorts. */
    public List<DataFile> sort(SparkEngine spark, Dataset<Row> rows, FrameSort.Spread spread)
            throws InterruptedException {
        List<Column> keys = new ArrayList<>();
        if (lateFrom != Long.MAX_VALUE && TableRegion.isSeries(schema)) {
            keys.add(coalesce(unix_micros(DataFrames.named("time")).geq(lateFrom), lit(false)));
        }
        spec.fields().forEach(field -> keys.add(partition(field)));
        order.fields()
                .forEach(field -> keys.add(FrameSort.key(
                        schema.findColumnName(field.sourceId()), field.direction() == SortDirection.DESC)));
        return write(spark, DataFrames.batches(FrameSort.sort(rows, keys, spread)), true);
    }

    private Column partition(PartitionField field) {
        Column column = DataFrames.named(schema.findColumnName(field.sourceId()));
        OptionalInt buckets = TableLayout.buckets(field);
        if (buckets.isPresent()) {
            var hash = Transforms.bucket(buckets.getAsInt()).bind(schema.findType(field.sourceId()));
            return udf((UDF1<Object, Integer>) hash::apply, DataTypes.IntegerType)
                    .apply(column);
        }
        String unit = field.transform().toString();
        return TimeCells.named(unit).isPresent() ? date_trunc(unit, column) : column;
    }

    /** Merges each list of runs into files of its own. The lists are dealt to one task for each core. */
    public List<DataFile> merge(SparkEngine spark, List<List<SortedRun>> merges) throws InterruptedException {
        List<ColumnSpec> columns = TableColumns.specs(schema);
        List<Batches.Source> sources = merges.stream()
                .<Batches.Source>map(runs -> () -> Merge.of(runs, columns))
                .toList();
        return flat(spark.map(SparkEngine.deal(sources, spark.cores()), hand -> write(hand, MOST_OPEN_FILES)));
    }

    private static List<DataFile> flat(List<List<DataFile>> files) {
        return files.stream().flatMap(List::stream).toList();
    }

    /** If it fails, it removes all that it wrote. */
    private List<DataFile> write(List<Batches.Source> sources, int openFiles) throws IOException {
        List<String> started = new ArrayList<>();
        try (var writer = new RollingWriter<Partitioner.Place, DataFile>(
                new Partitioner(spec, schema, lateFrom),
                (place, index) -> open(place.partition(), started),
                new RollingWriter.Limits(mostRows(), mostBytes(), openFiles))) {
            for (Batches.Source source : sources) {
                writer.writeAll(List.of(source));
                writer.finish();
            }
            started.clear();
            return writer.files();
        } finally {
            started.forEach(io::deleteFile);
        }
    }

    private RollingWriter.OpenFile<DataFile> open(PartitionKey partition, List<String> started) throws IOException {
        if (started.size() == MOST_FILES) {
            throw tooManyFiles();
        }
        for (String folder : spec.partitionToPath(partition).split("/", -1)) {
            if (folder.length() > LONGEST_FOLDER_NAME) {
                throw TickyardException.invalid(
                        "output.partitionBy", folder, "this value is too long to name a folder; use bucketBy");
            }
        }
        String name = UUID.randomUUID() + ".parquet";
        String location = spec.isUnpartitioned()
                ? locations.newDataLocation(name)
                : locations.newDataLocation(spec, partition, name);
        started.add(location);
        return new DataFileWriter(this, io.newOutputFile(location), spec.isUnpartitioned() ? null : partition).open();
    }

    /** Whether files get the row groups that the ordered read works best with. */
    public boolean writesSeries() {
        return SortedFiles.isSeriesOrder(order, schema)
                && DataFileWriter.ownCompression(this).isPresent();
    }
}
