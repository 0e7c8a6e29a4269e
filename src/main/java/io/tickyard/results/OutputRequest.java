package io.tickyard.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code output} of a request, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@Schema(name = "Output", description = "The form of the result")
public record OutputRequest(
        @Schema(
                allowableValues = {"parquet", "arrow", "csv", "jsonl"},
                defaultValue = "parquet")
        @Nullable
        String format,

        @Schema(
                description = "Parquet: zstd (default), snappy, gzip, none. Arrow: none (default), zstd."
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
        Boolean header) {

    public static final OutputRequest DEFAULT = new OutputRequest(null, null, null, null, null, null);
}
