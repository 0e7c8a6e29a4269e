package io.tickyard.extract;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.OutputRequest;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The body of an extraction, as it was written or as it was resolved. A resolved one can be posted again. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ExtractRequest(
        @Schema(
                allowableValues = {"stocks", "options", "crypto"},
                defaultValue = "stocks")
        @Nullable
        String assetClass,

        @Schema(description = "A list, or one string with commas. Optional only for corporate actions") @Nullable
        List<String> symbols,

        @Schema(description = "Bars only: 1Min to 59Min, 1Hour to 23Hour, 1Day, 1Week, or 1, 2, 3, 4, 6 or 12Month")
        @Nullable
        String timeframe,

        @Schema(
                description = "Inclusive. A date, or a time; without a zone, in New York (UTC for crypto)",
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String start,

        @Schema(description = "Inclusive. A date means that whole day. By default, as late as the plan allows")
        @Nullable
        String end,

        @Schema(description = "Stock bars: raw (default), or any of split, dividend, spin-off, all") @Nullable
        String adjustment,

        @Schema(description = "Stocks: sip (default), iex, otc or boats") @Nullable
        String feed,

        @Schema(description = "Stocks: the date whose names the symbols are, by default today; - for no renames")
        @Nullable
        String asof,

        @Schema(description = "Stocks: an ISO 4217 code, by default USD") @Nullable
        String currency,

        @Schema(description = "Crypto: us (default), us-1, us-2, eu-1 or bs-1") @Nullable
        String location,

        @Schema(description = "Corporate actions: Alpaca's types, or dividend, split, merger, spinoff") @Nullable
        List<String> types,

        @Schema(
                allowableValues = {"DROPMALFORMED", "PERMISSIVE", "FAILFAST"},
                defaultValue = "DROPMALFORMED")
        @Nullable
        String readMode,

        @Nullable OutputRequest output) {

    public Dataset dataset(RecordKind kind) {
        return Dataset.of(
                assetClass == null || assetClass.isBlank() ? AssetClass.STOCKS : AssetClass.parse(assetClass), kind);
    }

    /** A field of the query, by name, as one text. */
    @Nullable
    String text(String field) {
        return switch (field) {
            case "symbols" -> joined(symbols);
            case "timeframe" -> timeframe;
            case "start" -> start;
            case "end" -> end;
            case "adjustment" -> adjustment;
            case "feed" -> feed;
            case "asof" -> asof;
            case "currency" -> currency;
            case "location" -> location;
            case "types" -> joined(types);
            case "readMode" -> readMode;
            default -> throw new IllegalArgumentException("An extraction has no field " + field);
        };
    }

    private static @Nullable String joined(@Nullable List<String> items) {
        return items == null ? null : items.stream().filter(Objects::nonNull).collect(Collectors.joining(","));
    }
}
