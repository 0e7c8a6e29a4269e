"""A job of any kind."""

import os
import time
import uuid
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa

from tickyard import sinks
from tickyard.connection import POLL, Connection, File, segment, show
from tickyard.errors import TickyardError, warn

T = TypeVar("T")


class Job:
    """`info` is the job as the service last described it. Whatever needs the result waits for it first."""

    def __init__(self, connection: Connection, info: dict[str, Any]) -> None:
        self._connection = connection
        self._path = f"/jobs/{segment(info['id'])}"
        self._warned = False
        self.info = info

    @classmethod
    def submit(cls, connection: Connection, type: str, request: Mapping[str, Any], file: File | None = None) -> "Job":
        # With a key, a request whose answer was lost can be sent again.
        once = {"Idempotency-Key": uuid.uuid4().hex}
        return cls(connection, connection.post(f"/jobs/{segment(type)}", request, file, headers=once))

    @property
    def id(self) -> str:
        return str(self.info["id"])

    @property
    def state(self) -> str:
        return str(self.info["state"])

    def __repr__(self) -> str:
        return f"<Job {self.id}: {self.info['type']}, {self.state}>"

    def refresh(self) -> "Job":
        return self._ask("GET", "")

    def symbols(self, status: str | None = None) -> Iterator[dict[str, Any]]:
        """What the result holds for each symbol, or for those that are COMPLETE, EMPTY, REJECTED or SET_ASIDE."""
        self.wait()
        return self._connection.symbols(f"{self._path}/symbols", status=status or "")

    def cancel(self) -> "Job":
        return self._ask("POST", "/cancel")

    def retry(self) -> "Job":
        """Carries a failed or cancelled job on from the work already done."""
        return self._ask("POST", "/retry")

    def delete(self) -> None:
        self._connection.json("DELETE", self._path)

    def wait(self, timeout: float | None = None) -> "Job":
        """Returns once the job has succeeded. After `timeout` seconds it raises TimeoutError, and the job goes on."""
        deadline = None if timeout is None else time.monotonic() + timeout
        with self._connection.job_bar(self.info["type"]) as bar:
            while self.state in ("QUEUED", "RUNNING"):
                left = None if deadline is None else max(0.0, deadline - time.monotonic())
                self._ask("GET", "", wait=POLL if left is None or left > 2 else f"{left:.3f}s", summary="true")
                show(bar, self.info)
                if left == 0 and self.state in ("QUEUED", "RUNNING"):
                    raise TimeoutError(f"Job {self.id} is still {self.state}")
        if self.info.get("symbolCount", 0) > len(self.info["request"].get("symbols", ())):
            self.refresh()
        if self.state != "SUCCEEDED":
            error = self.info["error"] or {"code": "CANCELLED", "message": f"Job {self.id} was cancelled"}
            raise TickyardError(error["code"], error["message"])
        if not self._warned:
            warn(self.info["warnings"])
            self._warned = True
        return self

    def table(self) -> pa.Table:
        return self.read(sinks.TABLE)

    def batches(self) -> pa.RecordBatchReader:
        return self.read(sinks.BATCHES)

    def download(self, path: str | os.PathLike[str], format: str | None = None) -> Path:
        """Saves the result as one file, by default in the format of its extension.

        A file that the job stored is checked against its SHA-256. One that is converted or joined on the way has none.
        """
        stored = Path(path).suffix in (".gz", ".zst", ".zip")
        return self.read(sinks.file(path, format or (None if stored else sinks.format_of(path))))

    def download_files(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Saves the result's own files, each checked against its SHA-256."""
        self.wait()
        if table := self.info["result"].get("table"):
            raise ValueError(f"Job {self.id} wrote to the table {table}, so it has no files; download it as one")
        Path(folder).mkdir(parents=True, exist_ok=True)
        return [
            self._connection.rows(
                sinks.file(Path(folder, Path(file["name"]).name), None), "GET", file["url"], file["sha256"]
            )
            for file in self._connection.json("GET", f"{self._path}/files")["files"]
        ]

    def read(self, sink: sinks.Sink[T]) -> T:
        self.wait()
        return self._connection.rows(
            sink, "GET", f"{self._path}/result", params=sink.format and {"format": sink.format}
        )

    def _ask(self, method: str, route: str, **parameters: str) -> "Job":
        self.info = self._connection.json(method, self._path + route, params=parameters)
        return self
