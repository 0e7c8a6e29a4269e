package io.tickyard.uploads.typed;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import io.tickyard.engine.DataFrames;
import io.tickyard.jobs.Inputs;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Upload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/** What uploads of Parquet and of Arrow have in common. */
final class TypedFiles {
    private static final List<String> OWN_METADATA =
            List.of("source", "dataset", "timeframe", "feed", "adjustment", "currency", "location", "session", "zone");
    private static final int LONGEST_METADATA = 100;

    private TypedFiles() {}

    /** What a file's metadata says of the rows, if this service wrote it. */
    static Map<String, String> ownMetadata(Map<String, String> all) {
        Map<String, String> own = new TreeMap<>(all);
        own.keySet().retainAll(own.containsKey("source") ? OWN_METADATA : List.of());
        own.values().removeIf(value -> value == null || value.length() > LONGEST_METADATA);
        return own;
    }

    /**
     * A timestamp in nanoseconds, as pandas writes them, becomes one of Spark's, and where that cuts digits off, a second
     * column keeps the number.
     *
     * @param nanoseconds the columns that {@code rows} has as such numbers, and whether each has a zone
     */
    static Dataset<Row> withTimes(Dataset<Row> rows, Map<String, Boolean> nanoseconds) {
        List<String> names = List.of(rows.columns());
        Dataset<Row> numbered = DataFrames.numbered(rows);
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            Column value = DataFrames.number(i);
            Boolean zoned = nanoseconds.get(name);
            if (zoned == null) {
                columns.add(value.as(name));
                continue;
            }
            columns.add(DataFrames.timestamp(value)
                    .cast(zoned ? DataTypes.TimestampType : DataTypes.TimestampNTZType)
                    .as(name));
            if (!names.contains(name + "_ns")
                    && !numbered.filter(pmod(value, lit(1000)).notEqual(0)).isEmpty()) {
                columns.add(value.as(name + "_ns"));
            }
        }
        return numbered.select(columns.toArray(Column[]::new));
    }

    static RowSource open(ReadContext context, Upload upload, Dataset<Row> rows) {
        Map<String, String> metadata = new TreeMap<>(upload.metadata());
        metadata.put("source", upload.source());
        return new TypedSource(
                context, Inputs.Input.of(rows, metadata), upload.parquet() ? "parquet" : "arrow", upload.name());
    }
}
