"""The way in."""

import os
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO, Any, Self

import pyarrow as pa

from tickyard import sinks
from tickyard.connection import Connection, File, segment
from tickyard.jobs import Job
from tickyard.reads import Reads
from tickyard.schedules import Schedules
from tickyard.values import Length, Names, Time, fields, listed, to_json
from tickyard.webhooks import Webhooks

_JOBS_A_PAGE = 100
_WITH_DRY_RUN = ("import", "candles")


class Client(Reads[pa.Table]):
    """A Tickyard service. Its calls for rows, such as `bars`, `news`, `rows` and `sql`, return a `pyarrow.Table`.

    Args:
        url: By default TICKYARD_URL, or else http://localhost:8080.
        api_key: By default TICKYARD_KEY.
        outage: How many seconds to keep trying while the service is away or busy.
        progress: Whether long work shows a bar. By default it does in a terminal or a notebook.
    """

    def __init__(
        self, url: str | None = None, api_key: str | None = None, *, outage: float = 120, progress: bool | None = None
    ) -> None:
        watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        connection = Connection(
            url or os.environ.get("TICKYARD_URL") or "http://localhost:8080",
            (api_key or os.environ.get("TICKYARD_KEY", "")).strip(),
            outage,
            watched if progress is None else progress,
        )
        super().__init__(connection, sinks.TABLE)
        self.schedules = Schedules(connection)
        self.webhooks = Webhooks(connection)

    @property
    def batches(self) -> Reads[pa.RecordBatchReader]:
        """The same calls for what does not fit in memory: `for batch in client.batches.trades(…)`."""
        return Reads(self._connection, sinks.BATCHES)

    def to_file(self, path: str | os.PathLike[str], format: str | None = None) -> Reads[Path]:
        """The same calls into a file, by default in the format of its extension."""
        return Reads(self._connection, sinks.file(path, format or sinks.format_of(path)))

    def to_stream(self, out: IO[bytes], format: str) -> Reads[None]:
        """The same calls into an open file, which gets nothing until all has arrived."""
        return Reads(self._connection, sinks.stream(out, format))

    def tables(self) -> list[dict[str, Any]]:
        return list(self._connection.json("GET", "/tables")["tables"])

    def freshness(self, table: str) -> dict[str, Any] | None:
        """How far a table is complete, and how many trading days it is behind. None if it records no coverage."""
        found = self._connection.json("GET", f"/tables/{segment(table)}").get("freshness")
        return None if found is None else dict(found)

    def set_upkeep(
        self,
        table: str,
        *,
        enabled: bool = True,
        retention: Length | None = None,
        max_snapshots: int | None = None,
    ) -> dict[str, Any]:
        """Says whether a table's upkeep runs by itself, and which snapshots it keeps. Returns what then holds.

        It replaces all three: a limit that is left out is lifted.
        """
        body = fields(enabled=enabled, retention=retention, max_snapshots=max_snapshots)
        return dict(self._connection.json("PUT", f"/tables/{segment(table)}/upkeep", json=body))

    def coverage(self, table: str, prefix: str = "") -> Iterator[dict[str, Any]]:
        """The ranges that a table holds of each symbol, or of those that begin so."""
        return self._connection.symbols(f"/tables/{segment(table)}/coverage", prefix=prefix)

    def audit(
        self,
        table: str,
        symbols: Names | None = None,
        start: Time | None = None,
        end: Time | None = None,
        *,
        repair: bool = False,
        offline: bool = False,
        **more: Any,
    ) -> pa.Table:
        """A row for each thing that is wrong with a table of bars or trades.

        With `repair` the affected days are fetched again. With `offline` Alpaca is asked nothing, and less is found.
        """
        scope = {"table": table, "symbols": listed(symbols), "start": start, "end": end}
        return self.submit("audit", scope, repair=repair, offline=offline, **more).table()

    def findings(self, table: str, prefix: str = "") -> Iterator[dict[str, Any]]:
        """What audits have found and not seen mended, for each symbol or for those that begin so."""
        return self._connection.symbols(f"/tables/{segment(table)}/findings", prefix=prefix)

    def check(self) -> pa.Table:
        """Tries what Tickyard assumes of Alpaca, with at most 60 requests. It has a row for each assumption."""
        return self.submit("check").table()

    def submit(
        self,
        type: str,
        request: Mapping[str, Any] | None = None,
        *,
        file: File | None = None,
        notify: Names | None = None,
        **more: Any,
    ) -> Job:
        """Starts a job, as `POST /jobs/{type}` does. Its fields are in `request`, or given as keywords.

        An import, or candles, can take a `file`. The webhooks that `notify` names are told of its end.
        """
        return Job.submit(self._connection, type, to_json(request or {}) | fields(notify=listed(notify), **more), file)

    def preview(
        self, type: str, request: Mapping[str, Any] | None = None, *, file: File | None = None, **more: Any
    ) -> dict[str, Any]:
        """How an import, or candles, would read their input: its dialect, columns, first rows and warnings."""
        if type not in _WITH_DRY_RUN:
            raise ValueError(f"{type} has no preview. These have: {', '.join(_WITH_DRY_RUN)}")
        body = to_json(request or {}) | fields(**more)
        return dict(self._connection.post(f"/jobs/{segment(type)}", body, file, params={"dryRun": "true"}))

    def jobs(self, *, schedule: str | None = None, state: str | None = None) -> Iterator[Job]:
        """Newest first: all jobs, or those of a schedule or in a state."""
        for info in self._connection.pages("/jobs", "jobs", _JOBS_A_PAGE, fields(schedule=schedule, state=state)):
            yield Job(self._connection, info)

    def job(self, id: str) -> Job:
        return Job(self._connection, self._connection.json("GET", f"/jobs/{segment(id)}"))

    def close(self) -> None:
        self._connection.http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()
