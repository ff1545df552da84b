"""Runs every script in examples/, and every curl command in the manual's sh blocks.

A command is expected to get a 2xx answer, unless it ends in a comment that starts with another
status, such as `# 422`. Commands run in order, in a folder that has a copy of examples/.
"""
import os
import re
import shutil
import subprocess

import pytest

from harness.paths import ROOT

SCRIPTS = sorted((ROOT / "examples").glob("*.sh"))
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])


def is_complete(command):
    parsed = subprocess.run(["bash", "-n"], input=command, text=True, capture_output=True)
    return not command.endswith("\\\n") and parsed.returncode == 0 and not parsed.stderr


def curl_commands(page):
    for block in re.findall(r"(?ms)^ *```sh\n(.*?)^ *```", page.read_text()):
        command = ""
        for line in block.splitlines(keepends=True):
            command += line
            if is_complete(command):
                if re.search(r"(?m)(^|[|(]) *curl ", command):
                    yield command
                command = ""
        assert not command, f"{page.name} has an unfinished command: {command}"


@pytest.fixture
def run(server, tmp_path):
    """Runs a command whose curl reaches the test's server, and no other, whatever the URL."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / ".curlrc").write_text(
        f'connect-to = "::127.0.0.1:{server.port}"\nnoproxy = "*"\nsilent\nshow-error\n'
        'write-out = "%{stderr}status=%{http_code}\\n"\n')

    def run_command(command):
        done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], cwd=tmp_path,
                              env={"PATH": os.environ["PATH"], "CURL_HOME": str(tmp_path)},
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)
        story = f"{command}\n{done.stdout[:1000]}\n{done.stderr}"
        expected = re.search(r"# ([45]\d\d)\b.*\n\Z", command)
        statuses = re.findall(r"status=(\d+)", done.stderr)
        assert statuses, story
        assert all(re.fullmatch(expected[1] if expected else "2..", s) for s in statuses), story
        # A reader such as `head` may close the pipe early.
        assert done.returncode == 0 or (done.returncode in (23, 141) and "| head" in command), story
        return done.stdout
    return run_command


def test_every_route_has_a_script():
    routes = re.findall(r"(?m)^  /v1/(\w+):", (ROOT / "openapi.yaml").read_text())
    assert routes and set(routes) <= {script.stem for script in SCRIPTS}


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_script_succeeds(run, script):
    assert run(f"examples/{script.name}").strip()


@pytest.mark.parametrize("page", [page for page in PAGES if any(curl_commands(page))],
                         ids=lambda page: page.name)
def test_curl_commands_of_the_manual_succeed(run, page):
    for command in curl_commands(page):
        run(command)
