package io.tickyard.uploads;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.RecordKind;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.typed.TypedSource;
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

/**
 * The answer to a dry run: how an input would be read.
 *
 * @param whole false if the input has more records than were looked at
 */
public record InputPreview(
        String format,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Dialect dialect,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String kind,
        List<InputColumn> columns,
        List<Map<String, Object>> rows,
        List<Warning> warnings,
        boolean whole) {

    private static final int ROWS = 20;
    private static final int SAMPLES = 3;
    private static final ObjectReader ROW = new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .readerForMapOf(Object.class);

    public record InputColumn(
            String name,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String role,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String type,

            List<String> samples) {}

    /** Of rows that have been read. {@code roles} has, by column of the input, its name in them. */
    public static InputPreview of(
            RowSource source,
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
        RowSource.FoundFormat found = source.found();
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
