{{/* The service's application.yaml. ${NAME} is a variable of the pod, which Spring fills in. */}}
{{- define "tickyard.settings" -}}
{{- if and .Values.spark.executors (not .Values.s3.warehouse) }}
{{- fail "spark.executors needs s3.warehouse: executors cannot reach the service's volume." }}
{{- end }}
{{- if and .Values.pinot.controller (not .Values.kafka.bootstrapServers) }}
{{- fail "pinot.controller needs kafka.bootstrapServers: Pinot cannot reach the broker inside the service." }}
{{- end }}
tickyard:
  {{- if .Values.auth.allowUnauthenticated }}
  allow-unauthenticated: true
  {{- else }}
  api-keys: ${API_KEYS}{{ if .Values.monitoring.serviceMonitor.enabled }},${METRICS_KEY}{{ end }}
  {{- end }}
  alpaca:
    requests-per-minute: {{ int .Values.alpaca.requestsPerMinute }}
  jobs:
    max-running: {{ int .Values.jobs.maxRunning }}
    max-queued: {{ int .Values.jobs.maxQueued }}
    result-ttl: {{ .Values.jobs.resultTtl }}
  {{- with .Values.schedules }}
  schedules:
    {{- /* Spring would take ${ in a query for a variable. To JSON, the escape is the same text. */}}
    {{- range $name, $body := . }}
    {{ printf "[%s]" $name | quote }}: {{ toJson $body | replace "${" "\\u0024{" | quote }}
    {{- end }}
  {{- end }}
  {{- with .Values.webhooks }}
  webhooks:
    {{- range $name, $webhook := . }}
    {{- if eq (hasKey $webhook "url") (hasKey $webhook "urlKey") }}
    {{- fail (printf "webhooks.%s needs one of urlKey and url." $name) }}
    {{- else if and $webhook.secret $webhook.secretKey }}
    {{- fail (printf "webhooks.%s takes only one of secretKey and secret." $name) }}
    {{- end }}
    {{ printf "[%s]" $name | quote }}:
      {{- range $field := list "url" "secret" }}
      {{- if or (get $webhook $field) (get $webhook (print $field "Key")) }}
      {{ $field }}: {{ include "tickyard.webhookVariable" (list $name $field) | printf "${%s}" }}
      {{- end }}
      {{- end }}
      {{- with $webhook.events }}
      events: {{ join "," . | quote }}
      {{- end }}
    {{- end }}
  {{- end }}
  {{- with .Values.s3 }}
  {{- if .warehouse }}
  warehouse: {{ quote .warehouse }}
  {{- if or .region .endpoint .secretName }}
  s3:
    {{- range $name, $value := pick . "region" "endpoint" }}
    {{- with $value }}
    {{ $name }}: {{ quote . }}
    {{- end }}
    {{- end }}
    {{- if .secretName }}
    access-key-id: ${S3_ACCESS_KEY_ID}
    secret-access-key: ${S3_SECRET_ACCESS_KEY}
    {{- end }}
  {{- end }}
  {{- end }}
  {{- end }}
  {{- with .Values.kafka }}
  {{- if .bootstrapServers }}
  kafka:
    bootstrap-servers: {{ quote .bootstrapServers }}
    {{- $properties := deepCopy .properties }}
    {{- if .secretName }}
    {{- $_ := set $properties "sasl.jaas.config" "${KAFKA_JAAS_CONFIG}" }}
    {{- end }}
    {{- with $properties }}
    properties: {{- include "tickyard.properties" . | nindent 6 }}
    {{- end }}
  {{- end }}
  {{- end }}
  {{- with .Values.pinot.controller }}
  pinot:
    controller: {{ quote . }}
  {{- end }}
  {{- if or .Values.spark.executors .Values.spark.conf }}
  spark:
    {{- $conf := dict }}
    {{- if .Values.spark.executors }}
    master: k8s://https://kubernetes.default.svc
    {{- $conf = include "tickyard.sparkOnKubernetes" . | fromYaml }}
    {{- end }}
    {{- range $key, $value := .Values.spark.conf }}
    {{- $_ := set $conf (printf "spark.%s" (trimPrefix "spark." $key)) $value }}
    {{- end }}
    conf: {{- include "tickyard.properties" $conf | nindent 6 }}
  {{- end }}
{{- with .Values.postgresql }}
{{- if .url }}
spring:
  datasource:
    url: {{ quote .url }}
    username: {{ quote .username }}
    password: ${POSTGRESQL_PASSWORD}
{{- end }}
{{- end }}
{{- end }}

{{/* The service is Spark's driver. Its pod owns the executors' pods, so they go when it goes. */}}
{{- define "tickyard.sparkOnKubernetes" -}}
{{- $cpu := int .Values.spark.executorCpu }}
spark.driver.host: ${POD_IP}
spark.kubernetes.driver.pod.name: ${POD_NAME}
spark.kubernetes.namespace: {{ quote .Release.Namespace }}
spark.kubernetes.container.image: {{ include "tickyard.image" . | quote }}
spark.kubernetes.container.image.pullPolicy: {{ .Values.image.pullPolicy }}
spark.kubernetes.executor.podTemplateFile: /etc/tickyard/executor-pod.yaml
spark.executor.instances: {{ int .Values.spark.executors }}
spark.executor.memory: {{ .Values.spark.executorMemory }}
# Arrow's and Netty's buffers live outside the heap.
spark.executor.memoryOverheadFactor: 0.4
# Tasks mostly wait for Alpaca, so each CPU gets several slots.
spark.kubernetes.executor.request.cores: {{ $cpu }}
spark.executor.cores: {{ mul 8 $cpu }}
spark.default.parallelism: {{ mul .Values.spark.executors $cpu }}
spark.executor.defaultJavaOptions: -XX:ActiveProcessorCount={{ max 2 $cpu }}
# Tasks carry the Alpaca and S3 keys. Spark makes up a secret for each start and hands it to its executors.
spark.authenticate: true
spark.network.crypto.enabled: true
spark.network.crypto.authEngineVersion: 2
spark.network.crypto.cipher: AES/GCM/NoPadding
# Executors have no volume claims, so the role need not cover any.
spark.kubernetes.driver.ownPersistentVolumeClaim: false
spark.kubernetes.driver.reusePersistentVolumeClaim: false
{{- end }}
