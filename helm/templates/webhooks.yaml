{{- $entries := dict }}
{{- range $name, $webhook := .Values.webhooks }}
{{- range $field, $value := pick $webhook "url" "secret" }}
{{- $_ := set $entries (printf "%s.%s" $name $field) (b64enc $value) }}
{{- end }}
{{- end }}
{{- with $entries }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "tickyard.name" $ }}-webhooks
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
data: {{- toYaml . | nindent 2 }}
{{- end }}
