package io.tickyard.uploads;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.RecordKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The answer to a dry run: how an input would be read. */
@Schema(description = "How an input would be read, by its first records")
public record InputPreview(
        @Schema(allowableValues = {"csv", "json", "jsonl", "xlsx", "parquet", "arrow", "job", "table"})
        String format,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Dialect dialect,

        @Schema(
                description = "What the rows were taken for. An import has it only if its request has",
                allowableValues = {"trades", "bars"})
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String kind,

        List<InputColumn> columns,

        @Schema(description = "The first 20, as they were read: for candles, the trades or bars")
        List<Map<String, Object>> rows,

        List<Warning> warnings,

        @Schema(description = "False if the input has more records than the 20,000 that were looked at")
        boolean whole) {
    static final int RECORDS = 20_000;
    private static final int ROWS = 20;
    private static final int SAMPLES = 3;
    private static final ObjectReader ROW = new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .readerForMapOf(Object.class);

    public record InputColumn(
            String name,

            @Schema(description = "Its name in rows, or date or symbol_suffix. Absent if it is not read")
            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Nullable
            String role,

            @Schema(description = "As in a schema") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String type,

            @Schema(description = "Its first values, as they are written")
            List<String> samples) {}

    /** Of rows that have been read. {@code roles} has, by column of the input, its name in them. */
    public static InputPreview of(
            Source source,
            @Nullable RecordKind kind,
            Map<Integer, String> roles,
            Dataset<Row> rows,
            List<Warning> warnings)
            throws IOException, InterruptedException {
        Map<String, String> types = new HashMap<>(Map.of("date", "DATE", "symbol_suffix", "STRING"));
        Stream.of(rows.schema().fields())
                .forEach(field -> types.put(field.name(), field.dataType().sql()));
        ColumnNames names = source.columns();
        List<InputColumn> columns = IntStream.range(0, names.names().size())
                .mapToObj(column -> new InputColumn(
                        names.names().get(column),
                        roles.get(column),
                        types.get(roles.get(column)),
                        names.samples().of(column).stream()
                                .distinct()
                                .limit(SAMPLES)
                                .toList()))
                .toList();
        Map<String, String> options = new HashMap<>(TypedSource.EXACT_TIMES);
        options.put("ignoreNullFields", "false");
        List<Map<String, Object>> first = new ArrayList<>();
        for (String row : rows.select(to_json(struct(col("*")), options))
                .as(Encoders.STRING())
                .takeAsList(ROWS)) {
            first.add(ROW.readValue(row));
        }
        Source.Found found = source.found();
        return new InputPreview(
                found.format(),
                found.dialect(),
                kind == null ? null : kind.label(),
                columns,
                first,
                warnings,
                found.whole());
    }
}
