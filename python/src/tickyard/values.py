"""Python's values, as a request spells them."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Any

Time = str | datetime.date
"""A text such as "-30d", a date, a datetime or a pandas Timestamp. A date is a whole day; any other is an instant."""

Names = str | Iterable[str]
"""A list, or one text with commas."""

Length = str | datetime.timedelta
"""A text such as "30d", or a timedelta."""


def listed(names: Names | None) -> list[str] | None:
    if isinstance(names, str):
        return [name.strip() for name in names.split(",") if name.strip()]
    return None if names is None else list(names)


def to_json(value: Any) -> Any:
    """Fields that are None are left out."""
    if isinstance(value, Mapping):
        return {name: to_json(field) for name, field in value.items() if field is not None}
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.0f}s"
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Iterable):
        return [to_json(item) for item in value]
    return str(value)


def fields(**named: Any) -> dict[str, Any]:
    """A request's body, from arguments whose names are in snake_case."""
    if isinstance(universe := named.get("universe"), Mapping):
        named["universe"] = fields(**universe)
    return {_camel(name): to_json(value) for name, value in named.items() if value is not None}


def _camel(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.capitalize() for word in rest)
