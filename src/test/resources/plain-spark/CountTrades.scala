import org.apache.spark.sql.SparkSession

/** A user's program, with the keys in Spark's settings. Its argument is Alpaca's endpoint. */
object CountTrades {
  def main(arguments: Array[String]): Unit = {
    val spark = SparkSession.builder().config("spark.sql.shuffle.partitions", 2).getOrCreate()
    import spark.implicits._
    val options = Map("symbols" -> "AAPL,IBM", "start" -> "2024-03-04", "end" -> "2024-03-04", "endpoint" -> arguments(0))
    val trades = spark.read.format("Alpaca_Stocks_Trades").options(options).load()
    val counts = trades.groupBy($"symbol").count().as[(String, Long)].collect().sorted
    println("RESULT " + counts.mkString(" "))
    spark.stop()
  }
}
