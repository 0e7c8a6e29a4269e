package io.tickyard.imports;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.common.base.Strings;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.market.Choices;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.Dialect;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.ReadRequest;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.SourceJobs;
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

        @Schema(description = SourceJobs.FILE_NAME) @Nullable
        String file,

        @Schema(
                description = "Read the rows as trades or bars, into the columns of an extraction. Not with schema",
                allowableValues = {"trades", "bars"})
        @Nullable
        String kind,

        @Schema(description = "With kind: only these. For rows without a symbol column, their one symbol") @Nullable
        List<String> symbols,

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

    @Nullable
    RecordKind records() {
        return kind == null
                ? null
                : Choices.parse("kind", kind, List.of(RecordKind.TRADES, RecordKind.BARS), RecordKind::label);
    }

    ImportRequest resolved(Source input, @Nullable String withSchema, @Nullable OutputRequest withOutput) {
        return new ImportRequest(
                source,
                Strings.emptyToNull(input.name()),
                kind,
                symbols,
                kind == null ? withSchema : null,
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
