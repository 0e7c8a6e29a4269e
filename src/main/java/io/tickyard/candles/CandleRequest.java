package io.tickyard.candles;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadRequest;
import io.tickyard.uploads.rows.SourceRequest;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /jobs/candles}, or its part {@code request}, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record CandleRequest(
        @Override @Nullable SourceRequest source,
        @Nullable String file,
        @Nullable String preset,
        @Nullable String width,
        @Nullable Every every,
        @Nullable Object session,
        @Override @Nullable String zone,
        @Nullable String dateFrom,
        @Nullable String dateTo,
        @Nullable String timeFrom,
        @Nullable String timeTo,
        @Nullable List<String> symbols,
        @Nullable String symbolPattern,
        @Nullable Integer decimals,
        @Nullable Boolean allTrades,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> leaveOut,
        @Override @Nullable Map<String, String> columns,
        @Override @Nullable String dateFormat,
        @Override @Nullable String timestampFormat,
        @Override @Nullable String readMode,
        @Override @Nullable Dialect dialect,
        @Nullable OutputRequest output,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements ReadRequest {}
