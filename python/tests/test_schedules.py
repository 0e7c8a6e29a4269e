import datetime

import pytest
from conftest import until

import tickyard

LEAP_DAY = "0 3 29 2 *"
WEEK = {"symbols": ["F"], "timeframe": "1Day", "start": datetime.date(2024, 3, 4), "end": "2024-03-08"}


def test_a_schedule_is_made_run_paused_and_deleted(client):
    sync = {"asset_class": "crypto", "symbols": ["BTC/USD"], "timeframe": "1Day", "start": "-9d", "end": "-3d"}
    made = client.schedules.put(
        "coins",
        LEAP_DAY,
        ("bars", sync | {"output": {"table": "coins", "mode": "sync"}}),
        then=[{"type": "query", "request": {"sql": "SELECT count(*) AS days FROM coins"}}],
        zone="UTC",
        notify="ops",
        overdue_after=datetime.timedelta(hours=2),
    )
    assert (made["notify"], made["tables"], made["nextTimes"][0][4:]) == (["ops"], ["coins"], "-02-29T03:00:00Z")
    assert made in client.schedules.list()

    first = client.schedules.run("coins").wait()
    until(lambda: "lastSuccess" in client.schedules.get("coins"))
    client.submit("bars", WEEK).wait()

    count, synced = client.jobs(schedule="coins")
    assert (synced.id, count.table().to_pylist()) == (first.id, [{"days": 7}])
    assert client.schedules.pause("coins")["paused"]
    assert not client.schedules.resume("coins")["paused"]
    assert client.schedules.put("coins", LEAP_DAY, made["job"])["job"] == made["job"]
    client.schedules.delete("coins")
    with pytest.raises(tickyard.TickyardError, match="NOT_FOUND"):
        client.schedules.get("coins")


def test_a_mistake_in_a_schedule_names_its_field(client):
    with pytest.raises(tickyard.TickyardError, match="INVALID_REQUEST: cron"):
        client.schedules.put("mistaken", "nightly at eight", ("bars", WEEK))


def test_a_webhook_hears_of_a_job_and_of_a_test(client, receiver):
    job = client.submit("bars", WEEK, notify=["ops"]).wait()
    until(lambda: [notice for notice in receiver.notices if job.id in str(notice)])

    sent = client.webhooks.test("ops")

    until(lambda: (sent["id"], "delivered") in [(one["id"], one["state"]) for one in client.webhooks.deliveries("ops")])
    assert sent["text"] in [notice["text"] for notice in receiver.notices]
    assert [(webhook["name"], webhook["signed"]) for webhook in client.webhooks.list()] == [("ops", False)]


def test_a_table_tells_its_freshness_and_takes_its_upkeep(client):
    client.submit("bars", WEEK, output={"table": "stale", "mode": "sync"}).wait()

    freshness = client.freshness("stale")
    assert freshness["completeUntil"].startswith("2024-03-09T04:59:59")
    assert freshness["tradingDaysBehind"] > 200

    upkeep = client.set_upkeep("stale", enabled=False, retention=datetime.timedelta(days=10), max_snapshots=50)
    assert upkeep == {"enabled": False, "retention": "10d", "maxSnapshots": 50}
