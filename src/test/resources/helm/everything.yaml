# Turns on every optional part of the chart.
image: {repository: team/tickyard, tag: "7", pullSecrets: [pull]}
alpaca: {requestsPerMinute: 9000}
jobs: {maxQueued: 2000000}
schedules:
  daily_bars:
    cron: 30 20 * * *
    days: trading
    notify: [on-call]
    job:
      type: bars
      request: {symbols: [AAPL], timeframe: 1Day, start: 2016-01-01, output: {table: daily, mode: sync}}
    then:
      - type: query
        request: {sql: "SELECT '${API_KEYS} \\${x:y} \"é\" <'\n  AS text", output: {maxRecordsPerFile: 20000000}}
webhooks:
  on-call: {events: [job.failed, schedule.overdue], secretName: hooks, urlKey: pager-url, secretKey: pager-secret}
  on_call: {urlKey: chat-url}
postgresql: {url: "jdbc:postgresql://postgres.invalid:5432/market", secretName: database}
s3: {warehouse: "s3://market/tickyard", region: eu-west-1, endpoint: "http://minio.invalid:9000", secretName: bucket}
kafka:
  bootstrapServers: kafka.invalid:9093
  properties: {security.protocol: SASL_SSL, max.request.size: 10485760}
  secretName: broker
pinot: {controller: "http://pinot.invalid:9000"}
spark:
  executors: 3
  conf: {executor.memory: 6g, spark.authenticate: false, spark.kubernetes.executor.label.example.com/team: quants}
settings:
  tickyard: {alpaca: {max-in-flight: 128}, jobs: {result-ttl: 1d}}
ingress: {enabled: true, className: nginx, host: tickyard.example.com, tlsSecretName: certificate}
monitoring:
  serviceMonitor: {enabled: true, labels: {release: prometheus}}
  alerts: {enabled: true}
  dashboard: {enabled: true}
serviceAccount: {annotations: {eks.amazonaws.com/role-arn: role}}
podAnnotations: {team: quants}
nodeSelector: {pool: data}
tolerations: [{key: data, operator: Exists}]
extraEnv: [{name: TZ, value: UTC}]
