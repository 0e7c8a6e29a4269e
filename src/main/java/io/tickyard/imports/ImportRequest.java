package io.tickyard.imports;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.common.base.Strings;
import io.tickyard.market.Choices;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.ReadRequest;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.SourceRequest;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /jobs/import}, or its part {@code request}, as it was written. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record ImportRequest(
        @Override @Nullable SourceRequest source,
        @Nullable String file,
        @Nullable String kind,
        @Nullable List<String> symbols,
        @Nullable String schema,
        @Override @Nullable Map<String, String> columns,
        @Override @Nullable String zone,
        @Override @Nullable String dateFormat,
        @Override @Nullable String timestampFormat,
        @Override @Nullable String readMode,
        @Override @Nullable Dialect dialect,
        @Nullable OutputRequest output,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements ReadRequest {

    @Nullable
    RecordKind records() {
        return kind == null
                ? null
                : Choices.parse("kind", kind, List.of(RecordKind.TRADES, RecordKind.BARS), RecordKind::label);
    }

    ImportRequest resolved(RowSource input, @Nullable String withSchema, @Nullable OutputRequest withOutput) {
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
