"""Runs every script in examples/, and the manual's calls from curl, Python and R.

A command is expected to get a 2xx answer, unless it ends in a comment that starts with another
status, such as `# 422`. Commands run in order, in a folder that has a copy of examples/.
An `output` block quotes the call above it to the last digit, and `...` stands for what it leaves
out up to the end of that line or beyond.
"""
import os
import re
import shutil
import subprocess
import sys

import pytest

from harness.paths import ROOT

SCRIPTS = sorted((ROOT / "examples").glob("*.sh"))
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])

INTERPRETERS = {"python": [sys.executable], "r": ["Rscript", "--vanilla"]}


def blocks(*languages):
    """Each block in one of these languages, with the output that is quoted below it."""
    pattern = r"(?m)^```(\w+)\n((?:(?!```).*\n)*)```\n(?:\n```output\n([^`]*)```)?"
    return [pytest.param(*block, id=f"{page.name}-{block[0]}") for page in PAGES
            for block in re.findall(pattern, page.read_text())
            if block[0] in languages and (block[0] != "sh" or block[2])]


def assert_quotes(quote, printed):
    """The passages come in their order, and none begins or ends within a number."""
    passages = [re.escape(passage.strip()) for passage in quote.split("...\n") if passage.strip()]
    pattern = ".*".join(rf"(?<![-\d.]){passage}(?!\.?\d)" for passage in passages)
    assert re.search(pattern, printed, re.S), f"{quote}\nis not in\n{printed}"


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


@pytest.mark.parametrize("quote", ["d = 0.35\n", "d = 0.3\n", "0.12\n", "b\n...\nd = 0.34\n"])
def test_a_quote_that_is_slightly_off_is_refused(quote):
    printed = "d = 0.34 (-0.12)\na\nb\n"
    assert_quotes("d = 0.34 ...\nb\n", printed)
    with pytest.raises(AssertionError):
        assert_quotes(quote, printed)


@pytest.mark.numerics
@pytest.mark.parametrize("language, command, quote", blocks("sh"))
def test_quoted_output_is_true(run, language, command, quote):
    assert_quotes(quote, run(command))


@pytest.mark.parametrize("language, program, quote", blocks(*INTERPRETERS))
def test_programs_of_the_manual_print_what_is_quoted(server, tmp_path, language, program, quote):
    assert set(re.findall(r"https?://[^/]*", program)) == {"http://localhost:8080"}
    script = tmp_path / "program"
    script.write_text(program.replace("http://localhost:8080", server.url))
    done = subprocess.run([*INTERPRETERS[language], script], cwd=ROOT, capture_output=True,
                          env={"PATH": os.environ["PATH"], "HOME": str(tmp_path)}, text=True)
    assert done.returncode == 0, done.stderr
    assert quote, "the program has no output block"
    assert_quotes(quote, done.stdout)
