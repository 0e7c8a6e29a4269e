# A Prometheus rule file for a scrape job named "tickyard". The chart narrows it to its release.
groups:
  - name: tickyard
    rules:
      - alert: TickyardDown
        expr: absent(up{job="tickyard"} == 1)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Tickyard cannot be scraped.
          description: The service is down, or refuses Prometheus's key. Jobs and streams resume when it is back.

      - alert: TickyardNotReady
        expr: tickyard_health{job="tickyard"} == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Tickyard's {{ $labels.component }} check fails.
          description: The service takes no traffic until it passes. Its log has the cause.

      - alert: TickyardDiskNearlyFull
        expr: disk_free_bytes{job="tickyard"} / disk_total_bytes{job="tickyard"} < 0.1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Tickyard's data volume has {{ $value | humanizePercentage }} free.
          description: Delete finished jobs, shorten tickyard.jobs.result-ttl, or grow the volume.

      - alert: TickyardJobsFailing
        expr: sum by (code) (increase(tickyard_job_failures_total{job="tickyard",kind!="USER"}[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: Jobs have failed with {{ $labels.code }}.
          description: GET /jobs?state=FAILED has the messages. A retry carries on from the work already done.

      - alert: TickyardQueueNearlyFull
        expr: >-
          tickyard_jobs{job="tickyard",state="QUEUED"}
          / ignoring (state) tickyard_jobs_queue_limit{job="tickyard"} > 0.8
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Tickyard's queue is {{ $value | humanizePercentage }} full.
          description: A full queue answers new jobs with 429. Submit fewer and larger jobs.

      - alert: TickyardAlpacaKeysRefused
        expr: increase(tickyard_alpaca_requests_total{job="tickyard",status="401"}[15m]) > 0
        labels:
          severity: critical
        annotations:
          summary: Alpaca refuses Tickyard's keys.
          description: Set the current keys and restart the service, then retry the failed jobs.

      # Not on the breaker's state: each executor has a breaker of its own, and an idle one stays as it was.
      - alert: TickyardAlpacaFailing
        expr: >-
          sum(rate(tickyard_alpaca_requests_total{job="tickyard",status=~"5..|none"}[5m]))
          / sum(rate(tickyard_alpaca_requests_total{job="tickyard"}[5m])) > 0.5
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests to Alpaca fail."
          description: Jobs wait for up to tickyard.alpaca.outage-timeout, then fail and can be retried.

      - alert: TickyardAlpacaRateLimited
        expr: >-
          sum(rate(tickyard_alpaca_requests_total{job="tickyard",status="429"}[10m]))
          / sum(rate(tickyard_alpaca_requests_total{job="tickyard"}[10m])) > 0.05
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Alpaca answers {{ $value | humanizePercentage }} of requests with 429.
          description: Something else may use the account. Leave it room with tickyard.alpaca.requests-per-minute.

      - alert: TickyardStreamFallingBehind
        expr: >-
          tickyard_stream_lag{job="tickyard"} > 10000
          and deriv(tickyard_stream_lag{job="tickyard"}[10m]) >= 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Stream {{ $labels.stream }} is {{ $value | humanize }} Kafka records behind, and not catching up.
          description: GET /streams/{{ $labels.stream }} has its state and warnings.

      # A nightly table is one day behind between the close and its run.
      - alert: TickyardTableBehind
        expr: tickyard_table_trading_days_behind{job="tickyard",scheduled="true"} >= 2
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: Table {{ $labels.table }} is {{ $value }} trading days behind.
          description: GET /tables/{{ $labels.table }}/coverage shows what it lacks, and GET /schedules the latest runs.

      - alert: TickyardScheduleOverdue
        expr: tickyard_schedule_overdue{job="tickyard"} == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Schedule {{ $labels.schedule }} is overdue.
          description: GET /schedules/{{ $labels.schedule }} has its latest runs, and why they failed.

      - alert: TickyardWebhookFailing
        expr: tickyard_webhook_oldest_pending_seconds{job="tickyard"} > 900
        labels:
          severity: warning
        annotations:
          summary: Webhook {{ $labels.webhook }} has not taken a notice for {{ $value | humanizeDuration }}.
          description: GET /webhooks/{{ $labels.webhook }}/deliveries has the cause. A notice is given up after a day.

      - alert: TickyardUpkeepFailing
        expr: sum by (task) (increase(tickyard_upkeep_runs_total{job="tickyard",outcome="failed"}[6h])) > 2.5
        labels:
          severity: warning
        annotations:
          summary: The upkeep of tables keeps failing at {{ $labels.task }}.
          description: No row is at risk, but reads slow down or the disk fills. The service's log names the table.
