package io.tickyard.streams.source;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.try_multiply;
import static org.apache.spark.sql.functions.unix_micros;

import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.market.RecordKind;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Rows to replay.
 *
 * @param metadata what is known of them, such as {@code source}, {@code dataset} and {@code feed}
 */
record ReplayInput(Dataset<Row> rows, Map<String, String> metadata, List<Outcome.Warning> warnings) {
    private static final int ROWS_AT_A_TIME = 200_000;

    /** What the rows are, going by their columns. Fractional sizes need the columns of crypto. */
    io.tickyard.market.Dataset dataset() {
        RecordKind kind;
        if (has("symbol", "time", "price", "size")) {
            kind = RecordKind.TRADES;
        } else if (has("symbol", "time", "open", "high", "low", "close")) {
            kind = RecordKind.BARS;
        } else if (has("symbol", "time", "bid_price", "ask_price")) {
            kind = RecordKind.QUOTES;
        } else {
            throw TickyardException.invalid(
                    "source",
                    String.join(", ", rows.columns()),
                    "these are not the columns of trades (symbol, time, price, size), of bars (symbol, time, open, high, low, close) or of quotes");
        }
        boolean fractional = Stream.of("size", "volume", "bid_size")
                .anyMatch(name -> has(name)
                        && rows.schema().apply(name).dataType().typeName().matches("double|float|decimal.*"));
        boolean options = metadata.getOrDefault("dataset", "").startsWith("options") && kind != RecordKind.QUOTES;
        return io.tickyard.market.Dataset.of(
                fractional ? AssetClass.CRYPTO : options ? AssetClass.OPTIONS : AssetClass.STOCKS, kind);
    }

    /**
     * The rows from a time on, in time order: symbol, nanoseconds, then the given fields. Spark sorts them, and hands
     * them over a part at a time.
     */
    Iterator<Row> from(long time, List<Column> fields) {
        var micros = try_multiply(unix_micros(col("time").try_cast("timestamp")), lit(1000L));
        var nanos = has("time_ns") ? coalesce(col("time_ns").try_cast("long"), micros) : micros;
        var columns = new ArrayList<>(List.of(col("symbol").cast("string").as("symbol"), nanos.as("nanos")));
        for (Column field : fields) {
            String type = field.type() == Column.Type.DOUBLE
                    ? "double"
                    : field.type() == Column.Type.LONG ? "long" : "string";
            columns.add((has(field.name()) ? col(field.name()) : lit(null))
                    .cast(type)
                    .as(field.name()));
        }
        Dataset<Row> rest = rows.select(columns.toArray(org.apache.spark.sql.Column[]::new));
        rest = time == LiveMessage.NO_TIME ? rest : rest.where(col("nanos").geq(time));
        boolean hasIds = fields.stream().anyMatch(field -> field.name().equals("id"));
        return rest.repartitionByRange((int) (rest.count() / ROWS_AT_A_TIME + 1), col("nanos"))
                .sortWithinPartitions(col("nanos"), col("symbol"), col(hasIds ? "id" : "symbol"))
                .toLocalIterator();
    }

    private boolean has(String... names) {
        return List.of(rows.columns()).containsAll(List.of(names));
    }
}
