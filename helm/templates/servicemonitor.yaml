{{- with .Values.monitoring.serviceMonitor }}
{{- if .enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- merge (dict) .labels (include "tickyard.labels" $ | fromYaml) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "tickyard.selector" $ | nindent 6 }}
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ .interval }}
      {{- if not $.Values.auth.allowUnauthenticated }}
      authorization:
        credentials:
          name: {{ quote $.Values.auth.secretName }}
          key: {{ quote .apiKeyKey }}
      {{- end }}
{{- end }}
{{- end }}
