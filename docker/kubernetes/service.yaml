apiVersion: v1
kind: Service
metadata:
  name: arfimad
spec:
  selector: {app.kubernetes.io/name: arfimad}
  ports:
    - {name: http, port: 80, targetPort: http}
