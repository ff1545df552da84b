"""Memory stays flat and bounded, and running out of it fails a request, not the process."""
import gzip
import http.client
import json
import mmap
import resource
import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from harness import ROOT, wait_until, workload
from harness.client import read_response
from harness.load import SMALL_FIT, assert_idle_server_holds_nothing, assert_refused, noise

pytestmark = pytest.mark.heavy  # A sanitizer brings its own malloc.

CLIENTS = 4
ROUNDS = 4


def send_mixed(server, cycles):
    """Each client sends every sample `cycles` times, and once more without waiting for a reply."""
    def send(connection, sample):
        connection.request("POST", sample.target, sample.body.encode(), {"Accept": sample.accept})

    def run_client(_):
        with closing(server.connect()) as connection:
            for sample in [*workload.ALL.values()] * cycles:
                send(connection, sample)
                response = read_response(connection.getresponse(), "POST", sample.target)
                assert response.status == sample.status
            for sample in workload.ALL.values():
                send(connection, sample)
                connection.close()

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(run_client, range(CLIENTS)))
    assert_idle_server_holds_nothing(server)


def is_at_rest(server):
    """Only the listening socket is open, every thread sleeps, and none has run between two looks.
    A thread that waits for a CPU on a busy machine does not count as asleep."""
    process = Path(f"/proc/{server.process.pid}")

    def look():
        threads = sorted(process.glob("task/*/status"))
        return [line for thread in threads for line in thread.read_text().splitlines()
                if line.startswith("State:") or "ctxt_switches" in line]

    if sum(file.is_socket() for file in (process / "fd").iterdir()) > 1:
        return False
    first = look()
    return all("sleeping" in line for line in first if "State:" in line) and look() == first


class CountingMalloc:
    """The test's side of counting_malloc.c."""

    def __init__(self, path):
        path.write_bytes(bytes(24))
        with path.open("r+b") as file:
            self.counts = mmap.mmap(file.fileno(), 24)
        self.env = {"COUNTING_MALLOC": str(path),
                    "LD_PRELOAD": str(ROOT / "build/tools/counting_malloc.so")}

    def live(self):
        """The blocks, and their bytes."""
        return struct.unpack_from("qq", self.counts)

    def leak(self, blocks):
        struct.pack_into("q", self.counts, 16, blocks)


def growth(server, malloc, cycles, planted):
    """The blocks and bytes that a round of requests leaves behind.

    The server starts a thread when more jobs overlap than ever before, and keeps it. That is a
    matter of timing, so such a round is repeated."""
    for _ in range(50):
        threads, before = server.process_status("Threads"), malloc.live()
        malloc.leak(planted)
        send_mixed(server, cycles)
        wait_until(lambda: is_at_rest(server))
        if server.process_status("Threads") == threads:
            return tuple(now - then for now, then in zip(malloc.live(), before))
    pytest.fail("the server starts threads without end")


def assert_flat(start_server, folder, cycles, planted=0):
    malloc = CountingMalloc(folder / "counts")
    server = start_server("--workers", 2, env=malloc.env)
    growth(server, malloc, 1, 0)  # A library may set itself up when it is first called.
    for _ in range(ROUNDS):
        blocks, size = growth(server, malloc, cycles, planted)
        print(f"\nLive blocks and bytes: {malloc.live()}. KiB resident:",
              server.process_status("VmRSS"), end="")
        assert (blocks, size) == (0, 0), f"blocks left behind: {blocks}, of {size} bytes"


