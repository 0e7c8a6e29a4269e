package io.tickyard.streams.source;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream's {@code source} as callers write it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "StreamSource")
public record StreamSourceRequest(
        @Schema(
                allowableValues = {"alpaca", "generator", "replay", "kafka"},
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String type,

        @Schema(description = "alpaca, kafka: stocks or crypto, whose sizes are fractional") @Nullable
        String assetClass,

        @Schema(description = "alpaca stocks: iex (default), sip, delayed_sip, boats, overnight or test") @Nullable
        String feed,

        @Schema(description = "alpaca crypto: us by default") @Nullable
        String location,

        @Schema(description = "alpaca, generator") @Nullable List<@Nullable String> symbols,

        @Schema(description = "alpaca: any of trades (default), quotes, bars, dailyBars, statuses, lulds") @Nullable
        List<@Nullable String> channels,

        @Schema(description = "generator: trades in a batch; 100 by default") @Nullable
        Integer batchSize,

        @Schema(description = "generator: time between batches; 1s by default") @Nullable
        String interval,

        @Schema(description = "generator: 0, the default, is endless") @Nullable
        Long batchCount,

        @Schema(description = "generator") @Nullable Long seed,

        @Schema(description = "replay: the id of an earlier job") @Nullable
        String job,

        @Schema(description = "replay: the name of a table") @Nullable
        String table,

        @Schema(description = "replay: how many times faster than life, or max; 1 by default") @Nullable
        String speed,

        @Schema(description = "replay of a file: its header for each of our column names") @Nullable
        Map<String, String> columns) {}
