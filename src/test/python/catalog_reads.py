"""Attaches to the REST catalog, and prints a table's rows and shares, now and at an old snapshot.

Arguments: the catalog's URL, an API key, the table, the snapshot. Any more are PyIceberg's properties for S3, as
NAME=VALUE; without them DuckDB reads too.
"""

import sys

import pyarrow.compute
import pytest
from pyiceberg.catalog import load_catalog
from pyiceberg.exceptions import ForbiddenError, NoSuchTableError, UnauthorizedError

import duckdb_with

url, key, name, old, *storage = sys.argv[1:]
catalog = load_catalog("tickyard", uri=url, token=key, **dict(setting.split("=", 1) for setting in storage))
assert ("market", name) in catalog.list_tables("market")
table = catalog.load_table(f"market.{name}")
found = [table.scan().to_arrow(), table.scan(snapshot_id=int(old)).to_arrow()]
with pytest.raises(NoSuchTableError):
    catalog.load_table("market.absent")
with pytest.raises((ForbiddenError, NotImplementedError)):
    catalog.drop_table(f"market.{name}")

if not storage:
    with pytest.raises(UnauthorizedError, match="api-keys"):
        load_catalog("tickyard", uri=url, token="wrong")
    duck = duckdb_with.connect("httpfs", "avro", "iceberg")
    duck.execute(f"ATTACH '' AS tickyard (TYPE iceberg, ENDPOINT '{url}', TOKEN '{key}')")
    found += [duck.sql(f"FROM tickyard.market.{name} {at}").to_arrow_table() for at in ("", f"AT (VERSION => {old})")]
print(*(f"{rows.num_rows}/{pyarrow.compute.sum(rows['volume'])}" for rows in found))
