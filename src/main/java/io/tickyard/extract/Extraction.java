package io.tickyard.extract;

import io.tickyard.connector.SparkColumns;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableOutput;
import io.tickyard.storage.tables.WriteMode;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.types.StructType;

/**
 * An {@link ExtractRequest}, understood: which rows, and where they go.
 *
 * @param output checked and resolved
 */
record Extraction(Query query, OutputRequest output) {
    static Extraction parse(RecordKind kind, ExtractRequest request, Instant now) {
        return of(
                QueryParser.parse(request.dataset(kind), request::text, now),
                Objects.requireNonNullElse(request.output(), OutputRequest.DEFAULT));
    }

    /** Checks and resolves the output. */
    static Extraction of(Query query, OutputRequest output) {
        Extraction asked = new Extraction(query, output);
        Optional<TableOutput> table = asked.table();
        if (table.isPresent() && table.get().mode() == WriteMode.SYNC && query.readMode() == ReadMode.PERMISSIVE) {
            throw TickyardException.invalid(
                    "readMode",
                    query.readMode(),
                    "a sync could not replace a row that has no time; use DROPMALFORMED or FAILFAST");
        }
        return new Extraction(
                query,
                table.map(TableOutput::toRequest).orElseGet(() -> asked.files().toRequest()));
    }

    /** Empty where the rows go to files. */
    Optional<TableOutput> table() {
        return TableOutput.of(output, columns(query));
    }

    FileOutput files() {
        return FileOutput.parse(output, columns(query));
    }

    static StructType columns(Query query) {
        return SparkColumns.schema(query.columns());
    }

    /** The same up to {@code end}; unchanged if that is not within its range. */
    Extraction until(long end) {
        return new Extraction(
                query.withRange(query.range().within(Long.MIN_VALUE, end).orElse(query.range())), output);
    }

    /** The request that means exactly this, whenever it runs. */
    ExtractRequest toRequest() {
        Map<Parameter, String> parameters = query.parameters();
        String types = parameters.get(Parameter.TYPES);
        return new ExtractRequest(
                query.dataset().assetClass().label(),
                query.symbols(),
                parameters.get(Parameter.TIMEFRAME),
                query.dataset().timeText(query.range().start()),
                query.dataset().timeText(query.range().end()),
                parameters.get(Parameter.ADJUSTMENT),
                parameters.get(Parameter.FEED),
                parameters.get(Parameter.ASOF),
                parameters.get(Parameter.CURRENCY),
                parameters.get(Parameter.LOCATION),
                types == null ? null : List.of(types.split(",")),
                query.readMode().name(),
                output);
    }

    /** What the result's files say about their rows. */
    Map<String, String> metadata(String source) {
        Map<String, String> metadata = new HashMap<>();
        query.parameters().forEach((parameter, value) -> metadata.put(parameter.label(), value));
        metadata.put("source", source);
        metadata.put("dataset", query.dataset().label());
        metadata.put("start", query.dataset().timeText(query.range().start()));
        metadata.put("end", query.dataset().timeText(query.range().end()));
        return metadata;
    }
}
