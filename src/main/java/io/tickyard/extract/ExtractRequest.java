package io.tickyard.extract;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.extract.universe.UniverseRequest;
import io.tickyard.jobs.JobRequest;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.OutputRequest;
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
        @Nullable String assetClass,
        @Nullable List<String> symbols,
        @Nullable UniverseRequest universe,
        @Nullable String timeframe,
        @Nullable String start,
        @Nullable String end,
        @Nullable String adjustment,
        @Nullable String feed,
        @Nullable String asof,
        @Nullable String currency,
        @Nullable String location,
        @Nullable List<String> types,
        @Nullable List<String> cusips,
        @Nullable String region,
        @Nullable String dataQuality,
        @Nullable Boolean includeContent,
        @Nullable String status,
        @Nullable List<String> exchanges,
        @Nullable List<String> attributes,
        @Nullable List<String> underlyings,
        @Nullable String expirationFrom,
        @Nullable String expirationTo,
        @Nullable BigDecimal strikeFrom,
        @Nullable BigDecimal strikeTo,
        @Nullable String type,
        @Nullable String readMode,
        @Nullable OutputRequest output,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements JobRequest {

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
