package io.tickyard.benchmark;

import static org.apache.spark.sql.functions.array_join;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.from_json;
import static org.apache.spark.sql.functions.to_timestamp;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.slf4j.LoggerFactory;

/**
 * The flattening that one would write by hand: {@code from_json} and {@code explode} into Iceberg's own streaming sink.
 * It drops no duplicates, keeps no nanoseconds, and takes the whole topic as one batch, all of which favours it.
 */
final class PlainStreamJob {
    private PlainStreamJob() {}

    /** Takes the broker, the topic and a folder. For each line of input it makes one run, and prints rows and seconds. */
    public static void main(String[] arguments) throws Exception {
        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.caseSensitive", "true")
                .config("spark.sql.catalog.plain", "org.apache.iceberg.spark.SparkCatalog")
                .config("spark.sql.catalog.plain.type", "hadoop")
                .config("spark.sql.catalog.plain.cache-enabled", "false")
                .config("spark.sql.catalog.plain.warehouse", arguments[2])
                .getOrCreate();
        for (int run = 0; System.in.read() == '\n'; run++) {
            String table = "plain.db.trades" + run;
            spark.sql("CREATE TABLE " + table
                    + " (symbol STRING, time TIMESTAMP, price DOUBLE, size BIGINT, conditions STRING,"
                    + " exchange STRING, tape STRING, id BIGINT) USING iceberg PARTITIONED BY (day(time))"
                    + " TBLPROPERTIES ('write.distribution-mode' = 'none')");
            long began = System.nanoTime();
            spark.readStream()
                    .format("kafka")
                    .option("kafka.bootstrap.servers", arguments[0])
                    .option("subscribe", arguments[1])
                    .option("startingOffsets", "earliest")
                    .load()
                    .select(explode(from_json(
                                    col("value").cast("string"),
                                    "ARRAY<STRUCT<T: STRING, S: STRING, i: BIGINT, x: STRING, p: DOUBLE, s: BIGINT, t: STRING, c: ARRAY<STRING>, z: STRING>>",
                                    Map.<String, String>of()))
                            .as("m"))
                    .where("m.T = 't'")
                    .select(
                            col("m.S").as("symbol"),
                            to_timestamp(col("m.t")).as("time"),
                            col("m.p").as("price"),
                            col("m.s").as("size"),
                            array_join(col("m.c"), ",").as("conditions"),
                            col("m.x").as("exchange"),
                            col("m.z").as("tape"),
                            col("m.i").as("id"))
                    .writeStream()
                    .format("iceberg")
                    .option("fanout-enabled", "true")
                    .option("checkpointLocation", arguments[2] + "/checkpoint" + run)
                    .trigger(Trigger.AvailableNow())
                    .toTable(table)
                    .awaitTermination();
            double seconds = (System.nanoTime() - began) / 1e9;
            System.out.println("RUN " + spark.table(table).count() + " " + seconds);
        }
        spark.stop();
    }
}
