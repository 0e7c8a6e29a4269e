# No value need hold a secret. Each `secretName` names a Secret of yours, and each `...Key` an entry in it.

image:
  repository: tickyard
  # By default, the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

auth:
  secretName: tickyard
  # One or more keys, with commas.
  apiKeysKey: api-keys
  # Asks callers for no key. Only for a service that something else guards.
  allowUnauthenticated: false

alpaca:
  # Empty for none: crypto needs no keys.
  secretName: tickyard
  keyIdKey: alpaca-key-id
  secretKeyKey: alpaca-secret-key
  # A ceiling, for an account that others use too. With 0, the limit is learned from Alpaca's replies.
  requestsPerMinute: 0

jobs:
  maxRunning: 4
  maxQueued: 1000
  resultTtl: 7d

# By name, each as the body of PUT /schedules/{name}:
#   daily:
#     cron: 30 20 * * *
#     days: trading
#     job: {type: bars, request: {universe: {}, timeframe: 1Day, start: -1y, output: {table: daily, mode: sync}}}
schedules: {}

# By name. The address, and the secret that signs the notices if there is one, are entries of a Secret (by default
# tickyard). Or give them as `url` and `secret`, and the chart puts them in a Secret of its own.
#   ops: {events: [job.failed, schedule.overdue], secretName: tickyard, urlKey: ops-url, secretKey: ops-secret}
webhooks: {}

# The store of jobs, streams and the table catalog. Without a URL, SQLite on the volume.
postgresql:
  # Such as jdbc:postgresql://postgres:5432/tickyard
  url: ""
  username: tickyard
  secretName: tickyard
  passwordKey: postgresql-password

# Where results and tables go. Without a warehouse, on the volume.
s3:
  # Such as s3://bucket/prefix
  warehouse: ""
  region: ""
  # For MinIO and the like.
  endpoint: ""
  # Empty for the AWS default chain, such as a role named in serviceAccount.annotations.
  secretName: ""
  accessKeyIdKey: s3-access-key-id
  secretAccessKeyKey: s3-secret-access-key

# Without servers, a broker starts inside the service with the first stream. Nothing outside the pod can reach it.
kafka:
  bootstrapServers: ""
  # Client properties, such as security.protocol: SASL_SSL
  properties: {}
  # Where sasl.jaas.config is; empty for none.
  secretName: ""
  jaasConfigKey: kafka-jaas-config

pinot:
  # Such as http://pinot-controller:9000. Needs kafka.bootstrapServers.
  controller: ""

spark:
  # With none, Spark runs inside the service. With any, they are pods of this image, and need s3.warehouse.
  executors: 0
  executorCpu: 2
  executorMemory: 4g
  # Further Spark settings. They win over the chart's.
  conf: {}

# Any other setting, nested as in application.yaml. They win over the chart's.
settings: {}
javaOptions: ""
extraEnv: []

# Unless there is a CPU limit, the JVM is sized for the requested CPUs, rounded up and two at least.
resources:
  requests:
    cpu: "2"
    memory: 4Gi
  limits:
    memory: 4Gi

persistence:
  existingClaim: ""
  size: 50Gi
  # Empty for the cluster's default.
  storageClass: ""

service:
  type: ClusterIP
  port: 8080

ingress:
  enabled: false
  className: ""
  host: ""
  # A Secret with the host's certificate.
  tlsSecretName: ""
  annotations: {}

monitoring:
  # The first two need the Prometheus Operator.
  serviceMonitor:
    enabled: false
    interval: 30s
    # The entry in auth.secretName with the one key that Prometheus sends. It is accepted beside the others.
    apiKeyKey: metrics-key
    labels: {}
  alerts:
    enabled: false
    labels: {}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard:
    enabled: false
    labels:
      grafana_dashboard: "1"

serviceAccount:
  # The executors' account gets them too.
  annotations: {}

# These two, and the placement below, hold for executors too. The image has a name for user 10001 only.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
