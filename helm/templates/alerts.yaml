{{- with .Values.monitoring.alerts }}
{{- if .enabled }}
{{- /* The operator names the job after the Service. */}}
{{- $release := printf `job="%s",namespace="%s"` (include "tickyard.name" $) $.Release.Namespace }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- merge (dict) .labels (include "tickyard.labels" $ | fromYaml) | toYaml | nindent 4 }}
spec: {{- $.Files.Get "files/alerts.yaml" | replace `job="tickyard"` $release | fromYaml | toYaml | nindent 2 }}
{{- end }}
{{- end }}
