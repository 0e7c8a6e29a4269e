"""Damages a table through the SQL catalog, as a careless program would.

Arguments: the store's file, the table, `double` or `delete`, and the epoch second at which to do it.
"""

import select
import sys
import time
from datetime import timedelta

import pyarrow.compute
from pyiceberg.catalog.sql import SqlCatalog
from pyiceberg.exceptions import CommitFailedException, ValidationException
from pyiceberg.expressions import LessThan
from tenacity import retry, retry_if_exception_type, stop_after_attempt

# Under libfaketime, Python's own sleep fails.
time.sleep = lambda seconds: select.select([], [], [], seconds)

store, name, harm, moment = sys.argv[1:]
catalog = SqlCatalog("tickyard", uri=f"sqlite:///{store}?timeout=30", init_catalog_tables="false")
rows = catalog.load_table(f"market.{name}").scan().to_arrow()


@retry(retry=retry_if_exception_type((CommitFailedException, ValidationException)), stop=stop_after_attempt(20))
def commit():
    table = catalog.load_table(f"market.{name}")
    if harm == "double":
        table.append(rows.slice(0, 3))
    else:
        # All of the first month, so that no file of a partitioned table has to be written anew.
        first = pyarrow.compute.min(rows["time"]).as_py()
        end = (first.replace(day=1) + timedelta(days=32)).replace(day=1, hour=0, minute=0)
        table.delete(LessThan("time", end.isoformat()))


print("ready", flush=True)
while time.time() < float(moment):
    time.sleep(0.005)
commit()
