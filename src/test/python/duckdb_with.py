"""DuckDB with extensions from their packages on PyPI. It never goes to the network for one."""

from importlib.resources import files

import duckdb


def connect(*extensions):
    duck = duckdb.connect(config={"autoinstall_known_extensions": False})
    for name in extensions:
        (path,) = files(f"duckdb_extension_{name}").rglob(f"{name}.duckdb_extension")
        duck.execute(f"LOAD '{path}'")
    return duck
