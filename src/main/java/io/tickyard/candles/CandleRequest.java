package io.tickyard.candles;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.Dialect;
import io.tickyard.uploads.ReadRequest;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.SourceRequest;
import io.tickyard.webhooks.Webhooks;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /jobs/candles}, or its part {@code request}, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@Schema(example = "{\"width\": \"5m\"}")
record CandleRequest(
        @Override @Nullable SourceRequest source,

        @Schema(description = SourceJobs.FILE_NAME) @Nullable
        String file,

        @Schema(
                description = "Brings the defaults and the output of the classic exchange-file form",
                allowableValues = "classic")
        @Nullable
        String preset,

        @Schema(description = "Such as 250ms, 5m, 1d, 1w or 1mo; a bare number is milliseconds", defaultValue = "5m")
        @Nullable
        String width,

        @Nullable Every every,

        @Schema(
                description =
                        "all (default), regular, extended or overnight; or hours of your own, in zone. Candles are"
                                + " counted off from its open",
                oneOf = {String.class, OwnSession.class})
        @Nullable
        Object session,

        @Override
        @Schema(
                description =
                        "Of midnight, of the ranges, and of times written without a zone. By default candles of"
                                + " Alpaca's stocks and options follow New York, times with offsets follow those, and all else is UTC")
        @Nullable
        String zone,

        @Schema(description = "The first date that counts") @Nullable
        String dateFrom,

        @Schema(description = "The first date that no longer counts") @Nullable
        String dateTo,

        @Schema(description = "The first time of day that counts, such as 09:30") @Nullable
        String timeFrom,

        @Schema(description = "The first time of day that no longer counts, up to 24:00") @Nullable
        String timeTo,

        @Schema(description = "Only these. For trades without a symbol column, their one symbol") @Nullable
        List<String> symbols,

        @Schema(description = "Only symbols that match this RE2 expression as a whole") @Nullable
        String symbolPattern,

        @Schema(description = "Round prices half up to this many decimals") @Nullable
        Integer decimals,

        @Schema(description = "Count every trade, whatever its conditions, void ones too", defaultValue = "false")
        @Nullable
        Boolean allTrades,

        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "Without it, a price of zero among prices far from it is left out, and so is a trade that repeats in every column. An empty list counts them"),
                schema = @Schema(allowableValues = {Recipe.ZERO_PRICES, Recipe.REPEATS}))
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        List<String> leaveOut,

        @Override @Schema(description = "For a column of ours, its name or number in the input") @Nullable
        Map<String, String> columns,

        @Override @Nullable String dateFormat,

        @Override @Schema(description = "Such as dd/MM/yyyy HH:mm:ss") @Nullable
        String timestampFormat,

        @Override
        @Schema(
                allowableValues = {"DROPMALFORMED", "FAILFAST"},
                defaultValue = "DROPMALFORMED")
        @Nullable
        String readMode,

        @Override @Nullable Dialect dialect,
        @Nullable OutputRequest output,

        @Override @Schema(description = Webhooks.NOTIFY) @JsonProperty("notify") @Nullable
        List<String> webhooks)
        implements ReadRequest {}
