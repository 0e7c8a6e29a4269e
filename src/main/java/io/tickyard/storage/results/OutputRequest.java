package io.tickyard.storage.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code output} of a request, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@Schema(name = "Output", description = "The form of the result: files, or with table an Iceberg table")
public record OutputRequest(
        @Schema(
                allowableValues = {"parquet", "arrow", "feather", "csv", "jsonl"},
                defaultValue = "parquet")
        @Nullable
        String format,

        @Schema(
                description = "Parquet: zstd (default), snappy, gzip, none. Arrow and Feather: none (default), zstd."
                        + " CSV and JSON Lines: none (default), gzip, zstd")
        @Nullable
        String compression,

        @Schema(description = "Separate files by these: columns, or year, month, day or hour of one, as in day(time)")
        @Nullable
        List<String> partitionBy,

        @Schema(description = "Columns, each with an optional desc") @Nullable
        List<String> sortBy,

        @Nullable Long maxRecordsPerFile,

        @Schema(description = "Whether CSV starts with the column names", defaultValue = "true") @Nullable
        Boolean header,

        @Schema(description = "Write to this table, in place of files") @Nullable
        String table,

        @Schema(
                description = "For a table that exists. Only an extraction can sync",
                allowableValues = {"errorIfExists", "append", "overwrite", "ignore", "sync"},
                defaultValue = "errorIfExists")
        @Nullable
        String mode,

        @Nullable Buckets bucketBy,

        @Schema(description = "For a sync: fetch the range again, though the table holds it") @Nullable
        Boolean refetch) {

    public static final OutputRequest DEFAULT =
            new OutputRequest(null, null, null, null, null, null, null, null, null, null);

    public static OutputRequest to(String table, String mode) {
        return new OutputRequest(null, null, null, null, null, null, table, mode, null, null);
    }

    public boolean refetches() {
        return Boolean.TRUE.equals(refetch);
    }

    public OutputRequest refetching() {
        return new OutputRequest(
                format, compression, partitionBy, sortBy, maxRecordsPerFile, header, table, mode, bucketBy, true);
    }

    @Schema(description = "Tables only: spread the rows over partitions by a hash of one column")
    public record Buckets(
            @Schema(example = "symbol") @Nullable String column,
            @Schema(example = "16") @Nullable Integer buckets) {
        @Override
        public String toString() {
            return "bucket(" + buckets + ", " + column + ")";
        }
    }
}
