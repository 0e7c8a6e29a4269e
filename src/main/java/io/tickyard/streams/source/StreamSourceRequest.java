package io.tickyard.streams.source;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream's {@code source} as callers write it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StreamSourceRequest(
        @Nullable String type,
        @Nullable String assetClass,
        @Nullable String feed,
        @Nullable String location,
        @Nullable List<@Nullable String> symbols,
        @Nullable List<@Nullable String> channels,
        @Nullable Integer batchSize,
        @Nullable String interval,
        @Nullable Long batchCount,
        @Nullable Long seed,
        @Nullable String job,
        @Nullable String table,
        @Nullable String speed,
        @Nullable Map<String, String> columns) {}
