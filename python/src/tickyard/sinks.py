"""Where a reply's bytes go. A sink may be started again, and leaves nothing of a reply that broke off."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import IOBase
from pathlib import Path
from typing import IO, Generic, TypeVar, cast

import pyarrow as pa

T = TypeVar("T")

_FORMATS = {
    ".parquet": "parquet",
    ".pq": "parquet",
    ".arrow": "arrow",
    ".arrows": "arrow",
    ".feather": "feather",
    ".csv": "csv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
}


@dataclass(frozen=True)
class Sink(Generic[T]):
    """`format` is the one to ask for; None takes whichever is stored."""

    format: str | None
    take: Callable[[Iterator[bytes]], T]


class _Stream:
    """As much of a file as Arrow's reader needs."""

    closed = False

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def read(self, size: int) -> bytes:
        pieces = []
        while size > 0 and (piece := self._rest or memoryview(next(self._chunks, b""))):
            pieces.append(piece[:size])
            self._rest = piece[size:]
            size -= len(pieces[-1])
        return b"".join(pieces)


def _table(chunks: Iterator[bytes]) -> pa.Table:
    table = pa.ipc.open_stream(cast(IOBase, _Stream(chunks))).read_all()
    for _ in chunks:  # A checksum is judged at the end of the reply.
        pass
    return table


def _spool(chunks: Iterator[bytes]) -> IO[bytes]:
    file = tempfile.TemporaryFile()
    try:
        file.writelines(chunks)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return file


def _batches(chunks: Iterator[bytes]) -> pa.RecordBatchReader:
    file = _spool(chunks)
    reader = pa.ipc.open_stream(cast(IOBase, file))

    def each() -> Iterator[pa.RecordBatch]:
        with file:
            yield from reader

    return pa.RecordBatchReader.from_batches(reader.schema, each())


TABLE = Sink("arrow", _table)

BATCHES = Sink("arrow", _batches)
"""Goes through a temporary file, so the caller may take any time over a batch, and never sees half a reply."""


def stream(out: IO[bytes], format: str) -> Sink[None]:
    def take(chunks: Iterator[bytes]) -> None:
        with _spool(chunks) as whole:
            shutil.copyfileobj(whole, out)

    return Sink(format, take)


def file(path: str | os.PathLike[str], format: str | None) -> Sink[Path]:
    """The file appears only once it is whole."""
    target = Path(path).expanduser()
    if not target.parent.is_dir() or (target.exists() and not target.is_file()):
        raise ValueError(f"{target} cannot be written: name a file in a folder that exists")

    def take(chunks: Iterator[bytes]) -> Path:
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with draft.open("xb") as out:
                out.writelines(chunks)
            return draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)

    return Sink(format, take)


def format_of(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in _FORMATS:
        raise ValueError(f"{path} does not tell its format: give one, or end the name in {', '.join(_FORMATS)}")
    return _FORMATS[extension]
