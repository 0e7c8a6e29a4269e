"""Requests that outlast a restart of the service."""

import hashlib
import json
import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from tqdm import tqdm

from tickyard.errors import TickyardError, warn
from tickyard.sinks import Sink

T = TypeVar("T")
File = str | os.PathLike[str]

POLL = "2s"
"""How long the service holds a request before it reports a job's progress."""

_FIRST_CONTACT_SECONDS = 5.0
_MOST_BROKEN_REPLIES = 3
_SYMBOLS_A_PAGE = 20_000
_SHA256_TAG = re.compile(r'"([0-9a-f]{64})"')


class StillFetching(TickyardError):
    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem["code"], problem["detail"], problem["status"])
        self.job: Mapping[str, Any] | None = problem.get("job")


def segment(name: str) -> str:
    """A name as one part of a path, whatever it holds."""
    return quote(name, safe="").replace(".", "%2E")


class Connection:
    def __init__(self, url: str, api_key: str | None, outage: float, progress: bool) -> None:
        if api_key and not (api_key.isascii() and api_key.isprintable()):
            raise ValueError("An API key has only printable ASCII characters")
        self.http = httpx.Client(
            base_url=url if "://" in url else f"http://{url}",
            headers={"Accept-Encoding": "identity"} | ({"Authorization": f"Bearer {api_key}"} if api_key else {}),
            timeout=httpx.Timeout(600, connect=5),
        )
        self._outage = outage
        self._progress = progress
        self._reached = False

    def json(self, method: str, path: str, **request: Any) -> Any:
        return self._send(method, path, request, lambda reply: json.loads(reply.read() or "null"))

    def post(self, path: str, body: Mapping[str, Any], file: File | None, **request: Any) -> Any:
        """With a file it is a form, which is sent from the disk and not from memory."""
        if file is None:
            return self.json("POST", path, json=body, **request)
        with open(file, "rb") as content:
            return self.json("POST", path, data={"request": json.dumps(body)}, files={"file": content}, **request)

    def symbols(self, path: str, **filters: str) -> Iterator[dict[str, Any]]:
        """The lines of a route that pages by symbol."""
        return self.pages(path, "symbols", _SYMBOLS_A_PAGE, filters)

    def pages(self, path: str, field: str, size: int, filters: dict[str, str]) -> Iterator[dict[str, Any]]:
        token = ""
        while token is not None:
            page = self.json("GET", path, params=filters | {"limit": size, "pageToken": token})
            yield from page[field]
            token = page["nextPageToken"]

    def rows(self, sink: Sink[T], method: str, path: str, sha256: str | None = None, **request: Any) -> T:
        """Checks the bytes against `sha256`, or else against an ETag that is one."""

        def take(reply: httpx.Response) -> T:
            # A warning that the caller has made an error must come before any file is written.
            warn(json.loads(reply.headers.get("Tickyard-Warnings", "[]")))
            tag = _SHA256_TAG.fullmatch(reply.headers.get("ETag", ""))
            size = int(reply.headers.get("Content-Length", 0))
            with self.bar("Reading", total=size or None, unit="B", unit_scale=True) as bar:
                return sink.take(_checked(reply, sha256 or (tag[1] if tag else None), bar))

        return self._send(method, path, request, take)

    def bar(self, title: str, **form: Any) -> "tqdm[Any]":
        """It shows only once the work has taken a second."""
        return tqdm(desc=title, delay=1, leave=False, disable=not self._progress, miniters=0, **form)

    def job_bar(self, title: str) -> "tqdm[Any]":
        return self.bar(title, total=1.0, bar_format="{l_bar}{bar}| {elapsed}{postfix}")

    def _send(self, method: str, path: str, request: Mapping[str, Any], take: Callable[[httpx.Response], T]) -> T:
        deadline = None
        broken = 0
        while True:
            pause = 0.5
            answered = False
            try:
                with self.http.stream(method, path, **request) as reply:
                    self._reached = True
                    if reply.is_success:
                        answered = True
                        return take(reply)
                    failure = _problem(reply)
                    by_a_proxy = failure.code == "HTTP_ERROR" and reply.status_code in (502, 503, 504)
                    if reply.status_code != 429 and not by_a_proxy:
                        raise failure
                    after = reply.headers.get("Retry-After", "")
                    pause = int(after) if after.isdigit() else pause
            except httpx.TransportError as cause:
                self._reached |= not isinstance(cause, httpx.ConnectError | httpx.ConnectTimeout)
                where = self.http.base_url.copy_with(userinfo=b"")
                failure = TickyardError("UNREACHABLE", f"No Tickyard answers at {where} ({cause})")
                if answered:
                    broken, deadline = broken + 1, None
                    if broken == _MOST_BROKEN_REPLIES:
                        message = "The reply keeps breaking off. The service's log has the cause."
                        raise TickyardError("BROKEN_REPLY", message) from cause
            patience = self._outage if self._reached else min(self._outage, _FIRST_CONTACT_SECONDS)
            deadline = deadline or time.monotonic() + patience
            if time.monotonic() + pause > deadline:
                raise failure
            time.sleep(pause)


def show(bar: "tqdm[Any]", job: Mapping[str, Any]) -> None:
    progress = job["progress"]
    bar.set_postfix_str(progress.get("waiting") or f"{progress['rows']:,} rows", refresh=False)
    bar.update((progress.get("fraction") or 0) - bar.n)


def _problem(reply: httpx.Response) -> TickyardError:
    reply.read()
    if not reply.headers.get("Content-Type", "").startswith("application/problem+json"):
        return TickyardError(
            "HTTP_ERROR", f"The reply was {reply.status_code} {reply.reason_phrase}", reply.status_code
        )
    problem = reply.json()
    if problem.get("code") == "STILL_FETCHING":
        return StillFetching(problem)
    failure = TickyardError(problem.get("code", "HTTP_ERROR"), problem.get("detail", ""), reply.status_code)
    failure.suggestion = problem.get("suggestion")
    return failure


def _checked(reply: httpx.Response, sha256: str | None, bar: "tqdm[Any]") -> Iterator[bytes]:
    digest = hashlib.sha256()
    for chunk in reply.iter_bytes():
        if sha256:
            digest.update(chunk)
        bar.update(len(chunk))
        yield chunk
    if sha256 and digest.hexdigest() != sha256:
        raise TickyardError("CHECKSUM_MISMATCH", f"{reply.url.path} did not arrive as the job wrote it")
