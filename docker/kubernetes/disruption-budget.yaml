apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: arfimad
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: arfimad}
