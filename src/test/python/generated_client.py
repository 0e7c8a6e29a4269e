"""Uses the client that openapi-generator makes. Arguments: its folder, a URL, an API key, a CSV of trades."""

import importlib
import sys

folder, url, key, trades = sys.argv[1:]
sys.path.insert(0, folder)
api = importlib.import_module("openapi_client")
client = api.ApiClient(api.Configuration(host=url, access_token=key))


def extract(output, **more):
    request = api.ExtractRequest(symbols=["F"], timeframe="1Day", start="2024-03-04", end="2024-03-08", output=output)
    return api.ExtractApi(client).extract_bars(request, wait="100s", **more).actual_instance


to_files = extract(api.Output())
sync = extract(api.Output(table="by_python", mode="sync"))
upload = api.FilesApi(client).import_rows_from_file(
    file=trades, request=api.ImportRequest(output=api.Output(table="python_upload")), wait="100s"
)
of_upload = api.CandleRequest(source=api.RowSource(table="python_upload"))
candles = api.FilesApi(client).build_candles(of_upload, wait="100s").actual_instance
compaction = api.TablesApi(client).maintain_table("by_python", api.MaintenanceRequest(operation="compact"), wait="100s")
print(
    len(api.ResultsApi(client).get_result(to_files.id, format="csv").splitlines()),
    sync.result.rows,
    len(api.RowsApi(client).get_table_rows("by_python", symbols=["F", "IBM"], format="jsonl").splitlines()),
    upload.actual_instance.result.rows,
    candles.result.rows,
    compaction.state,
    type(extract(api.Output(), dry_run="true")).__name__,
    api.FilesApi(client).build_candles(of_upload, dry_run="true").actual_instance.kind,
)
