"""`arfimad ROUTE FILE NAME=VALUE`: one request, with no server."""
import gzip
import json
import os
import pty
import re
import select
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from harness import BINARY, ROOT, contract, wait_until
from harness.client import PATIENCE
from harness.load import ENDLESS_BATCH, ENDLESS_FIT, ONE_LINE_THEN_ENDLESS, noise
from harness.samples import REQUESTS, SERIES, example
from harness.server import clean_environment

SERIES_FILE = "examples/series.csv"


def run(*words, stdin=b"", env=None, cwd=ROOT, stdout=subprocess.PIPE):
    return subprocess.run([BINARY, *map(str, words)], input=stdin, stdout=stdout, cwd=cwd,
                          stderr=subprocess.PIPE, env=clean_environment(env), timeout=PATIENCE)


def output(*words, **options):
    result = run(*words, **options)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


@contextmanager
def running(route, job, *words, stderr=subprocess.PIPE):
    def allow_interrupts():  # A shell's background jobs ignore them.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([BINARY, route, "-", *words], stdin=subprocess.PIPE, stderr=stderr,
                          stdout=subprocess.PIPE, env=clean_environment(),
                          preexec_fn=allow_interrupts) as process:
        try:
            process.stdin.write(json.dumps(job).encode())
            process.stdin.close()
            yield process
        finally:
            process.kill()


def threads(process):
    return len(list(Path(f"/proc/{process.pid}/task").iterdir()))


def test_every_route_has_a_request():
    paths = contract.specification()["paths"]
    assert {f"/v1/{route}" for route in REQUESTS} == {p for p in paths if p.startswith("/v1/")}


@pytest.mark.parametrize("route, form", [
    *((route, form) for route in REQUESTS for form in ("text", "json", "csv")),
    pytest.param("batch", "ndjson", marks=pytest.mark.threads)])
def test_the_output_is_the_servers(server, route, form):
    body = json.dumps(REQUESTS[route]).encode()
    expected = server.post(f"/v1/{route}?format={form}", body=body)
    assert expected.status == 200
    words = [] if form == "text" else [f"format={form}"]
    assert output(route, "-", *words, stdin=body) == expected.body


@pytest.mark.parametrize("words, target", [
    (["fit", SERIES_FILE, "p=1", "include=residuals,fitted"], "fit?p=1&include=residuals,fitted"),
    (["--workers", "1", "fit", "trend=linear", "--timeout=600", SERIES_FILE], "fit?trend=linear"),
    (["forecast", SERIES_FILE, "horizon=2&p=1&trend=line%61r"],
     "forecast?horizon=2&p=1&trend=linear"),
])
def test_files_options_and_flags_go_in_any_order(server, words, target):
    expected = server.post(f"/v1/{target}&format=text", body=example("series.csv"))
    assert output(*words) == expected.body


def test_packed_files_are_read(server, tmp_path):
    workbook = ROOT / "tests/http/input/layouts/workbook.xlsx"
    expected = server.post("/v1/batch?format=text", body=workbook.read_bytes())
    assert output("batch", workbook) == expected.body
    assert output("fit", "-", stdin=gzip.compress(example("series.csv"))) == output(
        "fit", SERIES_FILE)


def test_a_reply_larger_than_a_pipe_is_whole_and_simulate_reads_no_input(server):
    expected = server.post("/v1/simulate?n=20000&seed=1&format=csv").body
    assert output("simulate", "n=20000", "seed=1", "format=csv", stdin=b"not JSON") == expected


@pytest.mark.parametrize("name", ["R&D", "% change", "a+b", "x=y", "share in %", "débit"])
def test_a_value_is_taken_as_it_is_typed(name):
    table = f"{name},other\n" + "".join(f"{y},{-y}\n" for y in SERIES)
    assert f'"{name}"' in output("fit", "-", f"column={name}", stdin=table.encode()).decode()


def test_a_file_may_have_an_equals_sign_in_its_name(tmp_path):
    (tmp_path / "year=2020.csv").write_bytes(example("series.csv"))
    assert output("fit", "p=1", "year=2020.csv", cwd=tmp_path) == output("fit", SERIES_FILE, "p=1")


def test_a_format_in_the_file_holds():
    job = json.dumps({"series": SERIES, "format": "json"}).encode()
    assert json.loads(output("fit", "-", stdin=job))["n"] == len(SERIES)


def test_the_variables_of_a_server_are_ignored():
    assert output("fit", SERIES_FILE, env={"ARFIMAD_PORT": "tcp://service", "ARFIMAD_TOKEN": ""})


@pytest.mark.parametrize("words, stdin, message", [
    (["fti", SERIES_FILE], b"", 'no route "fti"; give one of fit, batch,'),
    (["fit", "p=1"], b"", "fit needs a file, or -"),
    (["fit", "nowhere.csv"], b"", "cannot open nowhere.csv: No such file"),
    (["fit", "a\nb\x1b"], b"", "cannot open a?b?:"),
    (["fit", "examples"], b"", "examples is a folder"),
    (["fit", "-"], b"", "standard input is empty"),
    (["fit", SERIES_FILE, "auto"], b"", '"auto"; write an option as NAME=VALUE'),
    (["fit", SERIES_FILE, "--auto"], b"", "unknown flag --auto"),
    (["fit", SERIES_FILE, "--port", 1], b"", "--port is for the server"),
    (["fit", SERIES_FILE, "--health-check"], b"", "--health-check takes no route"),
    (["fit", SERIES_FILE, "--workers", 0], b"", "--workers takes a whole number"),
    (["fit", SERIES_FILE, "dmax=1"], b"", 'Did you mean "d_max"? [unknown_option]'),
    (["fit", SERIES_FILE, "column=a%00"], b"", "NUL character"),
    (["fit", SERIES_FILE, "--max-body", 100], b"", "limit of 100 bytes"),
    (["fit", "/dev/zero", "--max-memory", "4M"], b"", "--max-memory is 4 MiB"),
    (["fit", "-"], b'{"series":\n [1, 2,, 3]}', "[invalid_json, line 2, column 8]"),
    (["fit", "-"], b'{"series": [1, 2, true]}', "[wrong_type, /series/2]"),
], ids=lambda value: repr(value)[:60])
def test_a_bad_request_gets_one_line_and_status_2(words, stdin, message):
    result = run(*words, stdin=stdin)
    assert (result.returncode, result.stdout) == (2, b"")
    line, = result.stderr.decode().splitlines()
    assert line.startswith("arfimad: ") and message in line


