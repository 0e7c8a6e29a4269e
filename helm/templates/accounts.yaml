apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
  annotations: {{- toYaml .Values.serviceAccount.annotations | nindent 4 }}
automountServiceAccountToken: {{ gt (int .Values.spark.executors) 0 }}
{{- if .Values.spark.executors }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "tickyard.name" $ }}-executor
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
  annotations: {{- toYaml .Values.serviceAccount.annotations | nindent 4 }}
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
rules:
  # Executors, and the ConfigMap that Spark makes for them.
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
  # As it stops, Spark removes whatever Services carry its application's label.
  - apiGroups: [""]
    resources: [services]
    verbs: [deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ include "tickyard.name" . }}
subjects:
  - kind: ServiceAccount
    name: {{ include "tickyard.name" . }}
    namespace: {{ quote .Release.Namespace }}
{{- end }}