@pytest.mark.parametrize("count", [1500, pytest.param(100_000, marks=pytest.mark.slow)])
def test_memory_is_flat_over_mixed_requests(start_server, tmp_path, count):
    assert_flat(start_server, tmp_path, count // (ROUNDS * CLIENTS * len(workload.ALL)))


def test_a_leak_of_one_block_fails_that_test(start_server, tmp_path):
    with pytest.raises(AssertionError, match="blocks left behind: 1,"):
        assert_flat(start_server, tmp_path, 1, planted=1)


def test_a_million_points_take_under_150_bytes_each(start_server):
    server = start_server("--workers", 2)
    before = server.process_status("VmRSS")
    job = {"series": [y / 3 for y in noise(1_000_000)], "profile": False}  # With 17 digits each.
    assert server.ok("/v1/fit", job)["n"] == 1_000_000
    assert (server.process_status("VmHWM") - before) * 1024 < 150e6


def test_large_jobs_together_stay_near_the_budget_and_give_memory_back(start_server):
    budget = 192 << 20
    server = start_server("--workers", 2, "--max-memory", budget)
    bodies = [json.dumps({"series": noise(1000) * size, "profile": False})
              for size in (50, 200, 700)]
    with ThreadPoolExecutor(8) as pool:
        statuses = set(pool.map(lambda body: server.post("/v1/fit", body=body).status, bodies * 10))
    assert statuses - {503} == {200}
    assert server.process_status("VmHWM") * 1024 < 1.5 * budget
    assert_idle_server_holds_nothing(server)
    wait_until(lambda: is_at_rest(server))
    assert server.process_status("VmRSS") * 1024 < 0.6 * budget


def test_a_job_past_the_address_space_fails_alone(start_server):
    server = start_server("--workers", 2)
    expected = server.ok("/v1/fit", SMALL_FIT)
    limit = (server.process_status("VmSize") + 4096) * 1024
    resource.prlimit(server.process.pid, resource.RLIMIT_AS, (limit, limit))
    assert_refused(server.post("/v1/fit", body=b" " * (60 << 20)), 503, "out_of_memory")
    job = {"series": noise(1000) * 1900, "trend": "quadratic", "include": ["residuals"]}
    assert_refused(server.post("/v1/fit", job), 503, "out_of_memory")
    assert server.ok("/v1/fit", SMALL_FIT) == expected


class FailingMalloc:
    """The test's side of tests/deploy/failing_malloc.c."""

    def __init__(self, path):
        path.write_bytes(bytes(16))
        with path.open("r+b") as file:
            self.plan = mmap.mmap(file.fileno(), 16)
        self.env = {"FAILING_MALLOC": str(path),
                    "LD_PRELOAD": str(ROOT / "build/tools/failing_malloc.so")}

    def arm(self, successes, failures):
        struct.pack_into("qq", self.plan, 0, successes, failures)

    def disarm(self):
        """Returns the successes that were left."""
        left, _ = struct.unpack("qq", self.plan)
        self.arm(0, 0)
        return left


def attempt(connection, sample):
    """The status and the body. A stream that is cut short has no status."""
    body = sample.body if isinstance(sample.body, bytes) else sample.body.encode()
    connection.request("POST", sample.target, body, {"Accept": sample.accept})
    try:
        response = read_response(connection.getresponse(), "POST", sample.target)
        return response.status, response.body
    except http.client.IncompleteRead:
        return None, b""


def names_lack_of_memory(status, body):
    if status == 503:
        return json.loads(body)["code"] == "out_of_memory"
    return status is None or b'"out_of_memory"' in body  # The last line of a stream.


# zlib, libzip and expat allocate too.
LAYOUTS = ROOT / "tests/http/input/layouts"
PACKED = {name: workload.Sample("/v1/batch?profile=false&fixed.d=0", body) for name, body in {
    "gzip": gzip.compress((LAYOUTS / "long_stacked.csv").read_bytes()),
    "workbook": (LAYOUTS / "workbook.xlsx").read_bytes()}.items()}


@pytest.mark.parametrize("failures", [1, 1 << 40], ids=["once", "from then on"])
@pytest.mark.parametrize("name", [*workload.GOOD, "option", *PACKED])
def test_any_allocation_may_fail(start_server, tmp_path, name, failures):
    malloc, sample = FailingMalloc(tmp_path / "plan"), (workload.ALL | PACKED)[name]
    server = start_server("--workers", 2, env=malloc.env)

    def attempt_with(successes):
        with closing(server.connect()) as connection:
            connection.request("HEAD", "/healthz")  # A connection must exist to be answered.
            connection.getresponse().read()
            malloc.arm(successes, failures)
            return attempt(connection, sample), successes - malloc.disarm()

    expected, count = attempt_with(1 << 40)
    assert expected[0] == sample.status
    stride = 1 if name in PACKED else count // 100 + 1
    points = {*range(min(count, 60)), *range(0, count, stride), *range(max(0, count - 40), count)}
    outcomes = {point: attempt_with(point)[0] for point in sorted(points)}
    failed = {point: outcome for point, outcome in outcomes.items() if outcome != expected}
    assert failed
    assert {p: outcome for p, outcome in failed.items() if not names_lack_of_memory(*outcome)} == {}
    assert attempt_with(1 << 40)[0] == expected
    assert_idle_server_holds_nothing(server)