def test_with_json_an_error_is_the_servers_problem_document(server):
    expected = server.post("/v1/fit?format=json", body=example("sensors.csv"))
    result = run("fit", "examples/sensors.csv", "format=json")
    assert (result.returncode, result.stdout, result.stderr) == (2, b"", expected.body)


@pytest.mark.parametrize("words, env", [
    (["--timeout", 0.05], {}), ([], {"ARFIMAD_TIMEOUT": "0.05"})])
def test_a_deadline_that_is_given_ends_it_with_status_1(words, env):
    result = run("fit", "-", *words, stdin=json.dumps(ENDLESS_FIT).encode(), env=env)
    assert (result.returncode, result.stdout) == (1, b"")
    assert result.stderr.endswith(b"[deadline_exceeded]\n")


def test_a_stream_that_fails_ends_with_its_error_line_and_status_1():
    for timeout in (0.3, 3, 30):  # On a busy machine, the first line may need longer.
        result = run("batch", "-", "format=ndjson", "--timeout", timeout,
                     stdin=json.dumps(ONE_LINE_THEN_ENDLESS).encode())
        if result.stdout:
            break
    first, last = result.stdout.splitlines(keepends=True)
    assert json.loads(first)["name"] == "constant"
    assert json.loads(last)["error"]["code"] == "deadline_exceeded"
    assert (result.returncode, result.stderr) == (1, last)


@pytest.mark.parametrize("job, words", [({"series": {"a": noise(50)}}, []),
                                        (ONE_LINE_THEN_ENDLESS, ["format=ndjson"])])
def test_a_full_disk_is_an_error_that_stops_the_job(job, words):
    with open("/dev/full", "wb") as full:
        result = run("batch", "-", *words, stdin=json.dumps(job).encode(), stdout=full)
    assert (result.returncode, result.stderr) == (
        1, b"arfimad: cannot write the output: No space left on device\n")


def test_it_opens_no_socket_uses_every_cpu_and_ends_on_an_interrupt(server):
    with running("batch", ONE_LINE_THEN_ENDLESS, "format=ndjson") as process:
        assert json.loads(process.stdout.readline())["name"] == "constant"
        files = [os.readlink(file) for file in Path(f"/proc/{process.pid}/fd").iterdir()]
        assert files and not [file for file in files if file.startswith("socket:")]
        assert threads(process) > server.settings["workers"]
        process.send_signal(signal.SIGINT)
        assert (process.wait(PATIENCE), process.stderr.read()) == (-signal.SIGINT, b"")


def test_a_closed_pipe_ends_it_while_it_has_nothing_to_write():
    with running("fit", ENDLESS_FIT) as process:
        wait_until(lambda: threads(process) > 1)
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (-signal.SIGPIPE, b"")


@pytest.mark.threads
def test_a_long_batch_shows_its_progress_on_a_terminal_and_clears_it():
    screen, terminal = pty.openpty()
    shown = b""

    def has_shown(pattern):
        nonlocal shown
        if select.select([screen], [], [], 0)[0]:
            shown += os.read(screen, 4096)
        return re.search(pattern, shown)

    with open(screen), open(terminal), running("batch", ONE_LINE_THEN_ENDLESS,
                                               stderr=terminal) as process:
        wait_until(lambda: has_shown(rb"\rFitted 1 of 5 series"))
        process.stdout.close()
        wait_until(lambda: has_shown(rb"series\r {20,}\r\Z"))


def test_a_long_batch_shows_no_progress_elsewhere():
    result = run("batch", "-", "--timeout", 0.8, stdin=json.dumps(ENDLESS_BATCH).encode())
    assert re.fullmatch(rb"arfimad: [^\r\n]*\n", result.stderr)


def test_the_examples_of_the_manual_run(tmp_path):
    script, = re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / "docs/command-line.md").read_text())
    (tmp_path / "arfimad").symlink_to(BINARY)
    environment = clean_environment({"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    for line in script.splitlines():
        assert subprocess.check_output(["bash", "-o", "pipefail", "-c", line], cwd=ROOT,
                                       env=environment, timeout=PATIENCE).strip()


def test_the_help_and_the_man_page_have_every_route_and_flag():
    usage = output("--help").decode()
    page = (ROOT / "packaging/arfimad.1").read_text().replace("\\-", "-")
    for route in REQUESTS:
        assert re.search(rf"(?m)^ROUTE is one of:.* {route}\b", usage) and f"\n.B {route}\n" in page
    assert set(re.findall(r"--[a-z-]+", usage)) == set(re.findall(r"--[a-z-]+", page))
