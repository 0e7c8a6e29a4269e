package io.tickyard.uploads;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Inputs;
import io.tickyard.platform.spark.DataFrames;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.QuotingUtils;
import org.apache.spark.sql.types.DataTypes;
import org.springframework.core.NestedExceptionUtils;

/** Opens an uploaded Parquet file with Spark's own reader, which knows every writer's encodings and types. */
final class ParquetUpload {
    private static final List<String> OWN_METADATA =
            List.of("source", "dataset", "timeframe", "feed", "adjustment", "currency", "location", "session", "zone");
    private static final int LONGEST_METADATA = 100;
    private static final long SMALLEST_PARTITION = 4 << 20;

    private ParquetUpload() {}

    /** What the footer says of the rows, if this service wrote it. A damaged footer is refused here. */
    static Map<String, String> metadata(Folder folder) {
        Map<String, String> own = new TreeMap<>(footer(folder).getKeyValueMetaData());
        own.keySet().retainAll(own.containsKey("source") ? OWN_METADATA : List.of());
        own.values().removeIf(value -> value == null || value.length() > LONGEST_METADATA);
        return own;
    }

    static Source open(ReadContext context, Upload upload) {
        SparkSession reader = context.spark().session().newSession();
        reader.conf().set("spark.sql.caseSensitive", true);
        reader.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
        reader.conf().set("spark.sql.parquet.int96RebaseModeInRead", "CORRECTED");
        reader.conf()
                .set(
                        "spark.sql.files.maxPartitionBytes",
                        Math.max(
                                SMALLEST_PARTITION,
                                upload.bytes() / context.spark().cores() + 1));
        Map<String, String> metadata = new TreeMap<>(upload.metadata());
        metadata.put("source", upload.source());
        try {
            Dataset<Row> rows = withTimes(
                    reader.read()
                            .options(FolderFileSystem.settings(context.folder()))
                            .parquet(FolderFileSystem.path(Upload.CONTENT).toString()),
                    footer(context.folder()));
            JavaRDD<InternalRow> read = DataFrames.rows(rows).mapPartitions(Explained::new);
            return new TypedSource(
                    context, Inputs.Input.of(DataFrames.of(context.spark().session(), read, rows.schema()), metadata));
        } catch (Exception e) {
            throw e instanceof SparkThrowable ? unreadable(e) : TickyardException.from(e);
        }
    }

    /**
     * Spark reads timestamps in nanoseconds, which pandas writes, only as numbers. Each becomes a timestamp again, and
     * where that cuts digits off, a second column keeps the number.
     */
    private static Dataset<Row> withTimes(Dataset<Row> rows, FileMetaData footer) {
        List<Column> columns = new ArrayList<>();
        for (Type field : footer.getSchema().getFields()) {
            String name = field.getName();
            Column value = DataFrames.named(name);
            if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
                    && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
                String nanos = QuotingUtils.quoteIdentifier(name);
                columns.add(expr("timestamp_micros((" + nanos + " - pmod(" + nanos + ", 1000)) div 1000)")
                        .cast(time.isAdjustedToUTC() ? DataTypes.TimestampType : DataTypes.TimestampNTZType)
                        .as(name));
                if (!footer.getSchema().containsField(name + "_ns")
                        && !rows.filter(pmod(value, lit(1000)).notEqual(0)).isEmpty()) {
                    columns.add(value.as(name + "_ns"));
                }
            } else {
                columns.add(value);
            }
        }
        return rows.select(columns.toArray(Column[]::new));
    }

    private static FileMetaData footer(Folder folder) {
        Configuration settings = new Configuration(false);
        FolderFileSystem.settings(folder).forEach(settings::set);
        try (ParquetFileReader file =
                ParquetFileReader.open(HadoopInputFile.fromPath(FolderFileSystem.path(Upload.CONTENT), settings))) {
            return file.getFileMetaData();
        } catch (IOException | RuntimeException e) {
            throw new TickyardException(
                    ErrorCode.UNREADABLE_FILE, "The Parquet file is damaged or cut short: it has no valid footer.", e);
        }
    }

    private static TickyardException unreadable(Exception failure) {
        String cause = NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
        return new TickyardException(
                ErrorCode.UNREADABLE_FILE,
                "The Parquet file is damaged, or uses a type or codec that Spark cannot read: "
                        + TickyardException.quote(String.valueOf(cause)) + ".",
                failure);
    }

    /** Reports a damaged page as a fault of the file, not of the service. */
    private record Explained(Iterator<InternalRow> rows) implements Iterator<InternalRow> {
        @Override
        public boolean hasNext() {
            try {
                return rows.hasNext();
            } catch (Exception e) {
                throw unreadable(e);
            }
        }

        @Override
        public InternalRow next() {
            return rows.next();
        }
    }
}
