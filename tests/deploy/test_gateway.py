"""Two replicas behind real nginx, with docker/nginx.conf changed only in addresses and paths."""
import json
import tempfile
from pathlib import Path

import pytest

from harness import ROOT, Client, wait_until
from harness.contract import strict_json
from harness.load import (MAX_QUERY, ONE_LINE_THEN_ENDLESS, SMALL_FIT, RawClient, assert_refused,
                          let_pass, post_head, query_of, traffic)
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
def folder():
    """Not under pytest's own, which nginx's workers may not enter."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture
def gateway(replicas, folder):
    client = Client(free_port())
    configuration = write_configuration(folder, client.port, replicas)
    with (folder / "error.log").open("wb") as errors:
        with running_nginx(configuration, client, "/readyz", errors):
            yield client


def access_log(folder, count):
    """Once it has this many lines beside those of the probe."""
    def lines():
        parsed = map(strict_json, (folder / "access.log").read_bytes().split(b"\n")[:-1])
        return [line for line in parsed if line["path"] != "/readyz"]

    wait_until(lambda: len(lines()) >= count)
    return lines()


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
    connection = gateway.send("POST", "/v1/batch?format=ndjson", ONE_LINE_THEN_ENDLESS)
    with connection.getresponse() as stream:
        assert json.loads(stream.readline())["name"] == "constant"
        assert sum(replica.metric("arfimad_jobs") for replica in replicas) == 1
    connection.close()
    wait_until(lambda: any(line["status"] == 499 for each in replicas for line in each.log()))


def test_the_largest_body_passes_and_no_larger(gateway, replicas):
    largest = json.dumps(SMALL_FIT).ljust(replicas[0].settings["max_body"])
    assert gateway.ok("/v1/fit", body=largest) == gateway.ok("/v1/fit", SMALL_FIT)
    assert_refused(gateway.post("/v1/fit", body=largest + " "), 413, "body_too_large")


def test_a_compressed_reply_passes(gateway):
    response = gateway.post("/v1/fit", SMALL_FIT, headers={"Accept-Encoding": "gzip"})
    assert response.headers["Content-Encoding"] == "gzip"
    assert response.json == gateway.ok("/v1/fit", SMALL_FIT)


def test_a_request_id_reaches_the_replica(gateway):
    response = gateway.post("/v1/fit", SMALL_FIT, headers={"X-Request-Id": "trace-1"})
    assert response.headers.get_all("X-Request-Id") == ["trace-1"]


def test_a_client_of_http_1_0_needs_no_host(gateway):
    with RawClient(gateway, b"GET /healthz HTTP/1.0\r\n\r\n") as client:
        assert client.rest().startswith(b"HTTP/1.1 200")


def test_the_limit_on_a_query_is_that_of_a_replica(gateway, replicas):
    assert gateway.post(f"/v1/fit?{query_of(MAX_QUERY)}", SMALL_FIT).status == 200
    for size in (MAX_QUERY + 1, 48_000, 90_000):
        target = f"/v1/fit?{query_of(size)}"
        response = gateway.post(target, SMALL_FIT)
        assert_refused(response, 414, "query_too_long")
        assert response.json == replicas[0].post(target, SMALL_FIT).json


@pytest.mark.parametrize("data, path, status, code", [
    (post_head(0, "Content-Length: 1"), "/v1/fit", 400, "invalid_http"),
    (post_head(0, target="/metrics"), "/metrics", 404, "not_found"),
    (post_head(0, target="/.problem/503"), "/.problem/503", 404, "not_found"),
    (post_head(0).replace(b"POST", b"TRACE"), "/v1/fit", 405, "method_not_allowed"),
    (post_head(1 << 30), "/v1/fit", 413, "body_too_large"),
    (post_head(0, target="/v1/fit?" + query_of(50_000)), "", 414, "query_too_long"),
    (post_head(0, "X: " + "x" * 50_000), "/v1/fit", 431, "headers_too_large"),
    (post_head(0, "Transfer-Encoding: gzip, chunked"), "/v1/fit", 501,
     "unsupported_transfer_coding"),
    (post_head(0), "/v1/fit", 503, "unavailable"),
    (post_head(0).replace(b"1.1", b"9.9"), "", 505, "unsupported_http_version"),
], ids=lambda value: value if isinstance(value, int) else "")
def test_its_own_errors_are_problems_that_a_page_may_read(gateway, replicas, folder, data, path,
                                                          status, code):
    for replica in replicas:
        replica.kill()
    with RawClient(gateway, data) as client:
        response = client.response()
    assert_refused(response, status, code)
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    assert "Retry-After" in response.headers["Access-Control-Expose-Headers"]
    line, = access_log(folder, 1)
    assert (line["path"], line["status"]) == (path, status)
    assert line["request_id"] == response.headers["X-Request-Id"]


def test_no_log_holds_a_query(gateway, replicas, folder):
    target = "/v1/fit?missing=confidential"
    assert gateway.post(target, body=json.dumps(SMALL_FIT).ljust(2 << 20)).status == 200
    with RawClient(gateway, post_head(1 << 30, target=target)) as client:
        assert client.response().status == 413
    for replica in replicas:
        replica.kill()
    assert gateway.post(target, SMALL_FIT).status == 503
    assert [line["path"] for line in access_log(folder, 3)] == ["/v1/fit"] * 3
    assert [log for log in folder.glob("*.log") if b"confidential" in log.read_bytes()] == []


@pytest.mark.parametrize("text", [b"caf\xe9", b"%ff%22", b'"\\'], ids=repr)
def test_the_log_is_json_whatever_the_id_and_the_path(gateway, folder, text):
    data = b"GET /%s HTTP/1.1\r\nHost: test\r\nX-Request-Id: %s\r\n\r\n" % (text, text)
    with RawClient(gateway, data) as client:
        response = client.response("/")
    line, = access_log(folder, 1)
    assert line["request_id"] == response.headers["X-Request-Id"]
