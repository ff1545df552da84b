"""Jobs end at their deadline or when their client leaves, and slow clients are cut off."""
import json
import resource
import select
import time
from contextlib import ExitStack, suppress

import pytest

from harness import BINARY, wait_until
from harness.client import read_response
from harness.load import (ENDLESS_BATCH, ENDLESS_FIT, LARGE_REPLY, ONE_LINE_THEN_ENDLESS,
                          SMALL_FIT, RawClient, assert_refused, occupied, post_head)
from harness.server import launcher

pytestmark = pytest.mark.threads
NDJSON = {"Accept": "application/x-ndjson"}
SHORT_PATIENCE = 2  # In seconds. A busy machine may hold the test up between connect and send.


def logged_jobs(server):
    return [(line["status"], line["code"]) for line in server.log() if line["method"] == "POST"]


@pytest.mark.parametrize("target, job", [("/v1/fit", ENDLESS_FIT), ("/v1/batch", ENDLESS_BATCH)],
                         ids=["fit", "batch"])
def test_running_and_waiting_jobs_stop_at_their_deadline(start_server, target, job):
    server = start_server("--workers", 1, "--timeout", 0.05)
    for connection in [server.send("POST", target, job) for _ in range(8)]:
        response = read_response(connection.getresponse(), "POST", target)
        assert_refused(response, 504, "deadline_exceeded")
        connection.close()
    assert server.metric("arfimad_jobs") == 0


def test_jobs_stop_when_their_clients_leave(start_server):
    server = start_server("--workers", 1, "--timeout", 3600)
    with occupied(server, 3):
        assert logged_jobs(server) == []
    wait_until(lambda: logged_jobs(server) == [(499, "client_left")] * 3)
    assert server.metric("arfimad_memory_reserved_bytes") == 0


def test_a_stream_starts_before_its_job_ends_and_stops_when_its_client_leaves(start_server):
    server = start_server("--workers", 2, "--timeout", 3600)
    connection = server.send("POST", "/v1/batch", ONE_LINE_THEN_ENDLESS, headers=NDJSON)
    with connection.getresponse() as stream:
        assert json.loads(stream.readline())["name"] == "constant"
        assert server.metric("arfimad_jobs") == 1
    connection.close()
    wait_until(lambda: logged_jobs(server) == [(499, "client_left")])


def test_a_stream_that_runs_out_of_time_is_logged_and_counted_as_a_504(start_server):
    for timeout in (0.5, 5, 50):  # On a busy machine, the first line may need longer.
        server = start_server("--workers", 1, "--timeout", timeout)
        response = server.post("/v1/batch", ONE_LINE_THEN_ENDLESS,
                               headers={**NDJSON, "Accept-Encoding": "gzip"})
        if response.status == 200:
            break
    first, last = map(json.loads, response.body.splitlines())
    assert (first["name"], last["error"]["code"]) == ("constant", "deadline_exceeded")
    assert wait_until(lambda: logged_jobs(server)) == [(504, "deadline_exceeded")]
    assert [server.metric(f'arfimad_requests_total{{route="/v1/batch",status="{status}"}}')
            for status in (200, 504)] == [0, 1]


def test_an_abandoned_upload_is_let_go(start_server):
    server = start_server("--client-timeout", 3600)
    RawClient(server, post_head(1000) + b"[1, 2").socket.close()
    wait_until(lambda: logged_jobs(server) == [(499, "client_left")])


@pytest.mark.parametrize("start", [b"", b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n"],
                         ids=["new", "kept alive"])
def test_an_idle_client_is_cut_off(start_server, start):
    with RawClient(start_server("--client-timeout", SHORT_PATIENCE), start) as client:
        assert client.rest().count(b"HTTP/1.1") == start.count(b"HTTP/1.1")


@pytest.mark.parametrize("start, log", [
    (b"POST /v1/fit HTTP/1.1\r\nX-Slow: ", []), (post_head(100_000), [(408, "client_too_slow")])],
    ids=["headers", "body"])
def test_a_trickling_client_is_cut_off(start_server, start, log):
    server = start_server("--client-timeout", SHORT_PATIENCE)
    with RawClient(server, start) as client, suppress(ConnectionError):
        line = client.socket
        wait_until(lambda: line.send(b"1") and select.select([line], [], [], 0)[0])
    wait_until(lambda: server.metric("arfimad_connections") == 1)
    assert logged_jobs(server) == log


def test_a_client_that_does_not_read_is_cut_off(start_server):
    server = start_server("--client-timeout", SHORT_PATIENCE)
    with RawClient(server, post_head(0, target=LARGE_REPLY)):
        assert wait_until(lambda: logged_jobs(server)) == [(408, "client_too_slow")]
    assert server.metric("arfimad_memory_reserved_bytes") == 0


@pytest.mark.heavy
def test_a_client_that_reads_slowly_gets_the_whole_reply(start_server):
    """In one --client-timeout it reads what 24 KiB a second would in the default 30 seconds."""
    server = start_server("--client-timeout", SHORT_PATIENCE)
    rate = (24 << 10) * 30 / SHORT_PATIENCE
    connection = server.send("POST", LARGE_REPLY)
    with connection.getresponse() as reply:
        body, began = b"", time.monotonic()
        while len(body) < rate * (SHORT_PATIENCE + 2):
            time.sleep(max(0, began + len(body) / rate - time.monotonic()))
            piece = reply.read(4096)
            assert piece
            body += piece
        assert len(json.loads(body + reply.read())["series"]) == 400
    connection.close()
    assert wait_until(lambda: logged_jobs(server)) == [(200, None)]


def test_waiting_for_a_job_is_not_being_slow(start_server):
    server = start_server("--client-timeout", SHORT_PATIENCE, "--timeout", SHORT_PATIENCE + 2)
    assert_refused(server.post("/v1/fit", ENDLESS_FIT), 504, "deadline_exceeded")


def test_idle_clients_make_room_at_the_connection_limit(start_server, tmp_path):
    binary = launcher(tmp_path, f'ulimit -n 48; exec "{BINARY}"')
    server = start_server("--client-timeout", 3600, binary=binary)
    assert resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE) == (48, 48)
    with ExitStack() as idle:
        for _ in range(50):
            idle.enter_context(RawClient(server))
        assert server.post("/v1/fit", SMALL_FIT).status == 200
