package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of a table's rows are wanted, as it was written in a URL or a body. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record RowsRequest(
        @Nullable List<String> symbols,
        @Nullable String start,
        @Nullable String end,
        @Nullable String asof,
        @Nullable String session,
        @Nullable String timeframe,
        @Nullable String adjustment,
        @Nullable String adjustedAsOf,
        @Nullable List<String> columns,
        @Nullable Long limit,
        @Nullable String snapshotId,
        @Nullable String format) {

    /** For the rows as they are. */
    static RowsRequest of(
            @Nullable List<String> symbols, @Nullable String start, @Nullable String end, @Nullable Long limit) {
        return new RowsRequest(symbols, start, end, null, null, null, null, null, null, limit, null, null);
    }

    @Nullable
    Long snapshot(TableName table) {
        if (snapshotId == null || snapshotId.isBlank()) {
            return null;
        }
        try {
            return Long.parseLong(snapshotId.strip());
        } catch (NumberFormatException e) {
            throw TableCatalog.noSnapshot(table, snapshotId);
        }
    }
}
