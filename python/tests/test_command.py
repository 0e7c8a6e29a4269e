import json
import os
import subprocess
import sys
from pathlib import Path

import pandas
import pytest

PROJECT = Path(__file__).parents[1]
WEEK = "--start 2024-03-04 --end 2024-03-08"


@pytest.fixture
def shell(service, alpaca, tmp_path):
    def run(line, folder=Path(sys.executable).parent, **more):
        settings = {"TICKYARD_URL": service.url, "TICKYARD_KEY": service.key, "PATH": f"{folder}:{os.defpath}"}
        return subprocess.run(line, shell=True, cwd=tmp_path, env=settings | more, capture_output=True, text=True)

    return run


def test_rows_go_to_a_file_or_are_printed(shell, tmp_path):
    saved = shell(f"tickyard bars T VZ --timeframe 1Hour {WEEK} -o bars.parquet")
    assert (saved.returncode, saved.stdout, saved.stderr) == (0, "", "")
    first = pandas.read_parquet(tmp_path / "bars.parquet").query("symbol == 'VZ'").volume.iloc[0]

    printed = shell("tickyard rows stocks_bars_1hour_sip_raw vz --columns symbol,volume | head -2")
    assert (printed.stdout, printed.stderr) == (f"symbol,volume\nVZ,{first}\n", "")


def test_a_time_may_be_relative(shell):
    printed = shell(
        "tickyard bars BTC/USD --asset-class crypto --timeframe 1Day --start -9d --end -3d --columns symbol"
    )
    assert (printed.stdout, printed.stderr) == ("symbol\n" + "BTC/USD\n" * 7, "")


def test_a_job_goes_from_submit_to_download(shell, tmp_path):
    request = json.dumps({"symbols": "F,ZZNONE", "timeframe": "1Day", "start": "2024-03-04", "end": "2024-03-08"})
    done = shell(f"tickyard download $(tickyard submit bars '{request}') -o out/")
    assert len(pandas.read_parquet(tmp_path / done.stdout.strip())) == 5
    assert done.stderr.startswith("tickyard: warning: SYMBOLS_EMPTY")


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("--timeframe 90Min", "INVALID_REQUEST: timeframe"),
        ("--timeframe 1Day -o bars.xlsx", "does not tell its format"),
    ],
)
def test_an_error_is_one_line(shell, words, says):
    failed = shell(f"tickyard bars F {WEEK} {words}")
    assert (failed.returncode, len(failed.stderr.splitlines())) == (1, 1)
    assert says in failed.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs(shell, tmp_path, source):
    def pip(command, *words):
        subprocess.run([sys.executable, "-m", "pip", command, "--no-deps", "--no-build-isolation", *words], check=True)

    if source == "wheel":
        pip("wheel", "--wheel-dir", tmp_path, PROJECT)
    wheel = next(tmp_path.glob("*.whl"), None)
    pip("install", "--target", tmp_path / "site", wheel or f"git+{PROJECT.parent.as_uri()}#subdirectory=python")

    assert (tmp_path / "site/tickyard/py.typed").exists()
    ran = shell("tickyard sql 'SELECT 6 * 7 AS n'", tmp_path / "site/bin", PYTHONPATH=str(tmp_path / "site"))
    assert ran.stdout == "n\n42\n"


def test_securities_and_their_ids_are_the_same_in_the_command_and_the_client(shell, client):
    ids = client.bars("GE", "1Day", "2024-03-04", "2024-03-08", columns="security_id")["security_id"].unique()
    listed = client.securities("GE", "2024-03-05").to_pylist()

    assert [(row["security_id"], row["symbol"], row["to"]) for row in listed] == [(ids[0].as_py(), "GE", None)]
    assert shell(f"tickyard securities --ids {ids[0]}").stdout.splitlines()[1].startswith(f"{ids[0]},GE,")
    printed = shell(f"tickyard rows stocks_bars_1day_sip_raw GE --asof 2024-03-05 {WEEK} --columns security_id")
    assert printed.stdout.split() == ["security_id", *[ids[0].as_py()] * 5]
