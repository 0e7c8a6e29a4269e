package io.tickyard.storage.formats;

import io.tickyard.connector.SparkColumns;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** Rows that lie in a folder as Parquet files of this service's own writing, in the order of {@code files}. */
public record StagedRows(Folder folder, List<Folder.Entry> files, StructType schema) {
    private static final long BYTES_A_SORTED_PARTITION = 16 << 20;

    /** The names of the files, in runs of about {@code bytes}. There is at least one run. */
    public List<List<String>> inRunsOf(long bytes) {
        List<List<String>> runs = new ArrayList<>(List.of(new ArrayList<>()));
        long size = 0;
        for (Folder.Entry file : files) {
            if (size >= bytes) {
                runs.add(new ArrayList<>());
                size = 0;
            }
            runs.get(runs.size() - 1).add(file.name());
            size += file.bytes();
        }
        return runs;
    }

    /** Some of the columns, in order within and across Spark's partitions. */
    public JavaRDD<Batch> batches(SparkEngine spark, List<ColumnSpec> columns) {
        Folder from = folder;
        return spark.spread(inRunsOf(BYTES_A_SORTED_PARTITION))
                .flatMap(run -> Batches.inTask(run.iterator(), name -> ParquetRows.open(from.file(name), columns)));
    }

    public Dataset<Row> toDataFrame(SparkEngine spark) {
        return DataFrames.ofBatches(spark.session(), batches(spark, SparkColumns.specs(schema)), schema);
    }
}
