import datetime

import pandas
import pytest

import tickyard

DAYS = {"symbols": ["F", "IBM"], "timeframe": "1Day", "start": datetime.date(2024, 3, 4), "end": "2024-03-08"}


def test_a_result_is_read_and_saved(client, tmp_path):
    job = client.submit("bars", DAYS, output={"partitionBy": ["symbol"]})
    rows = job.table().to_pandas()

    assert (job.state, len(rows)) == ("SUCCEEDED", 10)
    assert pandas.read_csv(job.download(tmp_path / "all.csv")).close.equals(rows.close)
    files = client.job(job.id).download_files(tmp_path / "parts")
    assert pandas.concat(map(pandas.read_parquet, files), ignore_index=True).equals(rows)


def test_a_job_into_a_table_gives_its_rows(client):
    job = client.submit("bars", DAYS, output={"table": "of_a_job", "mode": "sync"})
    assert job.table().equals(client.rows("of_a_job", snapshot_id=int(job.info["result"]["snapshotId"])))


def test_a_damaged_file_is_refused_and_not_kept(client, service, tmp_path):
    job = client.submit("bars", DAYS).wait()
    (stored,) = (service.folder / "data/warehouse/results" / job.id).glob("*.parquet")
    stored.write_bytes(stored.read_bytes().replace(b"PAR1", b"PAR2"))

    for download in (lambda: job.download(tmp_path / "one.parquet"), lambda: job.download_files(tmp_path)):
        with pytest.raises(tickyard.TickyardError, match="CHECKSUM_MISMATCH"):
            download()
    assert not list(tmp_path.iterdir())


def test_a_job_is_cancelled_and_retried(client, alpaca):
    alpaca.set(latency="20s")
    job = client.submit("bars", DAYS)
    with pytest.raises(TimeoutError):
        job.wait(timeout=0.1)
    with pytest.raises(tickyard.TickyardError, match="CANCELLED"):
        job.cancel().wait()

    alpaca.set(latency="0ms")
    assert job.retry().table().num_rows == 10


def test_a_failed_job_raises_its_code(client):
    with pytest.raises(tickyard.TickyardError) as failed:
        client.sql("SELECT 1 / (id - 1) FROM range(3)")
    assert failed.value.code == "QUERY_FAILED"


def test_a_universe_is_accounted_for_in_pages(client, monkeypatch):
    monkeypatch.setattr(tickyard.connection, "_SYMBOLS_A_PAGE", 7)
    chain = {"underlyings": "SPY", "expiration_to": datetime.date(2024, 3, 8)}
    days = {name: DAYS[name] for name in ("timeframe", "start", "end")}
    job = client.submit("bars", days, universe=chain, output={"table": "chain", "mode": "sync"})

    contracts = [line["symbol"] for line in job.symbols("COMPLETE")]

    assert len(contracts) == job.info["progress"]["universe"]["symbols"] == 20
    assert [line["symbol"] for line in client.coverage("chain", prefix="SPY240308P")] == contracts[10:]


def test_a_job_that_was_polled_by_its_summary_ends_with_all_its_symbols(client):
    symbols = [f"S{number}" for number in range(10, 40)]
    assert client.submit("bars", DAYS | {"symbols": symbols}).wait().info["request"]["symbols"] == symbols


def test_the_other_datasets_come_in_one_call(client):
    assert client.calendar("2024-03-28", "2024-04-01")["date"].to_pylist() == [
        datetime.date(2024, 3, 28),
        datetime.date(2024, 4, 1),
    ]
    assert client.assets(asset_class="crypto", symbols="btc-usd")["tradable"].to_pylist() == [True]
    puts = client.option_contracts("SPY", expiration_from="2024-03-08", expiration_to="2024-03-08", type="put")
    assert puts["strike_price"].to_pylist() == [100 + 2.5 * step for step in range(10)]
    assert client.auctions("IBM", "2024-03-04", "2024-03-04")["condition"].to_pylist() == ["O", "Q", "6", "M"]
    assert client.news(None, "2024-03-04", "2024-03-04", include_content=False)["content"].null_count == 144
