"""Files as pandas and pyarrow write them."""

import datetime
import decimal
import json

import pandas
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet
import pytest

import tickyard

AT = datetime.datetime(2024, 3, 4, 14, 30, tzinfo=datetime.UTC)
TRADES = pa.table(
    {
        "symbol": pa.array(["AAA", "BBB", "AAA"]).dictionary_encode(),
        "time": pa.array([1709562600_000000007, 1709562601_000000000, 1709562600_000000003], pa.timestamp("ns", "UTC")),
        "price": [50.1, 700.5, 50.2],
        "size": pa.array([100, 200, 300], pa.uint32()),
    }
)


def stream(table, path, codec=None):
    with pa.ipc.new_stream(str(path), table.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as out:
        out.write_table(table, max_chunksize=2)


WRITERS = {
    "feather": pyarrow.feather.write_feather,
    "feather with zstd": lambda table, path: pyarrow.feather.write_feather(table, path, "zstd", chunksize=1),
    "stream": stream,
    "stream with lz4": lambda table, path: stream(table, path, "lz4"),
    "parquet with brotli": lambda table, path: pyarrow.parquet.write_table(table, path, compression="brotli"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_candles_of_a_typed_file(client, tmp_path, writer):
    WRITERS[writer](TRADES, tmp_path / "trades")
    candles = client.submit("candles", file=tmp_path / "trades").table()
    assert candles.select(["symbol", "time", "open", "close", "volume"]).to_pylist() == [
        {"symbol": "AAA", "time": AT, "open": 50.2, "close": 50.1, "volume": 400},
        {"symbol": "BBB", "time": AT, "open": 700.5, "close": 700.5, "volume": 200},
    ]


def test_arrow_keeps_its_values(client, tmp_path):
    values = {
        "view": ("a text that is too long to be inlined", pa.string_view()),
        "large": ("é", pa.large_string()),
        "bytes": (b"\x00\xff", pa.binary()),
        "tiny": (-128, pa.int8()),
        "unsigned": (2**32 - 1, pa.uint32()),
        "huge": (2**64 - 1, pa.uint64()),
        "single": (1.5, pa.float32()),
        "exact": (decimal.Decimal("-12.340"), pa.decimal128(9, 3)),
        "truth": (True, pa.bool_()),
        "day": (datetime.date(1969, 12, 31), pa.date32()),
        "day64": (datetime.date(1969, 12, 31), pa.date64()),
        "seconds": (AT, pa.timestamp("s", "America/New_York")),
        "naive": (AT.replace(tzinfo=None), pa.timestamp("ms")),
        "list": (["@", None, "T"], pa.large_list(pa.string())),
        "struct": ({"a": [1, 2], "b": None}, pa.struct([("a", pa.list_(pa.int64())), ("b", pa.string())])),
    }
    table = pa.table({name: pa.array([value, None, value], type) for name, (value, type) in values.items()})
    stream(table, tmp_path / "all")
    read = pyarrow.parquet.read_table(client.submit("import", file=tmp_path / "all").download(tmp_path / "all.parquet"))
    nested = ["list", "struct"]
    assert read.drop_columns(nested).to_pylist() == table.drop_columns(nested).to_pylist()
    assert read["list"].to_pylist() == ['["@",null,"T"]', None, '["@",null,"T"]']
    assert json.loads(read["struct"][2].as_py())["a"] == [1, 2]


def test_a_stream_cut_between_its_batches_is_refused(client, tmp_path):
    stream(TRADES, tmp_path / "trades")
    (tmp_path / "trades").write_bytes((tmp_path / "trades").read_bytes()[:-8])
    with pytest.raises(tickyard.TickyardError, match="cut short"):
        client.submit("import", file=tmp_path / "trades")


def test_a_frame_with_two_levels_of_columns(client, tmp_path):
    levels = pandas.MultiIndex.from_product([["Close", "High", "Low", "Open"], ["AAA"]], names=["Price", "Ticker"])
    days = pandas.DatetimeIndex(["2024-03-04", "2024-03-05"], name="Date")
    pandas.DataFrame([[2.0, 3.0, 1.0, 1.5], [2.5, 3.5, 2.0, 2.0]], days, levels).to_csv(tmp_path / "frame.csv")
    with pytest.warns(tickyard.TickyardWarning, match="LINES_SKIPPED"):
        client.submit("import", file=tmp_path / "frame.csv", kind="bars", output={"table": "of_a_frame"}).wait()
    (week,) = client.rows("of_a_frame", "AAA", timeframe="1Week").to_pylist()
    assert (week["open"], week["high"], week["low"], week["close"]) == (1.5, 3.5, 1.0, 2.5)


def test_a_refusal_brings_a_request_that_works(client, tmp_path):
    file = tmp_path / "AAA-trades.csv"
    file.write_text("2024-03-04 14:30:00,50.1,100\n2024-03-04 14:30:01,50.2,30\n")
    with pytest.raises(tickyard.TickyardError) as refusal:
        client.preview("candles", file=file)

    preview = client.preview("candles", refusal.value.suggestion, file=file)
    assert [column["role"] for column in preview["columns"]] == ["time", "price", "size"]
    (candle,) = client.submit("candles", refusal.value.suggestion, file=file).table().to_pylist()
    assert (candle["symbol"], candle["volume"]) == ("AAA", 130)


def test_a_price_of_zero_counts_only_on_request(client, tmp_path):
    file = tmp_path / "trades.csv"
    file.write_text("symbol,time,price,size\nAAA,2024-03-04 14:30:00,50.1,1\nAAA,2024-03-04 14:30:01,0,1\n")

    with pytest.warns(tickyard.TickyardWarning):
        usual = client.submit("candles", file=file).wait()
    with pytest.warns(tickyard.TickyardWarning, match="ZERO_PRICES"):
        counted = client.submit("candles", file=file, leave_out=[]).wait()

    assert [job.table()["low"].to_pylist() for job in (usual, counted)] == [[50.1], [0]]
