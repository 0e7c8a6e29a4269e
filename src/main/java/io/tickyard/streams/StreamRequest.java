package io.tickyard.streams;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.streams.source.StreamSourceRequest;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /streams}. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record StreamRequest(
        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        StreamSourceRequest source,

        @Schema(description = "Holds JSON arrays of Alpaca messages. By default named after the stream") @Nullable
        String topic,

        @Schema(description = "Gets one object for each trade. By default named after the stream") @Nullable
        String flattenedTopic,

        @Schema(description = "Gets the messages that cannot be read. By default named after the stream") @Nullable
        String deadLetterTopic,

        @Schema(description = "The Iceberg table of trades, the stem of the others, and the Pinot table") @Nullable
        String table,

        @Schema(
                allowableValues = {"both", "kafka-only", "iceberg-only", "console-debug"},
                defaultValue = "both")
        @Nullable
        String outputMode,

        @Schema(description = "Time between micro-batches", defaultValue = "10s") @Nullable
        String trigger,

        @Schema(
                description = "Whether what the topic already holds is flattened too",
                allowableValues = {"latest", "earliest"},
                defaultValue = "latest")
        @Nullable
        String startingOffsets,

        @Schema(description = "Of topics that have to be created", defaultValue = "1") @Nullable
        Integer partitions,

        @Schema(description = "Of topics that have to be created; the cluster's default otherwise") @Nullable
        Integer replicationFactor) {}
