package io.tickyard.storage.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code output} of a request, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record OutputRequest(
        @Nullable String format,
        @Nullable String compression,
        @Nullable List<String> partitionBy,
        @Nullable List<String> sortBy,
        @Nullable Long maxRecordsPerFile,
        @Nullable Boolean header,
        @Nullable String table,
        @Nullable String mode,
        @Nullable Buckets bucketBy,
        @Nullable Boolean refetch) {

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

    public record Buckets(@Nullable String column, @Nullable Integer buckets) {
        @Override
        public String toString() {
            return "bucket(" + buckets + ", " + column + ")";
        }
    }
}
