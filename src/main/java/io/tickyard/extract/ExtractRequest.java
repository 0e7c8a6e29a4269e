package io.tickyard.extract;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.extract.universe.UniverseRequest;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.webhooks.Webhooks;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The body of an extraction, as it was written or as it was resolved. A resolved one can be posted again. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ExtractRequest(
        @Schema(
                allowableValues = {"stocks", "options", "crypto"},
                defaultValue = "stocks")
        @Nullable
        String assetClass,

        @Schema(
                description =
                        "A list, or one string with commas. Bars, trades, quotes and auctions need it, or a universe")
        @Nullable
        List<String> symbols,

        @Nullable UniverseRequest universe,

        @Schema(description = "Bars only: 1Min to 59Min, 1Hour to 23Hour, 1Day, 1Week, or 1, 2, 3, 4, 6 or 12Month")
        @Nullable
        String timeframe,

        @Schema(
                description = "Inclusive. A date, or a time; without a zone, in New York (UTC for crypto)."
                        + " Only assets, the calendar and option contracts do without")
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

        @Schema(description = "Corporate actions: only those of these CUSIPs") @Nullable
        List<String> cusips,

        @Schema(description = "Corporate actions: us (default), non_us or all") @Nullable
        String region,

        @Schema(description = "Corporate actions: complete (default), or all to include unfinished ones") @Nullable
        String dataQuality,

        @Schema(description = "News: false leaves each article's text out") @Nullable
        Boolean includeContent,

        @Schema(description = "Assets and option contracts: active, inactive or all (default)") @Nullable
        String status,

        @Schema(description = "Assets: " + UniverseRequest.EXCHANGES) @Nullable
        List<String> exchanges,

        @Schema(description = UniverseRequest.ATTRIBUTES) @Nullable
        List<String> attributes,

        @Schema(description = "Option contracts: the same as symbols") @Nullable
        List<String> underlyings,

        @Schema(description = "Option contracts: the same as start") @Nullable
        String expirationFrom,

        @Schema(description = "Option contracts: the same as end") @Nullable
        String expirationTo,

        @Schema(description = "Option contracts", minimum = "0") @Nullable
        BigDecimal strikeFrom,

        @Schema(description = "Option contracts", minimum = "0") @Nullable
        BigDecimal strikeTo,

        @Schema(description = "Option contracts: call or put") @Nullable
        String type,

        @Schema(
                allowableValues = {"DROPMALFORMED", "PERMISSIVE", "FAILFAST"},
                defaultValue = "DROPMALFORMED")
        @Nullable
        String readMode,

        @Nullable OutputRequest output,

        @Schema(description = Webhooks.NOTIFY) @JsonProperty("notify") @Nullable
        List<String> webhooks) {

    private static final ObjectMapper JSON = new ObjectMapper();

    /** The request with these fields. Numbers and booleans may be given as text. */
    public static ExtractRequest of(Map<String, ? extends @Nullable Object> fields) {
        return JSON.convertValue(fields, ExtractRequest.class);
    }

    /** The fields of a request, or of a part of one, each as one text. */
    public static Map<String, String> texts(Object request) {
        Map<String, String> texts = new HashMap<>();
        JSON.valueToTree(request).forEachEntry((name, value) -> {
            if (!value.isObject()) {
                texts.put(
                        name,
                        (value.isArray() ? value.valueStream() : Stream.of(value))
                                .filter(item -> !item.isNull())
                                .map(JsonNode::asText)
                                .collect(Collectors.joining(",")));
            }
        });
        return texts;
    }

    public Dataset dataset(RecordKind kind) {
        if (assetClass != null && !assetClass.isBlank()) {
            return Dataset.of(AssetClass.parse(assetClass), kind);
        }
        boolean ofOptions = universe != null && universe.underlyings() != null;
        return ofOptions ? Dataset.of(AssetClass.OPTIONS, kind) : Dataset.of(kind);
    }
}
