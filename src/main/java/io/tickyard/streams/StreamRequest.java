package io.tickyard.streams;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.streams.source.StreamSourceRequest;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /streams}. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record StreamRequest(
        @Nullable StreamSourceRequest source,
        @Nullable String topic,
        @Nullable String flattenedTopic,
        @Nullable String deadLetterTopic,
        @Nullable String table,
        @Nullable String outputMode,
        @Nullable String trigger,
        @Nullable String startingOffsets,
        @Nullable Integer partitions,
        @Nullable Integer replicationFactor) {}
