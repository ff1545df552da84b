"""Two replicas behind real nginx, with docker/nginx.conf changed only in addresses and paths."""
import json
import tempfile
from pathlib import Path

import pytest

from harness import ROOT, Client, wait_until
from harness.load import ENDLESS_BATCH, SMALL_FIT, assert_refused, let_pass, traffic
from harness.nginx import running_nginx
from harness.system import free_port

pytestmark = pytest.mark.heavy
JOB = {**SMALL_FIT, "p": 1}


@pytest.fixture
def replicas(start_server):
    return [start_server("--workers", 1) for _ in range(2)]


def write_configuration(folder, port, replicas):
    text = (ROOT / "docker/nginx.conf").read_text()
    for shipped, local in [("/tmp/", f"{folder}/"), ("/dev/stdout", f"{folder}/access.log"),
                           ("listen 8080", f"listen 127.0.0.1:{port}"),
                           ("replica-1:8080", f"127.0.0.1:{replicas[0].port}"),
                           ("replica-2:8080", f"127.0.0.1:{replicas[1].port}")]:
        assert shipped in text
        text = text.replace(shipped, local)
    (folder / "nginx.conf").write_text(text)
    return folder / "nginx.conf"


@pytest.fixture
def gateway(replicas):
    client = Client(free_port())
    with tempfile.TemporaryDirectory() as folder:
        configuration = write_configuration(Path(folder), client.port, replicas)
        with running_nginx(configuration, client, "/readyz"):
            yield client


def fits_served(replica):
    return replica.metric('arfimad_requests_total{route="/v1/fit",status="200"}')


def test_killing_a_replica_under_load_fails_no_request(gateway, replicas):
    expected = replicas[1].post("/v1/fit", JOB).body
    with traffic(lambda: gateway.post("/v1/fit", JOB)) as responses:
        wait_until(lambda: fits_served(replicas[0]) > 10 and replicas[0].metric("arfimad_jobs"))
        replicas[0].kill()
        let_pass(responses)
    assert [response for response in responses if response.body != expected] == []


def test_a_rolling_restart_fails_no_request(gateway, replicas, start_server):
    expected = replicas[0].post("/v1/fit", JOB).body
    with traffic(lambda: gateway.post("/v1/fit", JOB)) as responses:
        for old in replicas:
            let_pass(responses)
            old.stop()
            new = start_server("--workers", 1, "--port", old.port)
            wait_until(lambda: fits_served(new) > 10)
    assert [response for response in responses if response.body != expected] == []


def test_a_stream_passes_line_by_line_and_leaving_stops_its_job(gateway, replicas):
    job = {**ENDLESS_BATCH, "series": {"constant": [1] * 50, **ENDLESS_BATCH["series"]}}
    connection = gateway.send("POST", "/v1/batch", job, headers={"Accept": "application/x-ndjson"})
    with connection.getresponse() as stream:
        assert json.loads(stream.readline())["name"] == "constant"
        assert sum(replica.metric("arfimad_jobs") for replica in replicas) == 1
    connection.close()
    wait_until(lambda: any(line["status"] == 499 for each in replicas for line in each.log()))


def test_the_largest_body_passes_and_no_larger(gateway, replicas):
    largest = json.dumps(SMALL_FIT).ljust(replicas[0].settings["max_body"])
    assert gateway.ok("/v1/fit", body=largest) == gateway.ok("/v1/fit", SMALL_FIT)
    assert_refused(gateway.post("/v1/fit", body=largest + " "), 413, "body_too_large")


def test_a_request_id_reaches_the_replica(gateway):
    response = gateway.post("/v1/fit", SMALL_FIT, headers={"X-Request-Id": "trace-1"})
    assert response.headers.get_all("X-Request-Id") == ["trace-1"]


def test_with_no_replica_the_gateway_says_to_retry(gateway, replicas):
    for replica in replicas:
        replica.stop()
    assert_refused(gateway.post("/v1/fit", SMALL_FIT), 503, "unavailable")


def test_metrics_are_not_published(gateway):
    assert gateway.get("/metrics").status == 404
