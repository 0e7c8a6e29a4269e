tickyard:
  data-dir: ./demo-data
  console.first-page: tables/daily
  schedules:
    nightly:
      cron: "30 20 * * *"
      days: trading
      job:
        type: bars
        request:
          symbols: AAPL, AMZN, IBM, KO, MSFT, NVDA
          timeframe: 1Day
          start: -1y
          output: {table: daily, mode: sync}
      then:
        - type: audit
          request: {table: daily, latest: true}
