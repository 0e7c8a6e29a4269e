"""Reads through the connector jar, with alpaca-pyspark's options. Arguments: the jar, Alpaca's URL."""

import sys
import tempfile

from pyspark.sql import SparkSession

jar, endpoint = sys.argv[1:]
with tempfile.TemporaryDirectory() as warehouse:
    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.jars", jar)
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.sql.warehouse.dir", warehouse)
        .config("spark.alpaca.api.key", "simulator-key")
        .config("spark.alpaca.api.secret", "simulator-secret")
        .getOrCreate()
    )
    options = {
        "symbols": ["AAPL", "IBM"],
        "endpoint": endpoint,
        "timeframe": "1Day",
        "feed": "delayed_sip",
        "start": "2024-03-05T00:00:00-05:00",
        "end": "2024-03-05T23:59:59-05:00",
        "limit": 1000,
    }
    bars = spark.read.format("Alpaca_Stocks_Bars").options(**options).load()
    trades = spark.read.format("Alpaca_Stocks_Trades").options(**options).load()
    actions = (
        spark.read.format("Alpaca_Corporate_Actions")
        .options(symbols=["DIV"], endpoint=endpoint, start="2024-01-01", end="2024-12-31", date_type="ex_date")
        .load()
    )
    # Spark 3.5 cannot read a table in its catalog through this kind of source.
    kind = "TEMPORARY VIEW" if spark.version.startswith("3") else "TABLE"
    spark.sql(f"""CREATE {kind} coins USING Alpaca_Crypto_Bars OPTIONS (symbols 'BTC/USD', timeframe '1Hour',
        start '2024-03-05', end '2024-03-05', endpoint '{endpoint}')""")
    found = [
        spark.version,
        [row.trade_count for row in bars.orderBy("symbol").collect()],
        trades.where("symbol = 'IBM'").count(),
        [row.ca_type for row in actions.collect()],
        spark.sql("SELECT count(DISTINCT time) FROM coins").first()[0],
    ]
    spark.stop()
print("RESULT", *found)
