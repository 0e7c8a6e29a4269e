"""Checks that a filter which a reader pushes into a file's statistics gives the rows that it gives on the whole file.

Usage: pruned_reads.py SEED PATH...   where a path is a Parquet file, or the metadata file of an Iceberg table.
"""

import math
import operator
import random
import sys

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from pyiceberg import expressions
from pyiceberg.table import StaticTable

COMPARISONS = {
    operator.lt: expressions.LessThan,
    operator.le: expressions.LessThanOrEqual,
    operator.eq: expressions.EqualTo,
    operator.ge: expressions.GreaterThanOrEqual,
    operator.gt: expressions.GreaterThan,
    operator.ne: expressions.NotEqualTo,
}


def values(column, chance):
    """The ends of a column, its first value, and some others."""
    present = column.drop_null()
    ends = pc.min_max(present).as_py()
    some = [present[chance.randrange(len(present))].as_py() for _ in range(2)]
    return [value for value in [ends["min"], ends["max"], present[0].as_py(), *some] if value == value]


def filters(whole, chance):
    """Yields a name, and the same filter for Arrow, Polars and Iceberg."""
    for name in whole.column_names:
        kind = whole[name].type
        field, column = pc.field(name), pl.col(name)
        yield f"{name} is null", field.is_null(), column.is_null(), expressions.IsNull(name)
        yield f"{name} is not null", field.is_valid(), column.is_not_null(), expressions.NotNull(name)
        if pa.types.is_floating(kind):
            yield f"{name} is NaN", field.is_nan(), column.is_nan(), expressions.IsNaN(name)
        for value in values(whole[name], chance):
            for compare, iceberg in COMPARISONS.items():
                # PyIceberg takes a float's infinity for a number out of its range, and Arrow's != for SQL's.
                usable = not (isinstance(value, float) and math.isinf(value)) and compare is not operator.ne
                yield (
                    f"{name} {compare.__name__} {value!r:.60}",
                    compare(field, pa.scalar(value, kind)),
                    compare(column, pl.lit(value, pl.from_arrow(pa.array([value], kind)).dtype)),
                    iceberg(name, value) if usable else None,
                )


def check_file(path, chance):
    whole = pq.read_table(path)
    frame = pl.read_parquet(path)
    for name, arrow, polars, _ in filters(whole, chance):
        yield f"pyarrow: {name}", len(pq.read_table(path, columns=["id"], filters=arrow)), len(whole.filter(arrow))
        yield (
            f"Polars: {name}",
            len(pl.scan_parquet(path).filter(polars).select("id").collect()),
            len(frame.filter(polars)),
        )


def check_table(path, chance):
    table = StaticTable.from_metadata(path)
    whole = table.scan().to_arrow()
    for name, arrow, _, iceberg in filters(whole, chance):
        if iceberg is not None:
            yield f"PyIceberg: {name}", len(table.scan(iceberg, ("id",)).to_arrow()), len(whole.filter(arrow))
    for task in table.scan().plan_files():
        yield from check_file(task.file.file_path.removeprefix("file://"), chance)


def main():
    chance = random.Random(int(sys.argv[1]))
    checked = wrong = 0
    for path in sys.argv[2:]:
        for name, pruned, full in (check_table if path.endswith(".json") else check_file)(path, chance):
            checked += 1
            if pruned != full:
                wrong += 1
                print(f"{name}: {pruned} rows, not {full}, in {path}")
    print(f"{checked} filters, {wrong} wrong")
    sys.exit(1 if wrong else 0)


main()
