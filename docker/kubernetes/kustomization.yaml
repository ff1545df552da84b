# Name your registry's copy of the image below, then:
#
#   kubectl create secret generic arfimad --from-literal=token=TOKEN
#   kubectl apply -k docker/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [deployment.yaml, service.yaml, autoscaler.yaml, disruption-budget.yaml]
images:
  - {name: arfimad, newName: arfimad, newTag: 0.1.0}
