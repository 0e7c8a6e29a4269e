import datetime
import pickle
import socket
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from zoneinfo import ZoneInfo

import httpx
import pandas
import polars
import pyarrow as pa
import pytest

import tickyard

WEEK = ("2024-03-04", "2024-03-08")


def alpacas_closes(alpaca, symbol, timeframe):
    reply = httpx.get(
        f"{alpaca.url}/v2/stocks/bars?symbols={symbol}&timeframe={timeframe}&limit=10000"
        "&start=2024-03-04T05:00:00Z&end=2024-03-09T04:59:59Z",
        headers={"APCA-API-KEY-ID": "simulator-key", "APCA-API-SECRET-KEY": "simulator-secret"},
    ).json()
    assert reply["next_page_token"] is None
    return [bar["c"] for bar in reply["bars"][symbol]]


def test_bars_are_alpacas_and_the_second_call_asks_for_nothing(client, alpaca):
    first = client.bars(["MSFT", "aapl"], "1Min", *WEEK)
    assert alpaca.take_requests() > 0
    assert client.bars("AAPL,MSFT", "1Min", *WEEK).equals(first)
    assert alpaca.take_requests() == 0
    assert first["close"].to_pylist() == alpacas_closes(alpaca, "AAPL", "1Min") + alpacas_closes(alpaca, "MSFT", "1Min")


@pytest.mark.parametrize(
    "at",
    [
        lambda hour: datetime.datetime(2024, 3, 5, hour),
        lambda hour: datetime.datetime(2024, 3, 5, hour + 6, tzinfo=ZoneInfo("Europe/Berlin")),
        lambda hour: pandas.Timestamp(2024, 3, 5, hour + 5, tz="UTC"),
        lambda hour: pandas.Timestamp(2024, 3, 5, hour).to_datetime64(),
    ],
)
def test_a_time_in_any_form_is_the_same_instant(client, at):
    times = client.bars(pandas.Series(["AAPL"]), "1Min", at(10), at(11), columns=["time"])["time"].to_pylist()
    assert [str(times[0]), str(times[-1])] == ["2024-03-05 15:00:00+00:00", "2024-03-05 16:00:00+00:00"]


def test_a_date_is_a_whole_day_and_a_timestamp_keeps_its_nanoseconds(client):
    day = datetime.date(2024, 3, 5)
    assert client.bars("btc-usd", "1Hour", day, day, asset_class="crypto").num_rows == 24

    trades = client.trades("IBM", "2024-03-05 10:00", "2024-03-05 10:05")
    instant = pandas.Timestamp(trades["time_ns"][3].as_py(), tz="UTC")
    later = client.trades("IBM", instant + pandas.Timedelta(1), "2024-03-05 10:05")
    assert later["time_ns"].to_pylist() == [time for time in trades["time_ns"].to_pylist() if time > instant.value]


def test_every_form_has_the_same_rows(client, tmp_path):
    asked = ("IBM", "2024-03-05 10:00", "2024-03-05 10:30")
    table = client.quotes(*asked)
    assert table.num_rows > 100
    assert pa.Table.from_batches(list(client.batches.quotes(*asked))).equals(table)
    assert client.rows("stocks_quotes_sip", *asked).equals(table)
    assert client.sql("SELECT count(*) AS n FROM stocks_quotes_sip")["n"].to_pylist() == [table.num_rows]

    feather = client.to_file(tmp_path / "quotes.feather").quotes(*asked)
    pandas.testing.assert_frame_equal(pandas.read_feather(feather), table.to_pandas())
    assert polars.read_ipc(feather).equals(polars.from_arrow(table))


def test_warnings_and_errors_have_their_codes(client, service, tmp_path):
    with pytest.warns(tickyard.TickyardWarning, match="ZZNONE") as caught:
        client.bars(["F", "ZZNONE"], "1Day", *WEEK)
    assert [(warning.message.code, warning.filename) for warning in caught] == [("SYMBOLS_EMPTY", __file__)]

    with warnings.catch_warnings(action="error"), pytest.raises(tickyard.TickyardWarning, match="OUTSIDE_COVERAGE"):
        client.to_file(tmp_path / "f.csv").rows("stocks_bars_1day_sip_raw", "F", "2020-01-01")
    assert not list(tmp_path.iterdir())

    with pytest.raises(tickyard.TickyardError, match="minutes go from 1 to 59") as refused:
        client.bars("F", "90Min", *WEEK)
    assert (pickle.loads(pickle.dumps(refused.value)).code, refused.value.status) == ("INVALID_REQUEST", 400)
    with pytest.raises(tickyard.TickyardError, match="INVALID_REQUEST"):
        client.rows("no?such=table")
    with pytest.raises(tickyard.TickyardError, match="UNAUTHORIZED"):
        tickyard.Client(service.url, "wrong").tables()


def test_a_slow_fetch_shows_its_progress(service, alpaca, capsys):
    alpaca.set(latency="4500ms")
    bars = tickyard.Client(service.url, service.key, progress=True).bars("KO", "1Day", *WEEK)
    assert bars.num_rows == 5
    assert "Fetching bars" in capsys.readouterr().err


def test_a_call_rides_out_a_restart(client, service, alpaca):
    alpaca.set(latency="20s")
    with ThreadPoolExecutor() as pool:
        call = pool.submit(client.bars, "GE", "5Min", *WEEK)
        service.await_a_running_job()
        service.kill()
        alpaca.set(latency="0ms")
        service.start()
        assert call.result()["close"].to_pylist() == alpacas_closes(alpaca, "GE", "5Min")


def serve(replies):
    """A server that sends each of these bodies as one chunk, and ends the reply only where it says so."""
    server = socket.create_server(("127.0.0.1", 0))

    def answer():
        with server:
            for body, whole in replies:
                with server.accept()[0] as caller:
                    request = b""
                    while not request.endswith(b"}"):
                        request += caller.recv(4096)
                    caller.sendall(b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n" % len(body))
                    caller.sendall(body + b"\r\n" + (b"0\r\n\r\n" if whole else b""))

    threading.Thread(target=answer, daemon=True).start()
    return f"127.0.0.1:{server.getsockname()[1]}"


def test_a_reply_that_breaks_between_batches_is_never_taken_as_whole():
    batch = pa.record_batch({"n": [1, 2]})
    half = batch.schema.serialize().to_pybytes() + batch.serialize().to_pybytes()
    whole = half + batch.serialize().to_pybytes()

    assert tickyard.Client(serve([(half, False), (whole, True)])).rows("t").num_rows == 4
    with pytest.raises(tickyard.TickyardError, match="BROKEN_REPLY"):
        tickyard.Client(serve([(half, False)] * 3)).batches.rows("t")


def test_it_gives_up_on_an_address_where_nothing_listens():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(tickyard.TickyardError, match="UNREACHABLE"):
            tickyard.Client(f"127.0.0.1:{unused.getsockname()[1]}", outage=1).tables()
