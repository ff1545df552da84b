"""Metrics, the log, request ids and Server-Timing."""
import fcntl
import json
import re
import subprocess

import pytest

from harness import BINARY, ROOT, Client, contract, wait_until
from harness.load import SMALL_FIT, occupied
from harness.server import clean_environment


def test_promtool_accepts_the_metrics(server):
    server.ok("/v1/fit", SMALL_FIT)
    server.get('/a"b')
    result = subprocess.run([ROOT / "build/tools/promtool", "check", "metrics"],
                            input=server.get("/metrics").body, capture_output=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"")


def test_the_manual_lists_every_metric(server):
    names = re.findall(r"# TYPE (\w+)", server.get("/metrics").text)
    manual = (ROOT / "docs/deployment.md").read_text()
    assert names and [name for name in names if f"`{name}`" not in manual] == []


def test_requests_are_counted_by_route_and_status(start_server):
    server = start_server()
    for body in (SMALL_FIT, SMALL_FIT, {"series": []}):
        server.post("/v1/fit", body)
    for path in ("/one", "/two", "/", "/reference"):
        server.get(path)
    duration = "arfimad_request_duration_seconds"
    assert server.metric('arfimad_requests_total{route="/v1/fit",status="200"}') == 2
    assert server.metric('arfimad_requests_total{route="/v1/fit",status="422"}') == 1
    assert server.metric('arfimad_requests_total{route="other",status="404"}') == 2
    assert server.metric('arfimad_requests_total{route="page",status="200"}') == 2
    assert server.metric(duration + '_bucket{route="/v1/fit",le="+Inf"}') == 3
    logged = sum(line["duration_ms"] / 1e3 for line in server.log() if line["path"] == "/v1/fit")
    assert server.metric(duration + '_sum{route="/v1/fit"}') == pytest.approx(logged, abs=1e-5)


def test_counters_start_at_zero(start_server):
    lines = start_server().get("/metrics").text.splitlines()
    for route in contract.specification()["paths"].keys() - {"/", "/reference"}:
        assert f'arfimad_request_duration_seconds_count{{route="{route}"}} 0' in lines
        for status in (200, 408, 422, 499, 503, 504):
            assert f'arfimad_requests_total{{route="{route}",status="{status}"}} 0' in lines


def test_gauges_follow_the_load(start_server):
    server = start_server("--workers", 1)
    gauges = ["arfimad_workers_busy", "arfimad_queue_depth", "arfimad_memory_reserved_bytes"]
    with occupied(server, 3):
        wait_until(lambda: list(map(server.metric, gauges[:2])) == [1, 2])
        assert server.metric(gauges[2]) > 0
    wait_until(lambda: not any(map(server.metric, gauges)))


def test_each_request_has_one_log_line_with_no_data(start_server):
    server = start_server()
    body = json.dumps({"series": [*SMALL_FIT["series"], 31.41592]})
    good = server.post("/v1/fit?level=0.87654", body=body)
    server.post("/v1/fit", {"series": [1, "confidential"]})
    first, second = wait_until(lambda: len(server.log()) == 2 and server.log())
    assert first.items() >= {
        "request_id": good.headers["X-Request-Id"], "client": "127.0.0.1", "method": "POST",
        "path": "/v1/fit", "status": 200, "code": None, "bytes_in": len(body),
        "bytes_out": len(good.body)}.items()
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", first["time"])
    assert second["status"] >= 400 and second["code"]
    assert not re.search(r"31\.41592|0\.87654|confidential", str([first, second]))


def test_a_path_cannot_break_the_log(start_server):
    server = start_server()
    server.get("/%22%5c%0a%1b%ff" + "x" * 500)
    assert wait_until(server.log)[0]["path"] == "/?????" + "x" * 94


def test_a_stalled_log_reader_does_not_stall_the_server():
    with subprocess.Popen([BINARY, "--port", "0"], stdout=subprocess.PIPE,
                          env=clean_environment()) as process:
        try:
            fcntl.fcntl(process.stdout, fcntl.F_SETPIPE_SZ, 4096)
            client = Client(json.loads(process.stdout.readline())["port"])
            assert all(client.get("/healthz").status == 200 for _ in range(500))  # Fills the pipe.
            assert client.metric("arfimad_log_lines_dropped_total") > 0
        finally:
            process.terminate()
        assert process.wait(60) == 0


@pytest.mark.parametrize("given", ["3f2a-77", "Root=1-67891233-abcdef", "x" * 128])
def test_a_request_id_is_passed_through(server, given):
    assert server.get("/nowhere", headers={"X-Request-Id": given}).headers["X-Request-Id"] == given


def test_an_unsafe_or_absent_request_id_is_replaced(server):
    ids = [server.get("/healthz", headers={"X-Request-Id": given}).headers["X-Request-Id"]
           for given in ("", 'a"b', "a b", "a?b", "caf\xe9", "\x1b[2J", "x" * 129)]
    ids.append(server.get("/healthz").headers["X-Request-Id"])
    assert all(re.fullmatch(r"[0-9a-f]{16}-\d+", each) for each in ids)
    assert len(set(ids)) == len(ids)


def test_server_timing_splits_the_wait_from_the_work(server):
    timing = server.post("/v1/fit", SMALL_FIT).headers["Server-Timing"]
    parts = re.fullmatch(r"queue;dur=(.+), compute;dur=(.+), total;dur=(.+)", timing)
    queue, compute, total = map(float, parts.groups())
    assert 0 <= queue and 0 < compute and queue + compute <= total + 0.002
