{{- $name := include "tickyard.name" . -}}
# One process owns the store and the Alpaca budget. A StatefulSet starts a new pod only once the old one is gone, in
# an upgrade and after an eviction alike; a Deployment promises that only for upgrades.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  labels: {{- include "tickyard.labels" . | nindent 4 }}
spec:
  replicas: 1
  serviceName: {{ $name }}
  # With the default policy, a pod that never gets ready would block the upgrade that mends it.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "tickyard.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "tickyard.labels" . | nindent 8 }}
      annotations:
        checksum/settings: {{ include (print .Template.BasePath "/configmap.yaml") . | sha256sum }}
        {{- if .Values.webhooks }}
        checksum/webhooks: {{ include (print .Template.BasePath "/webhooks.yaml") . | sha256sum }}
        {{- end }}
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      serviceAccountName: {{ $name }}
      terminationGracePeriodSeconds: 60
      {{- include "tickyard.pod" . | nindent 6 }}
      containers:
        - name: tickyard
          image: {{ include "tickyard.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          securityContext: {{- toYaml .Values.securityContext | nindent 12 }}
          resources: {{- toYaml .Values.resources | nindent 12 }}
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: SPRING_CONFIG_ADDITIONALLOCATION
              value: file:/etc/tickyard/application.yaml
            - name: JAVA_OPTS
              value: {{ print (include "tickyard.processors" .) " " .Values.javaOptions | trim | quote }}
            {{- if .Values.spark.executors }}
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            {{- end }}
            {{- with .Values.auth }}
            {{- if not .allowUnauthenticated }}
            {{- include "tickyard.secretEnv" (list "API_KEYS" .secretName .apiKeysKey) | nindent 12 }}
            {{- if $.Values.monitoring.serviceMonitor.enabled }}
            {{- include "tickyard.secretEnv" (list "METRICS_KEY" .secretName $.Values.monitoring.serviceMonitor.apiKeyKey) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- end }}
            {{- with .Values.alpaca }}
            {{- if .secretName }}
            {{- include "tickyard.secretEnv" (list "APCA_API_KEY_ID" .secretName .keyIdKey) | nindent 12 }}
            {{- include "tickyard.secretEnv" (list "APCA_API_SECRET_KEY" .secretName .secretKeyKey) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with .Values.postgresql }}
            {{- if .url }}
            {{- include "tickyard.secretEnv" (list "POSTGRESQL_PASSWORD" .secretName .passwordKey) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with .Values.s3 }}
            {{- if and .warehouse .secretName }}
            {{- include "tickyard.secretEnv" (list "S3_ACCESS_KEY_ID" .secretName .accessKeyIdKey) | nindent 12 }}
            {{- include "tickyard.secretEnv" (list "S3_SECRET_ACCESS_KEY" .secretName .secretAccessKeyKey) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with .Values.kafka }}
            {{- if and .bootstrapServers .secretName }}
            {{- include "tickyard.secretEnv" (list "KAFKA_JAAS_CONFIG" .secretName .jaasConfigKey) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- range $hook, $webhook := .Values.webhooks }}
            {{- range $field := list "url" "secret" }}
            {{- $variable := include "tickyard.webhookVariable" (list $hook $field) }}
            {{- with get $webhook (print $field "Key") }}
            {{- include "tickyard.secretEnv" (list $variable ($webhook.secretName | default "tickyard") .) | nindent 12 }}
            {{- end }}
            {{- if get $webhook $field }}
            {{- include "tickyard.secretEnv" (list $variable (print $name "-webhooks") (printf "%s.%s" $hook $field)) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- end }}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          startupProbe:
            httpGet:
              path: /actuator/health/liveness
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /actuator/health/liveness
              port: http
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /actuator/health/readiness
              port: http
            periodSeconds: 10
            timeoutSeconds: 8
            failureThreshold: 3
          volumeMounts:
            - name: data
              mountPath: /data
            - name: settings
              mountPath: /etc/tickyard
              readOnly: true
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: {{ .Values.persistence.existingClaim | default $name | quote }}
        - name: settings
          configMap:
            name: {{ $name }}
        - name: tmp
          emptyDir: {}
