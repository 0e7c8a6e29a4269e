package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of a table's rows are wanted, as it was written in a URL or a body. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record RowsRequest(
        @Schema(description = "By default, all") @Nullable List<String> symbols,

        @Schema(description = "Inclusive. A date or a time, as in an extraction") @Nullable
        String start,

        @Schema(description = "Inclusive. A date means that whole day") @Nullable
        String end,

        @Schema(
                description =
                        "Stocks: symbols mean the securities that had those tickers on this date, with all their rows; - for whatever traded under them. By default, rows go by their stored symbol")
        @Nullable
        String asof,

        @Schema(
                description = Reshape.SESSION,
                allowableValues = {"all", "regular", "extended", "overnight"})
        @Nullable
        String session,

        @Schema(description = "Joins bars into any multiple of their own, such as 90Min, 1Day, 1Week or 3Month")
        @Nullable
        String timeframe,

        @Schema(description = "Adjusts raw bars of stocks: any of split, dividend and spin-off, with commas, or all")
        @Nullable
        String adjustment,

        @Schema(description = Reshape.ADJUSTED_AS_OF) @Nullable
        String adjustedAsOf,

        @Schema(description = COLUMNS) @Nullable List<String> columns,

        @Schema(description = LIMIT, minimum = "0") @Nullable
        Long limit,

        @Schema(description = "One from the table's snapshots; by default the current one") @Nullable
        String snapshotId,

        @Schema(
                description = FORMAT,
                allowableValues = {"parquet", "arrow", "feather", "csv", "jsonl"})
        @Nullable
        String format) {
    static final String COLUMNS = "In the order wanted; by default, all that are stored. Stocks also have security_id";
    static final String LIMIT = "Only the first so many rows";
    static final String FORMAT = "By default parquet, or what Accept names";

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
