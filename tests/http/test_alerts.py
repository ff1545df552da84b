"""The manual's alerts, run by promtool on what a real server reports."""
import json
import re
import subprocess

import pytest
import yaml

from harness import ROOT, wait_until
from harness.load import ENDLESS_FIT, SMALL_FIT, occupied

RULES, = re.findall(r"(?ms)^```yaml\n(groups:.*?)^```", (ROOT / "docs/deployment.md").read_text())


def scrape(server):
    samples = (line.rpartition(" ") for line in server.get("/metrics").text.splitlines())
    return {name: value for name, _, value in samples if not name.startswith("#")}


def assert_alerts(folder, before, after, expected, minutes):
    """Prometheus sees `before` for ten minutes, and then `after`."""
    series = [{"series": name, "values": f"{before.get(name, '_')}x9 {value}x30"}
              for name, value in after.items()]
    firing = {"expr": 'count by (alertname) (ALERTS{alertstate="firing"}) > bool 0',
              "eval_time": f"{10 + minutes}m",
              "exp_samples": [{"labels": f'{{alertname="{name}"}}', "value": 1}
                              for name in expected]}
    (folder / "rules.yaml").write_text(RULES)
    (folder / "test.yaml").write_text(json.dumps({"rule_files": ["rules.yaml"], "tests": [
        {"interval": "1m", "input_series": series, "promql_expr_test": [firing]}]}))
    result = subprocess.run([ROOT / "build/tools/promtool", "test", "rules", "test.yaml"],
                            cwd=folder, text=True, capture_output=True, timeout=120)
    assert result.returncode == 0, result.stdout + result.stderr


def test_every_alert_has_a_test():
    names = [rule["alert"] for group in yaml.safe_load(RULES)["groups"] for rule in group["rules"]]
    assert names == ["ArfimadRefusesJobs", "ArfimadJobsTimeOut", "ArfimadJobsWait"]


def test_the_first_503_fires(start_server, tmp_path):
    server = start_server("--workers", 1, "--queue", 0, "--timeout", 3600)
    before = scrape(server)
    with occupied(server, 1):
        assert server.post("/v1/fit", SMALL_FIT).status == 503
        assert_alerts(tmp_path, before, scrape(server), ["ArfimadRefusesJobs"], minutes=1)


@pytest.mark.parametrize("minutes, expected", [(1, ["ArfimadJobsTimeOut"]), (20, [])])
def test_the_first_504_fires_and_passes(start_server, tmp_path, minutes, expected):
    server = start_server("--timeout", 0.01)
    before = scrape(server)
    assert server.post("/v1/fit", ENDLESS_FIT).status == 504
    assert_alerts(tmp_path, before, scrape(server), expected, minutes)


def test_a_queue_fires_only_if_it_lasts(start_server, tmp_path):
    server = start_server("--workers", 1, "--timeout", 3600)
    before = scrape(server)
    with occupied(server, 3):
        wait_until(lambda: server.metric("arfimad_queue_depth") == 2)
        after = scrape(server)
    assert_alerts(tmp_path, before, after, [], minutes=5)
    assert_alerts(tmp_path, before, after, ["ArfimadJobsWait"], minutes=20)


def test_bad_requests_and_a_shutdown_fire_nothing(start_server, tmp_path):
    server = start_server("--drain-delay", 3600)
    before = scrape(server)
    assert server.post("/v1/fit", {"series": []}).status == 422
    server.process.terminate()
    wait_until(lambda: server.get("/readyz").status == 503)
    assert_alerts(tmp_path, before, scrape(server), [], minutes=1)
    server.kill()
