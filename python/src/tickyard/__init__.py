"""Market data from a Tickyard service, as Arrow tables."""

from tickyard.client import Client
from tickyard.errors import TickyardError, TickyardWarning
from tickyard.jobs import Job

__all__ = ["Client", "Job", "TickyardError", "TickyardWarning"]
