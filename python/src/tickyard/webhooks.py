"""The receivers of notices, which the service's settings declare."""

from typing import Any

from tickyard.connection import Connection, segment


class Webhooks:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def deliveries(self, name: str) -> list[dict[str, Any]]:
        """Its latest notices, and how each has fared."""
        return list(self._connection.json("GET", f"/webhooks/{segment(name)}/deliveries")["deliveries"])

    def test(self, name: str) -> dict[str, Any]:
        """Queues a test notice, and returns its delivery."""
        return dict(self._connection.json("POST", f"/webhooks/{segment(name)}/test"))

    def list(self) -> list[dict[str, Any]]:
        return list(self._connection.json("GET", "/webhooks")["webhooks"])
