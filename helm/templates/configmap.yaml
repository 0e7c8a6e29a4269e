apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "tickyard.name" . }}
  labels: {{- include "tickyard.labels" . | nindent 4 }}
data:
  {{- /* Of two documents, Spring lets the later win. */}}
  application.yaml: |
    {{- include "tickyard.settings" . | fromYaml | toYaml | nindent 4 }}
    {{- with .Values.settings }}
    ---
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- if .Values.spark.executors }}
  executor-pod.yaml: |
    apiVersion: v1
    kind: Pod
    metadata:
      labels:
        app.kubernetes.io/name: tickyard
        app.kubernetes.io/instance: {{ .Release.Name | quote }}
        app.kubernetes.io/component: executor
    spec:
      serviceAccountName: {{ include "tickyard.name" . }}-executor
      {{- include "tickyard.pod" . | nindent 6 }}
      containers:
        - name: executor
          securityContext: {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
  {{- end }}
