package io.tickyard.uploads;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import io.tickyard.jobs.Inputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * A stored file. It is kept as it was sent, except that compressed Parquet and Arrow are unpacked, since their readers must seek.
 *
 * @param name as the caller gave it; only ever shown
 * @param metadata what a Parquet or Arrow file of this service's says about its rows
 */
public record Upload(
        String name, long bytes, String sha256, boolean parquet, boolean arrow, Map<String, String> metadata) {
    static final String CONTENT = "upload";
    static final String NOTE = "upload.json";

    private static final List<String> OWN_METADATA =
            List.of("source", "dataset", "timeframe", "feed", "adjustment", "currency", "location", "session", "zone");
    private static final int LONGEST_METADATA = 100;

    /** What a file's metadata says of the rows, if this service wrote it. */
    static Map<String, String> own(Map<String, String> all) {
        Map<String, String> own = new TreeMap<>(all);
        own.keySet().retainAll(own.containsKey("source") ? OWN_METADATA : List.of());
        own.values().removeIf(value -> value == null || value.length() > LONGEST_METADATA);
        return own;
    }

    /**
     * Opens the rows of a typed file. A timestamp in nanoseconds, as pandas writes them, becomes one of Spark's, and where
     * that cuts digits off, a second column keeps the number.
     *
     * @param nanoseconds the columns that {@code rows} has as such numbers, and whether each has a zone
     */
    Source open(ReadContext context, Dataset<Row> rows, Map<String, Boolean> nanoseconds) {
        List<String> names = List.of(rows.columns());
        Dataset<Row> numbered = rows.toDF(
                IntStream.range(0, names.size()).mapToObj(i -> "c" + i).toArray(String[]::new));
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String column = names.get(i);
            Column value = col("c" + i);
            Boolean zoned = nanoseconds.get(column);
            columns.add((zoned == null
                            ? value
                            : Field.timestamp(value).cast(zoned ? DataTypes.TimestampType : DataTypes.TimestampNTZType))
                    .as(column));
            if (zoned != null
                    && !names.contains(column + "_ns")
                    && !numbered.filter(pmod(value, lit(1000)).notEqual(0)).isEmpty()) {
                columns.add(value.as(column + "_ns"));
            }
        }
        Map<String, String> said = new TreeMap<>(metadata);
        said.put("source", source());
        return new TypedSource(
                context,
                Inputs.Input.of(numbered.select(columns.toArray(Column[]::new)), said),
                parquet ? "parquet" : "arrow",
                name);
    }

    /** Where the rows count as coming from. Simulated rows stay simulated on their way back in. */
    public String source() {
        return "simulator".equals(metadata.get("source")) ? "simulator" : "upload";
    }
}
