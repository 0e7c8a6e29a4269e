package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.extract.ExtractRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An extraction without an output, and the form in which its rows are wanted. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record DataRequest(
        @Schema(allowableValues = {"stocks", "options", "crypto"}) @Nullable
        String assetClass,

        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        List<String> symbols,

        @Schema(description = "Bars only, such as 1Min or 1Day") @Nullable
        String timeframe,

        @Schema(
                description = "This and the fields up to readMode are an extraction's",
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String start,

        @Nullable String end,
        @Nullable String adjustment,
        @Nullable String feed,
        @Nullable String asof,
        @Nullable String currency,
        @Nullable String location,

        @Schema(allowableValues = {"DROPMALFORMED", "FAILFAST"}) @Nullable
        String readMode,

        @Schema(description = RowsRequest.COLUMNS) @Nullable List<String> columns,

        @Schema(description = RowsRequest.LIMIT, minimum = "0") @Nullable
        Long limit,

        @Schema(
                description = RowsRequest.FORMAT,
                allowableValues = {"parquet", "arrow", "feather", "csv", "jsonl"})
        @Nullable
        String format,

        @Schema(description = WAIT) @Parameter(hidden = true) @JsonProperty("wait") @Nullable
        String patience) {
    static final String WAIT = "How long to wait for Alpaca before a 503. By default 60s, at most 1h";

    ExtractRequest extraction() {
        Map<String, @Nullable Object> fields = new HashMap<>(ExtractRequest.texts(this));
        fields.keySet().removeAll(List.of("columns", "limit", "format", "wait"));
        fields.put("symbols", symbols);
        fields.put("start", Wanted.unescaped(start));
        fields.put("end", Wanted.unescaped(end));
        return ExtractRequest.of(fields);
    }
}
