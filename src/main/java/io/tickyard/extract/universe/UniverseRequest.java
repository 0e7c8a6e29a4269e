package io.tickyard.extract.universe;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of Alpaca's assets or contracts are meant. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record UniverseRequest(
        @Nullable String status,
        @Nullable List<String> exchanges,
        @Nullable List<String> attributes,
        @Nullable List<String> underlyings,
        @Nullable String expirationFrom,
        @Nullable String expirationTo,
        @Nullable BigDecimal strikeFrom,
        @Nullable BigDecimal strikeTo,
        @Nullable String type) {}
