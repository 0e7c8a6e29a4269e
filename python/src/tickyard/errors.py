"""What the service refuses, and what it warns of."""

import inspect
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any


class TickyardError(Exception):
    """A refused request or a failed job.

    `code` is the service's, or one of UNREACHABLE, BROKEN_REPLY, CHECKSUM_MISMATCH, CANCELLED and HTTP_ERROR.
    `suggestion` is a request that would probably work, where a file's columns were not understood.
    """

    suggestion: dict[str, Any] | None = None

    def __init__(self, code: str, message: str, status: int | None = None) -> None:
        super().__init__(code, message, status)
        self.code = code
        self.message = message
        self.status = status

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class TickyardWarning(UserWarning):
    """Something that the rows lack, or that differs from what was asked."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warn(reported: Iterable[Mapping[str, str]]) -> None:
    """Raises each as a Python warning, at the line that called this package."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for warning in reported:
        warnings.warn(TickyardWarning(warning["code"], warning["message"]), stacklevel=level)
