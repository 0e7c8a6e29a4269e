"""Times the Python client beside Polars, ArcticDB and alpaca-py. Arguments: the service, the simulator, the runs."""

import statistics
import sys
import tempfile
import time
from datetime import UTC, datetime

import arcticdb
import httpx
import polars
from alpaca.data import StockHistoricalDataClient, StockTradesRequest

import tickyard

service, simulator, runs = sys.argv[1:]
client = tickyard.Client(service)


def race(*steps, before=lambda: None, times=int(runs)):
    """Each step's median seconds after one run to warm up. All must give the same number of rows."""
    seconds, rows = [[] for _ in steps], set()
    for _ in range(1 + times):
        before()
        for step, taken in zip(steps, seconds, strict=True):
            began = time.perf_counter()
            rows.add(len(step()))
            taken.append(time.perf_counter() - began)
    assert len(rows) == 1 and 0 not in rows, rows
    return rows.pop(), [statistics.median(taken[1:]) for taken in seconds]


def read(what, library, files, symbol=None, days=None):
    scan = polars.scan_parquet(files, hive_partitioning=False)
    scan = scan.filter(polars.col("symbol") == symbol) if symbol else scan
    scan = scan.filter(polars.col("time").is_between(*days)) if days else scan
    asked = [arcticdb.ReadRequest(name, date_range=days) for name in ([symbol] if symbol else library.list_symbols())]
    rows, (ours, by_polars, by_arctic) = race(
        lambda: client.rows("minutes", symbol, *(days or ())),
        lambda: scan.sort("symbol", "time").collect(),
        lambda: range(sum(len(item.data) for item in library.read_batch(asked))),
    )
    print(
        f"{what} in Python, {rows} rows: {1e3 * ours:.1f} ms; Polars {1e3 * by_polars:.1f} ms"
        f" ({ours / by_polars:.2f} times), ArcticDB {1e3 * by_arctic:.1f} ms ({ours / by_arctic:.2f} times)"
    )


with tempfile.TemporaryDirectory() as folder:
    library = arcticdb.Arctic(f"lmdb://{folder}").create_library("minutes")
    for name, bars in client.rows("minutes").to_pandas().groupby("symbol"):
        library.write(name, bars.drop(columns="symbol").set_index("time"))
    files = [path.removeprefix("file://") for path in client.sql("SELECT file_path FROM minutes.files")[0].to_pylist()]
    read("The whole table", library, files)
    read("A symbol's year", library, files, "BUSYK")
    day = (datetime(2024, 6, 12, 4, tzinfo=UTC), datetime(2024, 6, 13, 3, 59, tzinfo=UTC))
    read("A symbol's day", library, files, "BUSYK", day)

ticks = (["AAPL", "IBM"], datetime(2024, 3, 4, 5, tzinfo=UTC), datetime(2024, 3, 6, 5, tzinfo=UTC))
sdk = StockHistoricalDataClient("simulator-key", "simulator-secret", url_override=simulator)
rows, (cold, warm, theirs) = race(
    lambda: client.trades(*ticks).to_pandas(),
    lambda: client.trades(*ticks).to_pandas(),
    lambda: sdk.get_stock_trades(StockTradesRequest(symbol_or_symbols=ticks[0], start=ticks[1], end=ticks[2])).df,
    before=lambda: httpx.delete(f"{service}/tables/stocks_trades_sip"),
    times=3,
)
print(
    f"{rows} trades to pandas: alpaca-py {theirs:.2f} s; cold {cold:.2f} s ({theirs / cold:.1f} times sooner),"
    f" warm {warm:.2f} s ({theirs / warm:.0f} times sooner)"
)
