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
    """An extraction's other fields, who adjusts bars, and which of the rows and columns are wanted."""

    asset_class: str | None
    adjustment: str | None
    feed: str | None
    asof: Time | None
    currency: str | None
    location: str | None
    read_mode: str | None
    session: str | None
    adjusted_by: str | None
    adjusted_as_of: Time | None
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
        session: str | None = None,
        asof: Time | None = None,
        timeframe: str | None = None,
        adjustment: str | None = None,
        adjusted_as_of: Time | None = None,
        columns: Names | None = None,
        limit: int | None = None,
        snapshot_id: int | str | None = None,
    ) -> T:
        """What a table holds, perhaps cut to a session, joined into longer bars, or adjusted. No rows are fetched."""
        body = fields(
            symbols=symbols,
            start=start,
            end=end,
            asof=asof,
            session=session,
            timeframe=timeframe,
            adjustment=adjustment,
            adjusted_as_of=adjusted_as_of,
            columns=columns,
            limit=limit,
            snapshot_id=None if snapshot_id is None else str(snapshot_id),
        )
        return self._read(f"/tables/{segment(table)}/rows", body, f"Reading {table}")

    def factors(
        self,
        table: str,
        symbols: Names | None = None,
        start: Time | None = None,
        *,
        adjustment: str | None = None,
        adjusted_as_of: Time | None = None,
    ) -> T:
        """A row for each split, dividend and spin-off by which a table's raw bars are adjusted, with its evidence."""
        body = fields(symbols=symbols, start=start, adjustment=adjustment, adjusted_as_of=adjusted_as_of)
        return self._read(f"/tables/{segment(table)}/factors", body, "Making factors")

    def doubts(self, table: str, symbols: Names | None = None, start: Time | None = None, end: Time | None = None) -> T:
        """A row for each range that a table knows to be missing, doubled or unsure."""
        body = fields(symbols=symbols, start=start, end=end)
        return self._read(f"/tables/{segment(table)}/doubts", body, "Reading doubts")

    def securities(self, symbols: Names | None = None, asof: Time | None = None, *, ids: Names | None = None) -> T:
        """A row for each time in which a security had a ticker."""
        return self._read("/securities", fields(symbols=symbols, asof=asof, ids=ids), "Reading securities")

    def candles(self, table: str, width: str | None = None, **more: Any) -> T:
        """Of a table's trades or bars. It runs a job, and takes its other fields, such as `every` and `session`."""
        return self._job("candles", fields(source={"table": table}, width=width, **more))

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
        return self._read(f"/data/{kind}", fields(**named, wait=POLL), f"Fetching {kind}")

    def _read(self, path: str, body: dict[str, Any], waiting: str) -> T:
        """Asks again for as long as the service is getting what it lacks."""
        with self._connection.job_bar(waiting) as bar:
            while True:
                try:
                    return self._connection.rows(self._sink, "POST", path, json=body | {"format": self._sink.format})
                except StillFetching as unfinished:
                    if unfinished.job:
                        show(bar, unfinished.job)
