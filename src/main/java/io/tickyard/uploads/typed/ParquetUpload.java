package io.tickyard.uploads.typed;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.FolderFileSystem;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Upload;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.springframework.core.NestedExceptionUtils;

/** Opens an uploaded Parquet file with Spark's own reader, which knows every writer's encodings and types. */
public final class ParquetUpload {
    private static final long SMALLEST_PARTITION = 4 << 20;

    private ParquetUpload() {}

    /** What the footer says of the rows, if this service wrote it. A damaged footer is refused here. */
    public static Map<String, String> metadata(Folder folder) {
        return TypedFiles.ownMetadata(footer(folder).getKeyValueMetaData());
    }

    public static RowSource open(ReadContext context, Upload upload) {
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
        try {
            // While it is still Parquet to Spark, the look at a time's digits reads only that column.
            Dataset<Row> rows = TypedFiles.withTimes(
                    reader.read()
                            .options(FolderFileSystem.settings(context.folder()))
                            .parquet(FolderFileSystem.path(Upload.CONTENT).toString()),
                    nanoseconds(footer(context.folder())));
            JavaRDD<InternalRow> read = DataFrames.rows(rows).mapPartitions(Explained::new);
            return TypedFiles.open(
                    context, upload, DataFrames.of(context.spark().session(), read, rows.schema()));

        } catch (Exception e) {
            throw e instanceof SparkThrowable ? unreadable(e) : TickyardException.from(e);
        }
    }

    /** Spark reads timestamps in nanoseconds only as numbers. */
    private static Map<String, Boolean> nanoseconds(FileMetaData footer) {
        Map<String, Boolean> zoned = new HashMap<>();
        for (Type field : footer.getSchema().getFields()) {
            if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
                    && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
                zoned.put(field.getName(), time.isAdjustedToUTC());
            }
        }
        return zoned;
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
