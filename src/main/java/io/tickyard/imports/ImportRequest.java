package io.tickyard.imports;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.Dialect;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.ReadRequest;
import io.tickyard.uploads.SourceRequest;
import io.tickyard.webhooks.Webhooks;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /jobs/import}, or its part {@code request}, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@Schema(example = "{\"output\": {\"format\": \"parquet\"}}")
record ImportRequest(
        @Override @Nullable SourceRequest source,

        @Schema(description = "The columns to read, as in symbol STRING, price DOUBLE. Without it, types are inferred")
        @Nullable
        String schema,

        @Override @Schema(description = "For a column of the result, its name or number in the input") @Nullable
        Map<String, String> columns,

        @Override @Schema(description = "Of times written without one", defaultValue = "UTC") @Nullable
        String zone,

        @Override @Schema(description = "Such as dd/MM/yyyy") @Nullable
        String dateFormat,

        @Override @Schema(description = "Such as dd/MM/yyyy HH:mm:ss") @Nullable
        String timestampFormat,

        @Override
        @Schema(
                allowableValues = {"DROPMALFORMED", "PERMISSIVE", "FAILFAST"},
                defaultValue = "DROPMALFORMED")
        @Nullable
        String readMode,

        @Override @Nullable Dialect dialect,
        @Nullable OutputRequest output,

        @Override @Schema(description = Webhooks.NOTIFY) @JsonProperty("notify") @Nullable
        List<String> webhooks)
        implements ReadRequest {

    ImportRequest resolved(@Nullable String withSchema, @Nullable OutputRequest withOutput) {
        return new ImportRequest(
                source,
                withSchema,
                columns,
                zone,
                dateFormat,
                timestampFormat,
                ReadOptions.of(this).readMode().name(),
                dialect,
                withOutput,
                null);
    }
}
