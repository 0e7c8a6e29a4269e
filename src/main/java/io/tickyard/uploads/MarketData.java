package io.tickyard.uploads;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.floor;

import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.RecordKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * A file's trades or bars, in its order, with exactly the columns of an extraction. Those it lacks are null.
 * Sizes and volumes are whole numbers, unless one is fractional or the trades are crypto's.
 */
public record MarketData(RecordKind kind, Dataset<Row> rows, List<Warning> warnings) {
    static MarketData read(Source source, ReadOptions options) throws IOException, InterruptedException {
        MarketFields found = new MarketFields(source.columns(), options.columns());
        boolean bars = found.has("open") && found.has("high") && found.has("low");
        boolean crypto = !bars && found.has("taker_side");
        RecordKind kind = bars ? RecordKind.BARS : RecordKind.TRADES;
        List<String> names =
                io.tickyard.market.Dataset.of(crypto ? AssetClass.CRYPTO : AssetClass.STOCKS, kind).columns().stream()
                        .map(column -> column.name())
                        .toList();
        found.allowOnly(Stream.concat(names.stream(), Stream.of("taker_side")).toArray(String[]::new));

        List<Field> fields = new ArrayList<>(List.of(found.time(), found.timeInNanoseconds()));
        names.stream().filter(name -> !name.startsWith("time")).forEach(name -> fields.add(found.field(name)));
        Reading reading = source.read(fields);
        List<Warning> warnings = reading.check();

        String size = bars ? "volume" : "size";
        boolean whole = !crypto
                && reading.rows().filter(col(size).notEqual(floor(col(size)))).isEmpty();
        return new MarketData(
                kind,
                reading.rows()
                        .withColumn("time_ns", MarketFields.exactTime())
                        .withColumn("time", expr("timestamp_micros((time_ns - pmod(time_ns, 1000)) div 1000)"))
                        .withColumn(size, col(size).cast(whole ? DataTypes.LongType : DataTypes.DoubleType))
                        .select(names.stream().map(name -> col(name)).toArray(Column[]::new)),
                warnings);
    }
}
