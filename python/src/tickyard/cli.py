"""The `tickyard` command."""

import argparse
import json
import os
import re
import sys
import warnings
from pathlib import Path
from typing import Any

from tickyard.client import Client
from tickyard.errors import TickyardError

_EXTRACTION = ("asset-class", "adjustment", "feed", "asof", "currency", "location", "read-mode")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tickyard", description="Market data from a Tickyard service.")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, *, gives_rows: bool = False) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary)
        added.add_argument("--url", help="by default TICKYARD_URL, or localhost:8080; a key goes in TICKYARD_KEY")
        if gives_rows:
            added.add_argument(
                "-o", "--output", help="a file, whose extension tells the format; by default CSV is printed"
            )
            added.add_argument("--format", help="parquet, arrow, feather, csv or jsonl")
        return added

    def choose_rows(added: argparse.ArgumentParser, *, fetches: bool) -> None:
        added.add_argument("symbols", nargs="+" if fetches else "*")
        added.add_argument("--start", required=fetches, help="a date, a time, or one such as -30d; included")
        added.add_argument("--end", help="likewise")
        added.add_argument("--session", help="regular, extended or overnight")
        added.add_argument("--columns", help="with commas")
        added.add_argument("--limit", type=int)

    for kind in ("bars", "trades", "quotes"):
        data = command(kind, f"read {kind}, fetching those that the service lacks", gives_rows=True)
        choose_rows(data, fetches=True)
        if kind == "bars":
            data.add_argument("--timeframe", required=True, help="such as 1Min or 1Day")
            data.add_argument("--adjusted-by", help="alpaca, or tickyard to adjust raw bars on the way out")
            data.add_argument("--adjusted-as-of", help="the date whose prices are meant")
        for option in _EXTRACTION:
            data.add_argument(f"--{option}")
    rows = command("rows", "read what a table holds", gives_rows=True)
    rows.add_argument("table")
    choose_rows(rows, fetches=False)
    for option in ("asof", "timeframe", "adjustment", "adjusted-as-of", "snapshot-id"):
        rows.add_argument(f"--{option}")
    factors = command("factors", "read the factors by which a table's raw bars are adjusted", gives_rows=True)
    factors.add_argument("table")
    factors.add_argument("symbols", nargs="*")
    doubts = command("doubts", "list what a table knows to be missing, doubled or unsure", gives_rows=True)
    doubts.add_argument("table")
    doubts.add_argument("symbols", nargs="*")
    for option in ("start", "end"):
        doubts.add_argument(f"--{option}")
    securities = command("securities", "see who had which ticker when", gives_rows=True)
    securities.add_argument("symbols", nargs="*")
    securities.add_argument("--asof", help="the symbols mean their holders of that date")
    securities.add_argument("--ids", help="with commas")
    command("sql", "run a query over the tables", gives_rows=True).add_argument("query")
    command("tables", "list the tables")

    submit = command("submit", "start a job, and print its id")
    submit.add_argument("type", help="such as bars, assets, news or candles")
    submit.add_argument("request", help="its body as JSON, or - to read that from standard input")
    submit.add_argument("--file", help="the file of an import, or of candles")
    command("job", "show a job").add_argument("id")
    command("wait", "wait for a job to succeed").add_argument("id")
    command("cancel", "stop a job").add_argument("id")
    download = command("download", "wait for a job, and save its result")
    download.add_argument("id")
    download.add_argument("-o", "--output", required=True, help="a file; or a folder, for the job's own files")
    download.add_argument("--format")
    return parser


def _run(client: Client, command: str, given: dict[str, Any]) -> None:
    output, format = given.pop("output", None), given.pop("format", None)
    match command:
        case "tables":
            for table in client.tables():
                print(table["name"], table.get("rows", table.get("error")), sep="\t")
        case "submit":
            request = json.loads(sys.stdin.read() if given["request"] == "-" else given["request"])
            if not isinstance(request, dict):
                raise ValueError("the request must be one JSON object")
            print(client.submit(given["type"], request, file=given.get("file")).id)
        case "job" | "wait" | "cancel":
            job = client.job(given["id"])
            job = job.wait() if command == "wait" else job.cancel() if command == "cancel" else job
            print(json.dumps(job.info, indent=2))
        case "download" if output.endswith(os.sep) or Path(output).is_dir():
            print(*client.job(given["id"]).download_files(output), sep="\n")
        case "download":
            client.job(given["id"]).download(output, format)
        case _:
            printed = output in (None, "-")
            reads = client.to_stream(sys.stdout.buffer, format or "csv") if printed else client.to_file(output, format)
            getattr(reads, command)(**{name: value for name, value in given.items() if value != []})


def _joined(words: list[str]) -> list[str]:
    """Writes `--start -30d` as one word, since argparse would take the time for an option."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in ("--start", "--end", "--asof", "--adjusted-as-of") and re.match(r"-\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def main() -> int:
    given = vars(_parser().parse_args(_joined(sys.argv[1:])))
    warnings.showwarning = lambda message, *_, **__: print(f"tickyard: warning: {message}", file=sys.stderr)
    try:
        with Client(given.pop("url")) as client:
            _run(client, given.pop("command"), given)
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python would complain of that again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (TickyardError, ValueError, OSError) as failure:
        print(f"tickyard: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
