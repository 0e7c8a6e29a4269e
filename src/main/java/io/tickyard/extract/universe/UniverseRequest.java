package io.tickyard.extract.universe;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of Alpaca's assets or contracts are meant. */
@Schema(name = "Universe", description = "In place of symbols: those that Alpaca lists when the job starts")
@JsonInclude(JsonInclude.Include.NON_NULL)
public record UniverseRequest(
        @Schema(
                description = "By default active; for options, all",
                allowableValues = {"active", "inactive", "all"})
        @Nullable
        String status,

        @Schema(description = "Stocks: " + EXCHANGES + ". By default all but OTC") @Nullable
        List<String> exchanges,

        @Schema(description = ATTRIBUTES) @Nullable List<String> attributes,

        @Schema(description = "Options: the stocks whose contracts are meant") @Nullable
        List<String> underlyings,

        @Schema(description = "Options: a date; by default that of start") @Nullable
        String expirationFrom,

        @Nullable String expirationTo,
        @Schema(minimum = "0") @Nullable BigDecimal strikeFrom,
        @Schema(minimum = "0") @Nullable BigDecimal strikeTo,
        @Schema(allowableValues = {"call", "put"}) @Nullable String type) {
    public static final String EXCHANGES = "any of AMEX, ARCA, BATS, NASDAQ, NYSE and OTC";
    public static final String ATTRIBUTES = "Assets with any of these, such as has_options";
}
