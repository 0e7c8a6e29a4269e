{{- with .Values.monitoring.dashboard }}
{{- if .enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "tickyard.name" $ }}-dashboard
  labels: {{- merge (dict) .labels (include "tickyard.labels" $ | fromYaml) | toYaml | nindent 4 }}
data:
  tickyard.json: | {{- $.Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
{{- end }}
