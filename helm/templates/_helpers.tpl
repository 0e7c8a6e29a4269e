{{/* At most 52 characters: Kubernetes adds 11 to a StatefulSet's name, in a label that may have 63. */}}
{{- define "tickyard.name" -}}
{{- ternary .Release.Name (printf "%s-tickyard" .Release.Name) (contains "tickyard" .Release.Name) | trunc 52 | trimSuffix "-" -}}
{{- end }}

{{- define "tickyard.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{/* Executors have another component, so the Service and the StatefulSet never select them. */}}
{{- define "tickyard.selector" -}}
app.kubernetes.io/name: tickyard
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/component: service
{{- end }}

{{- define "tickyard.labels" -}}
{{ include "tickyard.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version }}
{{- end }}

{{/* What the service's pod and the executors' have in common. */}}
{{- define "tickyard.pod" -}}
# The links would be variables named TICKYARD_*, which the service reads as settings.
enableServiceLinks: false
securityContext: {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $field, $value := pick .Values "nodeSelector" "tolerations" "affinity" }}
{{- with $value }}
{{ $field }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}

{{/* A variable from a Secret. Takes a list: the variable, the Secret, the entry. */}}
{{- define "tickyard.secretEnv" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef:
      name: {{ index . 1 | quote }}
      key: {{ index . 2 | quote }}
{{- end }}

{{/* The variable for a webhook's field. Takes a list: the name, the field. The hash keeps a-b and a_b apart. */}}
{{- define "tickyard.webhookVariable" -}}
{{ printf "WEBHOOK_%s_%s_%s" (first .) (first . | sha256sum | trunc 8) (last .) | replace "-" "_" | upper }}
{{- end }}

{{/*
A map with dotted keys, for Spring: brackets keep a key as it is written. Helm reads every number as a float, and only
as JSON does a large one keep its digits.
*/}}
{{- define "tickyard.properties" -}}
{{- range $key, $value := . }}
{{ printf "[%s]" $key | quote }}: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
{{- end }}
{{- end }}

{{/* Without a CPU limit, the JVM would size its threads and buffers by all the cores of the node. */}}
{{- define "tickyard.processors" -}}
{{- $resources := .Values.resources | default dict }}
{{- $cpu := dig "requests" "cpu" "" $resources | default "" | toString }}
{{- if and $cpu (not (dig "limits" "cpu" "" $resources)) }}
{{- $cores := divf (trimSuffix "m" $cpu) (ternary 1000 1 (hasSuffix "m" $cpu)) }}
{{- print "-XX:ActiveProcessorCount=" (max 2 (ceil $cores)) }}
{{- end }}
{{- end }}
