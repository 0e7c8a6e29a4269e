package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.market.Width;
import io.tickyard.read.rows.Folds;
import io.tickyard.read.rows.Read;
import io.tickyard.read.rows.SymbolLookup;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import java.io.IOException;
import java.time.Instant;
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

    Read parse(OpenSnapshot table, String source, Instant now) throws IOException {
        Folds folds = Folds.of(
                table,
                session,
                timeframe == null || timeframe.isBlank() ? null : Width.ofTimeframe(timeframe),
                ReadAdjustment.parse(adjustment, adjustedAsOf, now).orElse(null),
                source);
        return Read.of(table, symbols, start, end, folds, now)
                .giving(columns, limit, SymbolLookup.stocks(table).isPresent())
                .asOf(asof);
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
