"""The page's policy, its addresses behind a gateway, and the API reference."""
import json
import tempfile
from pathlib import Path

import pytest

from harness import Client, contract
from harness.nginx import running_nginx
from harness.system import free_port, run

from .steps import SENSORS, assert_shows, refusals, run_curl

pytestmark = pytest.mark.heavy


def test_the_policy_allows_only_the_servers_own_files(page, server):
    for target in ("/", "/reference", "/reference/"):
        policy = server.get(target).headers["Content-Security-Policy"]
        rules = dict(rule.split(maxsplit=1) for rule in policy.split(";"))
        assert rules["default-src"] == rules["base-uri"] == "'none'"
        assert rules["script-src"] == rules["style-src"] == rules["connect-src"] == "'self'"
    assert page.script("""
        document.body.append(Object.assign(document.createElement("script"), {text: "ran = 1"}));
        return window.ran""") is None
    assert ["Content Security Policy" in entry["message"] for entry in page.console()] == [True]


@pytest.fixture
def prefixed(server):
    """The address of the server under a path of nginx, which serves nothing else."""
    gateway = Client(free_port())
    with tempfile.TemporaryDirectory() as folder:
        paths = "".join(f"{kind}_temp_path {folder}/{kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "scgi", "uwsgi"))
        Path(folder, "nginx.conf").write_text(f"""
            pid {folder}/pid; events {{}}
            http {{ access_log off; {paths}
                server {{ listen 127.0.0.1:{gateway.port};
                    location / {{ return 404; }}
                    location /tools/arfima/ {{ proxy_pass {server.url}/; proxy_http_version 1.1; }}
            }} }}""")
        with running_nginx(Path(folder, "nginx.conf"), gateway, "/tools/arfima/readyz"):
            yield f"{gateway.url}/tools/arfima/"


def test_everything_works_under_a_path_prefix(page, prefixed):
    page.open(prefixed.rstrip("/"))
    page.press("Two modes")
    assert page.copy_curl().count(f"{prefixed}v1/") == 2
    assert_shows(page, run_curl(page)["fit"])
    page.upload(SENSORS)
    assert len(page.rows("#batch")) == 4
    loaded = page.script("return performance.getEntriesByType('resource').map(one => one.name)")
    assert loaded and all(url.startswith(prefixed) for url in loaded)
    page.one(".masthead a").click()
    assert f"{prefixed}v1/fit" in page.text("#fit pre")
    assert {link.get_property("href")[:len(prefixed)]
            for link in page.all("a:not([href^='#'])")} == {prefixed}
    page.open(f"{prefixed}reference/#forecast")
    assert f"{prefixed}v1/forecast" in page.text("#forecast pre")
    assert {link.get_property("href") for link in page.all("a:not([href^='#'])")} == {
        prefixed, f"{prefixed}openapi.yaml"}
    assert refusals(page) == [422]


def test_the_reference_holds_the_whole_specification(page, server):
    specification = contract.specification()
    assert server.get("/page/openapi.json").json == specification
    page.open(f"{server.url}/reference")
    for path, methods in specification["paths"].items():
        for method, operation in methods.items():
            assert page.text(f"#{operation['operationId']} h3") == f"{method.upper()} {path}"
    shown = set(page.script("return [...document.querySelectorAll('dt')].map(t => t.textContent)"))
    assert shown >= {name for title, schema in specification["components"]["schemas"].items()
                     for name in schema.get("properties", ())
                     if title != "Upload" and not title.startswith("option.")}
    assert "export ARFIMAD_TOKEN=" in page.text("main")
    assert "ambiguous_column" in page.rows("#Problem")
    assert page.script("""return [...document.querySelectorAll("a[href^='#']")].map(a => a.hash)
        .filter(hash => !document.querySelector(hash))""") == []
    for example in page.all("pre"):
        reply = json.loads(run("sh", "-c", example.get_property("textContent")))
        assert "code" not in reply, reply
