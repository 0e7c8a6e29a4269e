# For `promtool test rules`: each alert stays quiet on series just short of its threshold, and fires past it.
rule_files: [../../../../helm/files/alerts.yaml]
tests:
  - name: all is well
    interval: 1m
    input_series:
      - {series: 'up{job="tickyard"}', values: 1x9 0 0 0 1x60}
      - {series: 'tickyard_health{job="tickyard",component="store"}', values: 1x9 0 0 0 1x60}
      - {series: 'disk_free_bytes{job="tickyard"}', values: 11x70}
      - {series: 'disk_total_bytes{job="tickyard"}', values: 100x70}
      - {series: 'tickyard_job_failures_total{job="tickyard",code="INVALID_REQUEST",kind="USER"}', values: 0+1x70}
      - {series: 'tickyard_jobs{job="tickyard",state="QUEUED"}', values: 79x70}
      - {series: 'tickyard_jobs_queue_limit{job="tickyard"}', values: 100x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="200"}', values: 0+56x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="401"}', values: 3x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="429"}', values: 0+4x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="503"}', values: 0+40x70}
      - {series: 'tickyard_stream_lag{job="tickyard",stream="catching-up"}', values: 900000-1000x70}
      - {series: 'tickyard_stream_lag{job="tickyard",stream="close-behind"}', values: 0+100x70}
      - {series: 'tickyard_table_trading_days_behind{job="tickyard",table="daily",scheduled="true"}', values: 1x70}
      - {series: 'tickyard_table_trading_days_behind{job="tickyard",table="old",scheduled="false"}', values: 300x70}
      - {series: 'tickyard_schedule_overdue{job="tickyard",schedule="nightly"}', values: 0x9 1 1 1 0x60}
      - {series: 'tickyard_webhook_oldest_pending_seconds{job="tickyard",webhook="ops"}', values: 900x70}
      - {series: 'tickyard_upkeep_runs_total{job="tickyard",task="compact",outcome="failed"}', values: 0x30 1x10 2x30}
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[70m])
        eval_time: 70m
        exp_samples: []

  - name: all is wrong
    interval: 1m
    input_series:
      - {series: 'up{job="tickyard"}', values: 0x70}
      - {series: 'tickyard_health{job="tickyard",component="store"}', values: 0x70}
      - {series: 'disk_free_bytes{job="tickyard"}', values: 9x70}
      - {series: 'disk_total_bytes{job="tickyard"}', values: 100x70}
      - {series: 'tickyard_job_failures_total{job="tickyard",code="STORAGE_FULL",kind="INTERNAL"}', values: 0x60 1x10}
      - {series: 'tickyard_jobs{job="tickyard",state="QUEUED"}', values: 81x70}
      - {series: 'tickyard_jobs_queue_limit{job="tickyard"}', values: 100x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="200"}', values: 0+40x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="401"}', values: 0x60 1x10}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="429"}', values: 0+6x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="503"}', values: 0+27x70}
      - {series: 'tickyard_alpaca_requests_total{job="tickyard",status="none"}', values: 0+27x70}
      - {series: 'tickyard_stream_lag{job="tickyard",stream="stuck"}', values: 20000+10x70}
      - {series: 'tickyard_table_trading_days_behind{job="tickyard",table="daily",scheduled="true"}', values: 2x70}
      - {series: 'tickyard_schedule_overdue{job="tickyard",schedule="nightly"}', values: 1x70}
      - {series: 'tickyard_webhook_oldest_pending_seconds{job="tickyard",webhook="ops"}', values: 901x70}
      - {series: 'tickyard_upkeep_runs_total{job="tickyard",task="compact",outcome="failed"}', values: 0x30 1x10 2x10 3x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="TickyardDown"}', value: 1}
          - {labels: '{alertname="TickyardNotReady"}', value: 1}
          - {labels: '{alertname="TickyardDiskNearlyFull"}', value: 1}
          - {labels: '{alertname="TickyardJobsFailing"}', value: 1}
          - {labels: '{alertname="TickyardQueueNearlyFull"}', value: 1}
          - {labels: '{alertname="TickyardAlpacaKeysRefused"}', value: 1}
          - {labels: '{alertname="TickyardAlpacaFailing"}', value: 1}
          - {labels: '{alertname="TickyardAlpacaRateLimited"}', value: 1}
          - {labels: '{alertname="TickyardStreamFallingBehind"}', value: 1}
          - {labels: '{alertname="TickyardTableBehind"}', value: 1}
          - {labels: '{alertname="TickyardScheduleOverdue"}', value: 1}
          - {labels: '{alertname="TickyardWebhookFailing"}', value: 1}
          - {labels: '{alertname="TickyardUpkeepFailing"}', value: 1}
