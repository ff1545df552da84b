"""Flags, variables, and what the process makes of its machine."""
import os
import re
import socket
import subprocess

import pytest

from harness import BINARY, ROOT
from harness.load import SMALL_FIT
from harness.server import clean_environment


def run(*flags, env=None):
    return subprocess.run([BINARY, *map(str, flags)], env=clean_environment(env), text=True,
                          capture_output=True, timeout=60)


def test_version_is_the_one_the_server_reports(server):
    assert run("--version").stdout == f"arfimad {server.settings['version']}\n"


def test_defaults(server):
    settings = server.settings
    assert settings["url"].startswith("http://127.0.0.1:")
    assert (settings["queue"], settings["timeout"], settings["max_body"]) == (64, 60, 64 << 20)
    assert 1 <= settings["workers"] <= len(os.sched_getaffinity(0))


def test_a_flag_beats_its_variable(start_server):
    settings = start_server("--queue=3", "--workers", 1, env={
        "ARFIMAD_QUEUE": "9", "ARFIMAD_MAX_BODY": "1.5K", "ARFIMAD_TIMEOUT": ""}).settings
    assert settings.items() >= {"queue": 3, "workers": 1, "max_body": 1536, "timeout": 60}.items()


def test_the_manual_lists_every_flag():
    flags = set(re.findall(r"--[a-z][a-z-]+", run("--help").stdout))
    manual = (ROOT / "docs/configuration.md").read_text()
    assert "--max-body" in flags
    assert {flag for flag in flags if f"`{flag}`" not in manual} == set()


@pytest.mark.parametrize("flags, env, message", [
    (["--prot", "80"], {}, "unknown flag --prot"),
    (["serve"], {}, 'no route "serve"'),
    (["--port"], {}, "--port needs a value"),
    (["--port", "1", "--port", "2"], {}, "--port is given twice"),
    (["--port", "65536"], {}, "--port takes a whole number from 0 to 65535"),
    (["--workers", "0"], {}, "--workers takes a whole number from 1"),
    (["--workers", "1.5"], {}, 'not "1.5"'),
    (["--timeout", "nan"], {}, "--timeout takes seconds"),
    (["--timeout", "10s"], {}, "--timeout takes seconds"),
    (["--max-body", "1T"], {}, "--max-body takes a size in bytes"),
    (["--cors-origin", "https://example.com/"], {}, "no path or final slash"),
    (["--cors-origin", "example.com"], {}, "origins such as"),
    ([], {"ARFIMAD_MAX_BODY": "-1"}, "ARFIMAD_MAX_BODY takes"),
    ([], {"ARFIMAD_TOKEN": ""}, "ARFIMAD_TOKEN must be"),
    ([], {"ARFIMAD_TOKEN": "hunter2\n"}, "ARFIMAD_TOKEN must be"),
    (["--token=hunter2"], {}, "unknown flag --token"),
])
def test_a_bad_setting_is_named(flags, env, message):
    result = run(*flags, env=env)
    assert result.returncode == 2
    assert message in result.stderr and "hunter2" not in result.stderr


def test_a_port_in_use_is_named(server):
    result = run("--port", server.port)
    assert result.returncode == 1
    assert f"port {server.port}: Address already in use" in result.stderr


def test_health_check_tells_whether_the_server_is_up(start_server):
    server = start_server(env={"ARFIMAD_TOKEN": "secret"})
    assert run("--health-check", "--port", server.port).returncode == 0
    with socket.socket() as closed:  # It holds a port, which another test's server could take.
        closed.bind(("127.0.0.1", 0))
        result = run("--health-check", env={"ARFIMAD_PORT": str(closed.getsockname()[1])})
    assert result.returncode == 1 and "Connection refused" in result.stderr


@pytest.mark.heavy
def test_openblas_starts_no_threads_and_every_cpu_stays_usable(start_server):
    server = start_server("--workers", 1, env={"OPENBLAS_NUM_THREADS": "8"})
    server.ok("/v1/fit", SMALL_FIT)
    assert server.process_status("Threads") == 2
    assert os.sched_getaffinity(server.process.pid) == os.sched_getaffinity(0)
