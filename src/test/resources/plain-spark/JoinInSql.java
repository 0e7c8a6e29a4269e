import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A user's program: it knows Spark and SQL, and no class of Tickyard's. Its argument is Alpaca's endpoint. */
public class JoinInSql {
    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.sql.shuffle.partitions", 2)
                .getOrCreate();
        for (boolean pushdown : new boolean[] {true, false}) {
            String options = "symbols \"['AAPL', 'IBM']\", start '2024-03-04', end '2024-03-05', endpoint '"
                    + arguments[0] + "/v2', pushdown '" + pushdown + "'";
            spark.sql("CREATE OR REPLACE TEMPORARY VIEW bars USING Alpaca_Stocks_Bars OPTIONS (timeframe '1Min', "
                    + options + ")");
            spark.sql("CREATE OR REPLACE TEMPORARY VIEW trades USING Alpaca_Stocks_Trades OPTIONS (" + options + ")");
            Dataset<Row> joined = spark.sql("""
                    SELECT symbol, sum(trades), count_if(trades <> trade_count OR shares <> volume), sum(shares)
                    FROM bars JOIN (
                        SELECT symbol, date_trunc('minute', time) AS time, count(*) AS trades, sum(size) AS shares
                        FROM trades GROUP BY 1, 2) USING (symbol, time)
                    WHERE symbol = 'AAPL' AND time >= TIMESTAMP '2024-03-05 05:00:00Z'
                    GROUP BY symbol""");
            joined.explain(true);
            System.out.println("RESULT " + joined.collectAsList());
        }
        spark.stop();
    }
}
