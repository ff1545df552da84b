"""Compose and Kubernetes cannot run here, so their files are held to the published schemas and to
what the server does."""
import json
import os
import re
import subprocess

import jsonschema
import pytest
import yaml

from harness import BINARY, ROOT
from harness.load import SMALL_FIT

pytestmark = pytest.mark.heavy
MODULES = ROOT / "build/tests/deploy/schemas/node_modules"


def load(name):
    return yaml.safe_load((ROOT / "docker" / name).read_text())


def kubernetes_errors(manifest):
    return subprocess.check_output(
        ["node", ROOT / "tests/deploy/schemas/kubernetes.js"], input=json.dumps(manifest),
        text=True, env={**os.environ, "NODE_PATH": str(MODULES)})


@pytest.mark.parametrize("name", load("kubernetes/kustomization.yaml")["resources"])
def test_a_kubernetes_object_follows_its_schema(name):
    assert kubernetes_errors(load(f"kubernetes/{name}")) == ""


def test_the_kubernetes_schema_finds_a_wrong_type_and_a_wrong_name():
    deployment = load("kubernetes/deployment.yaml")
    container, = deployment["spec"]["template"]["spec"]["containers"]
    container["ports"][0]["containerPort"] = "8080"
    container["livenessProbe"]["period"] = 10
    errors = kubernetes_errors(deployment)
    assert "containerPort must be integer" in errors and "livenessProbe/period is unknown" in errors


def test_the_compose_file_follows_its_schema():
    schema = json.loads((MODULES / "dclint/schemas/compose.schema.json").read_text())
    validator, compose = jsonschema.Draft7Validator(schema), load("compose.yaml")
    validator.validate(compose)
    compose["services"]["gateway"]["readonly"] = True
    assert not validator.is_valid(compose)


def test_the_pod_gives_settings_and_probes_that_the_server_knows(start_server):
    pod = load("kubernetes/deployment.yaml")["spec"]["template"]["spec"]
    container, = pod["containers"]
    usage = subprocess.check_output([BINARY, "--help"], text=True)
    env = {entry["name"]: entry["value"] for entry in container["env"] if "value" in entry}
    for name in env:
        assert "--" + name.removeprefix("ARFIMAD_").lower().replace("_", "-") + " " in usage
    server = start_server(env=env)
    for probe in ("readinessProbe", "livenessProbe"):
        assert server.get(container[probe]["httpGet"]["path"]).status == 200
    assert server.post("/v1/fit", SMALL_FIT).status == 200
    server.kill()


def test_the_pod_does_not_start_without_its_token():
    container, = load("kubernetes/deployment.yaml")["spec"]["template"]["spec"]["containers"]
    token, = (entry for entry in container["env"] if entry["name"] == "ARFIMAD_TOKEN")
    assert token["valueFrom"] == {"secretKeyRef": {"name": "arfimad", "key": "token"}}


def test_every_grace_period_covers_a_shutdown():
    def number(pattern, text):
        return float(re.search(pattern, text)[1])

    usage = subprocess.check_output([BINARY, "--help"], text=True)
    manual = (ROOT / "docs/deployment.md").read_text()
    bound = number(r"`--timeout`\s+plus\s+(\d+)\s+seconds", manual) + sum(
        number(rf"--{flag} SECONDS.*\((\d+)\)", usage)
        for flag in ("drain-delay", "client-timeout", "timeout"))
    unit = (ROOT / "packaging/arfimad.service").read_text()
    assert number(r"TimeoutStopSec=(\d+)", unit) > bound
    assert number(r"--stop-timeout (\d+)", manual) > bound
    for service in load("compose.yaml")["services"].values():
        assert number(r"(\d+)s", service["stop_grace_period"]) > bound
    pod = load("kubernetes/deployment.yaml")["spec"]["template"]["spec"]
    env = {entry["name"]: entry.get("value") for entry in pod["containers"][0]["env"]}
    assert env.keys() == {"ARFIMAD_DRAIN_DELAY", "ARFIMAD_TOKEN"}
    assert pod["terminationGracePeriodSeconds"] > bound + float(env["ARFIMAD_DRAIN_DELAY"])


def test_the_kubernetes_objects_refer_to_each_other(server):
    kustomization = load("kubernetes/kustomization.yaml")
    objects = {each["kind"]: each
               for each in (load(f"kubernetes/{name}") for name in kustomization["resources"])}
    deployment = objects["Deployment"]
    labels = deployment["spec"]["template"]["metadata"]["labels"]
    assert deployment["spec"]["selector"]["matchLabels"] == labels
    assert objects["Service"]["spec"]["selector"] == labels
    assert objects["PodDisruptionBudget"]["spec"]["selector"]["matchLabels"] == labels
    target = objects["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
    assert target["name"] == deployment["metadata"]["name"]
    assert kustomization["images"][0]["newTag"] == server.settings["version"]


def test_compose_runs_the_replicas_that_nginx_names():
    services = load("compose.yaml")["services"]
    replicas = services.keys() - {"gateway"}
    assert len(replicas) == 2 and services["gateway"]["depends_on"].keys() == replicas
    for name in replicas:
        assert f"server {name}:8080" in (ROOT / "docker/nginx.conf").read_text()
        assert (ROOT / "docker" / services[name]["build"] / "Dockerfile").exists()
