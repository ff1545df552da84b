"""Replies of Prometheus: made-up ones, and those of Debian's own server."""
import csv
import datetime
import io
import math
import os
import re
import subprocess
import time
import urllib.request
from contextlib import suppress

import pytest

from harness import ROOT, wait_until
from harness.system import free_port
from reading import N, numbers, ok, post, refused, warnings_of

LABELS = [{"__name__": "load", "job": "web", "instance": "a:9100"},
          {"__name__": "load", "job": "web", "instance": "b:9100", "name": 'x,"y"'},
          {"job": "db", "instance": "a:9100"}]
REPLY = {"status": "success", "data": {"resultType": "matrix", "result": [
    {"metric": labels,
     "values": [[1700000000 + 60 * t, str(value)] for t, value in enumerate(numbers(seed))]}
    for seed, labels in enumerate(LABELS)]}}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_results_keep_their_labels(server):
    results = ok(server, "/v1/batch", REPLY)["results"]
    assert [result["labels"] for result in results] == LABELS
    assert ok(server, "/v1/forecast?horizon=1&column=2", REPLY)["input"]["labels"] == LABELS[1]


def test_a_result_that_fails_keeps_its_labels(server):
    results = ok(server, f"/v1/batch?holdout={N}", REPLY)["results"]
    assert [(each["labels"], "error" in each) for each in results] == [(x, True) for x in LABELS]
    results = ok(server, "/v1/batch?shifts=99", REPLY)["results"]
    assert [(each["labels"], "error" in each) for each in results] == [(x, True) for x in LABELS]


@pytest.mark.parametrize("query, repeats", [("p=0", 1), ("horizon=2", 2), ("auto=true", 1)])
def test_labels_are_the_last_columns_of_csv(server, query, repeats):
    target = f"/v1/batch?format=csv&{query}"
    rows = rows_of(post(server, target, REPLY).text)
    pairs = REPLY["data"]["result"][0]["values"]
    usual = rows_of(post(server, target, {"series": {"a": pairs}}).text)
    assert list(rows[0]) == [*usual[0], "__name__", "job", "instance", "label_name"]
    assert [(row["__name__"], row["job"], row["label_name"]) for row in rows[::repeats]] == [
        ("load", "web", ""), ("load", "web", 'x,"y"'), ("", "db", "")]


@pytest.mark.parametrize("query, kept", [
    ("where.job=web", [0, 1]), ("where.job=DB", [2]), ("where.job=web&where.instance=b:9100", [1]),
    ("where.job=db&where.job=web", [0, 1, 2]), ("where.name=", [0, 2]),
    ("where.__name__=load", [0, 1]), ("where.instance=a:9100&columns=2", [2])])
def test_where_filters_on_labels(server, query, kept):
    everything = ok(server, "/v1/batch", REPLY)["results"]
    assert ok(server, f"/v1/batch?{query}", REPLY)["results"] == [everything[i] for i in kept]


def test_where_picks_the_one_series_of_a_route(server):
    picked = ok(server, "/v1/fit", {"series": REPLY, "where": {"job": "db"}})
    assert picked["parameters"] == ok(server, "/v1/fit?column=3", REPLY)["parameters"]
    assert len(refused(server, REPLY, "ambiguous_column", "where.job=web")["choices"]) == 2


@pytest.mark.parametrize("query, code, words", [
    ("where.job=mail", "no_matching_rows", '"web", "db"'),
    ("where.job=db&where.instance=b:9100", "no_matching_rows", "them all"),
    ("where.host=a", "unknown_column", "instance")])
def test_a_filter_that_leaves_nothing_is_refused(server, query, code, words):
    assert words in refused(server, REPLY, code, query, "batch")["detail"]


@pytest.mark.parametrize("warnings, words", [
    (["remote read failed", "partial"], '"remote read failed" "partial"'),
    (["é" * 500, 7, "a second warning"], "and more")], ids=range(2))
def test_its_warnings_are_passed_on(server, warnings, words):
    for result in ok(server, "/v1/batch", REPLY | {"warnings": warnings})["results"]:
        said = {each["code"]: each["message"] for each in result["fit"]["warnings"]}
        assert words in said["prometheus_warning"]
    assert "prometheus_warning" not in warnings_of(
        ok(server, "/v1/fit?column=1", REPLY | {"warnings": []}))


def test_its_error_is_quoted(server):
    failure = {"status": "error", "errorType": "bad_data", "error": "1:5: parse error"}
    assert "1:5: parse error" in refused(server, failure, "invalid_prometheus_reply")["detail"]


LEVELS = {"/": 5e9, "/var": 8e9}


def free_bytes(mountpoint, moment):
    return LEVELS[mountpoint] + 1e9 * math.sin(2 * math.pi * moment / 86400)


@pytest.fixture
def prometheus(tmp_path):
    """The address of a real server that has three days of two file systems' free bytes."""
    now = int(time.time())
    moments = range(now - 3 * 86400, now + 1800, 240)
    samples = [f'node_filesystem_avail_bytes{{fstype="ext4",mountpoint="{mountpoint}"}} '
               f"{free_bytes(mountpoint, moment) + 1e6 * noise} {moment}\n"
               for seed, mountpoint in enumerate(LEVELS)
               for moment, noise in zip(moments, numbers(seed, len(moments)))]
    (tmp_path / "samples").write_text("".join(samples) + "# EOF\n")
    (tmp_path / "prometheus.yml").write_text("")
    subprocess.run([ROOT / "build/tools/promtool", "tsdb", "create-blocks-from", "openmetrics",
                    "--max-block-duration=200h", "samples", "data"],
                   cwd=tmp_path, check=True, capture_output=True)
    address = f"127.0.0.1:{free_port()}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([ROOT / "build/tools/prometheus", "--config.file=prometheus.yml",
                           "--storage.tsdb.path=data", f"--web.listen-address={address}",
                           "--log.level=error"], cwd=tmp_path) as process:
        def is_ready():
            assert process.poll() is None
            with suppress(OSError), direct.open(f"http://{address}/-/ready", timeout=10):
                return True
            return False

        try:
            wait_until(is_ready)
            yield address
        finally:
            process.kill()


def test_the_manuals_path_from_a_real_prometheus(server, prometheus):
    manual = (ROOT / "docs/deployment.md").read_text()
    [command] = re.findall(r"(?ms)^```bash\n(curl -sS localhost:9090.*?)^```", manual)
    command = command.replace("localhost:9090", prometheus).replace("localhost:8080", server.url)
    done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], text=True, timeout=120,
                          env={"PATH": os.environ["PATH"]}, capture_output=True)
    assert done.returncode == 0, done.stderr
    rows = rows_of(done.stdout)
    assert [row.get("mountpoint") for row in rows] == ["/"] * 24 + ["/var"] * 24, done.stdout
    for row in rows:
        moment = datetime.datetime.fromisoformat(row["time"]).timestamp()
        assert float(row["mean"]) == pytest.approx(free_bytes(row["mountpoint"], moment), abs=2e8)
        assert float(row["lower"]) < float(row["mean"]) < float(row["upper"])
