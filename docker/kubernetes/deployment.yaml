apiVersion: apps/v1
kind: Deployment
metadata:
  name: arfimad
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: arfimad}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: arfimad}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      # Otherwise the Service named arfimad would set ARFIMAD_PORT to a URL.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # Above --drain-delay plus --client-timeout plus --timeout plus 2 seconds.
      terminationGracePeriodSeconds: 105
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: arfimad}
      containers:
        - name: arfimad
          image: arfimad
          ports:
            - {name: http, containerPort: 8080}
          env:
            # Traffic still arrives for a moment after SIGTERM, until every proxy has heard.
            - {name: ARFIMAD_DRAIN_DELAY, value: "5"}
            # The pod does not start without this Secret. To run with no token, delete the entry.
            - name: ARFIMAD_TOKEN
              valueFrom:
                secretKeyRef: {name: arfimad, key: token}
          # --workers and --max-memory follow the limits.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {cpu: "2", memory: 2Gi}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 3
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
