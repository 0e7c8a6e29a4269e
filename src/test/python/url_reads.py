"""Reads a URL of /data as people do. Arguments: the URL, without a format, and an API key. Prints rows and shares."""

import sys

import pandas

import duckdb_with

url, key = sys.argv[1:]
headers = {"Authorization": f"Bearer {key}"}
duck = duckdb_with.connect("httpfs")
duck.execute(f"CREATE SECRET (TYPE http, BEARER_TOKEN '{key}')")
frames = [
    duck.read_csv(f"{url}&format=csv").df(),
    duck.read_parquet(url).df(),
    pandas.read_parquet(url, storage_options=headers),
    pandas.read_feather(f"{url}&format=feather", storage_options=headers),
]
print(*(f"{len(frame)}/{frame.volume.sum()}" for frame in frames))
