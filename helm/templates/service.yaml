apiVersion: v1
kind: Service
metadata:
  name: {{ include "tickyard.name" $ }}
  labels: {{- include "tickyard.labels" $ | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "tickyard.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
