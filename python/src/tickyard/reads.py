"""The calls that give rows, in whatever form."""

from contextlib import suppress
from typing import Any, Generic, TypedDict, TypeVar, Unpack

from tickyard.connection import POLL, Connection, StillFetching, segment, show
from tickyard.errors import TickyardError
from tickyard.jobs import Job
from tickyard.sinks import Sink
from tickyard.values import Names, Time, fields

T = TypeVar("T")


class Options(TypedDict, total=False):
    """An extraction's other fields, and which of the rows and columns are wanted."""

    asset_class: str | None
    adjustment: str | None
    feed: str | None
    asof: Time | None
    currency: str | None
    location: str | None
    read_mode: str | None
    columns: Names | None
    limit: int | None


class Reads(Generic[T]):
    """Rows come by symbol and time. Both ends of a range are included; a time without a zone is New York's."""

    def __init__(self, connection: Connection, sink: Sink[T]) -> None:
        self._connection = connection
        self._sink = sink

    def bars(
        self, symbols: Names, timeframe: str, start: Time, end: Time | None = None, **options: Unpack[Options]
    ) -> T:
        """The service fetches from Alpaca only what it does not hold yet."""
        return self._data("bars", symbols=symbols, timeframe=timeframe, start=start, end=end, **options)

    def trades(self, symbols: Names, start: Time, end: Time | None = None, **options: Unpack[Options]) -> T:
        return self._data("trades", symbols=symbols, start=start, end=end, **options)

    def quotes(self, symbols: Names, start: Time, end: Time | None = None, **options: Unpack[Options]) -> T:
        return self._data("quotes", symbols=symbols, start=start, end=end, **options)

    def auctions(self, symbols: Names, start: Time, end: Time | None = None, **more: Any) -> T:
        """One row a print. This and the four calls below run a job, and take its other fields in snake_case."""
        return self._job("auctions", fields(symbols=symbols, start=start, end=end, **more))

    def news(self, symbols: Names | None, start: Time, end: Time | None = None, **more: Any) -> T:
        """By the time of each article's latest edit. Without symbols, all articles."""
        return self._job("news", fields(symbols=symbols, start=start, end=end, **more))

    def option_contracts(self, underlyings: Names | None = None, **more: Any) -> T:
        """Active and expired ones, narrowed by `expiration_from`, `strike_to`, `type` and the like."""
        return self._job("option-contracts", fields(underlyings=underlyings, **more))

    def assets(self, **more: Any) -> T:
        """All of them, unless narrowed by `status`, `exchanges` or `attributes`."""
        return self._job("assets", fields(**more))

    def calendar(self, start: Time | None = None, end: Time | None = None) -> T:
        return self._job("calendar", fields(start=start, end=end))

    def rows(
        self,
        table: str,
        symbols: Names | None = None,
        start: Time | None = None,
        end: Time | None = None,
        *,
        columns: Names | None = None,
        limit: int | None = None,
        snapshot_id: int | str | None = None,
    ) -> T:
        """What a table holds. Nothing is fetched."""
        body = fields(
            symbols=symbols,
            start=start,
            end=end,
            columns=columns,
            limit=limit,
            snapshot_id=None if snapshot_id is None else str(snapshot_id),
            format=self._sink.format,
        )
        return self._connection.rows(self._sink, "POST", f"/tables/{segment(table)}/rows", json=body)

    def sql(self, query: str) -> T:
        """One Spark SQL query over the tables."""
        return self._job("query", {"sql": query})

    def _job(self, kind: str, request: dict[str, Any]) -> T:
        """The job is removed afterwards."""
        job = Job.submit(self._connection, kind, request)
        try:
            return job.read(self._sink)
        finally:
            with suppress(TickyardError):
                job.delete()

    def _data(self, kind: str, **named: object) -> T:
        body = fields(**named, format=self._sink.format, wait=POLL)
        with self._connection.job_bar(f"Fetching {kind}") as bar:
            while True:
                try:
                    return self._connection.rows(self._sink, "POST", f"/data/{kind}", json=body)
                except StillFetching as unfinished:
                    show(bar, unfinished.job)
