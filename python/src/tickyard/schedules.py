"""Jobs that the service starts by itself."""

from collections.abc import Iterable, Mapping
from typing import Any

from tickyard.connection import Connection, segment
from tickyard.jobs import Job
from tickyard.values import Length, Names, fields, listed

Step = tuple[str, Mapping[str, Any]]
"""A job's type and its request, as `Client.submit` takes them."""


class Schedules:
    """A schedule is a dict, as the service describes it."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def put(
        self,
        name: str,
        cron: str,
        job: Step | Mapping[str, Any],
        *,
        then: Iterable[Step | Mapping[str, Any]] | None = None,
        zone: str | None = None,
        days: str | None = None,
        notify: Names | None = None,
        overdue_after: Length | None = None,
    ) -> dict[str, Any]:
        """Makes a schedule, or replaces it. A job is a pair of type and request, or a dict with those two keys."""
        body = fields(
            cron=cron,
            job=_step(job),
            then=None if then is None else map(_step, then),
            zone=zone,
            days=days,
            notify=listed(notify),
            overdue_after=overdue_after,
        )
        return self._ask("PUT", name, json=body)

    def get(self, name: str) -> dict[str, Any]:
        return self._ask("GET", name)

    def list(self) -> list[dict[str, Any]]:
        return [*self._connection.json("GET", "/schedules")["schedules"]]

    def delete(self, name: str) -> None:
        self._connection.json("DELETE", _path(name))

    def pause(self, name: str) -> dict[str, Any]:
        return self._ask("POST", name, "/pause")

    def resume(self, name: str) -> dict[str, Any]:
        return self._ask("POST", name, "/resume")

    def run(self, name: str) -> Job:
        """Starts a run now, and returns its first job. It raises while another run is going."""
        return Job(self._connection, self._ask("POST", name, "/run"))

    def _ask(self, method: str, name: str, route: str = "", **request: Any) -> dict[str, Any]:
        return dict(self._connection.json(method, _path(name) + route, **request))


def _path(name: str) -> str:
    return f"/schedules/{segment(name)}"


def _step(step: Step | Mapping[str, Any]) -> Mapping[str, Any]:
    if isinstance(step, Mapping):
        return step
    type, request = step
    return {"type": type, "request": fields(**request)}
