"""SIGTERM drains. Stopping a server also checks that it exits 0 and says nothing on stderr."""
import json
import signal
import socket
import time

import pytest

from harness import wait_until
from harness.client import PATIENCE, read_response
from harness.load import (LARGE_REPLY, SMALL_FIT, RawClient, assert_refused, let_pass, occupied,
                          post_head, traffic)

pytestmark = pytest.mark.threads
BODY = json.dumps(SMALL_FIT).encode()


def begin_shutdown(server, number=signal.SIGTERM):
    server.process.send_signal(number)
    wait_until(lambda: server.log("draining"))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT], ids=["TERM", "INT"])
def test_an_upload_under_way_is_answered_while_new_jobs_are_refused(start_server, number):
    server = start_server()
    expected = server.post("/v1/fit", body=BODY).body
    with RawClient(server, post_head(len(BODY)) + BODY[:10]) as client:
        wait_until(lambda: server.metric("arfimad_memory_reserved_bytes"))
        begin_shutdown(server, number)
        server.process.terminate()  # Supervisors repeat themselves.
        assert_refused(server.get("/readyz"), 503, "draining")
        assert_refused(server.post("/v1/fit", SMALL_FIT), 503, "draining")
        assert server.get("/healthz").status == 200
        client.socket.sendall(BODY[10:])
        response = client.response()
    assert (response.body, response.headers["Connection"]) == (expected, "close")
    assert server.process.wait(PATIENCE) == 0


def test_running_and_waiting_jobs_keep_their_whole_deadline(start_server):
    server = start_server("--workers", 1, "--timeout", 3)
    with occupied(server, 3) as connections:
        begin_shutdown(server)
        for connection in connections:
            response = read_response(connection.getresponse(), "POST", "/v1/fit")
            assert_refused(response, 504, "deadline_exceeded")
    assert server.process.wait(PATIENCE) == 0
    assert min(line["duration_ms"] for line in server.log() if line["status"] == 504) >= 3000


@pytest.mark.parametrize("attempt", range(3))
def test_under_load_every_connection_gets_an_answer(start_server, attempt):
    server = start_server("--workers", 2)
    job = {**SMALL_FIT, "p": 1}
    expected = server.post("/v1/fit", job).body

    def request():
        try:
            return server.post("/v1/fit", job)
        except ConnectionRefusedError:  # A reset or an empty reply fails the test.
            return None

    with traffic(request, clients=12) as responses:
        let_pass(responses)
        server.process.terminate()
        assert server.process.wait(PATIENCE) == 0
    for response in responses:
        if response.body != expected:
            assert_refused(response, 503, "draining")
    assert len(server.log()) == len(responses) + 1


def test_a_download_under_way_is_finished(start_server):
    server = start_server("--client-timeout", 3600)
    with RawClient(server, post_head(0, target="/v1/simulate?n=50000&seed=1")) as client:
        client.socket.recv(1, socket.MSG_PEEK)
        begin_shutdown(server)
        assert len(client.response("/v1/simulate").json["series"][0]) == 50_000
    assert server.process.wait(PATIENCE) == 0


@pytest.mark.heavy
def test_a_slow_download_cannot_outlast_the_bound(start_server):
    """The reader is fast enough to be kept, and would need 40 seconds for the whole reply."""
    server = start_server("--client-timeout", 2, "--timeout", 1)

    def start_download():  # On a busy machine, a job may miss so short a deadline.
        reply = server.send("POST", LARGE_REPLY).getresponse()
        return reply.status == 200 and reply

    with wait_until(start_download) as reply:
        begin_shutdown(server)
        began, size = time.monotonic(), 0
        while server.process.poll() is None:
            time.sleep(max(0, began + size / 200e3 - time.monotonic()))
            size += len(reply.read(4096))
        assert size < int(reply.headers["Content-Length"])
    assert server.process.returncode == 0
    assert server.log()[-1]["code"] == "client_too_slow"


def test_an_idle_connection_does_not_hold_the_exit_up(start_server):
    server = start_server("--client-timeout", 3600)
    with RawClient(server):
        server.process.terminate()
        assert server.process.wait(PATIENCE) == 0


def test_jobs_are_served_during_the_drain_delay(start_server):
    server = start_server("--drain-delay", 3600)
    begin_shutdown(server)
    assert_refused(server.get("/readyz"), 503, "draining")
    assert server.metric("arfimad_ready") == 0
    assert server.post("/v1/fit", SMALL_FIT).status == 200
    server.kill()


def test_a_second_interrupt_does_not_wait(start_server):
    server = start_server("--timeout", 3600)
    with occupied(server, 1):
        begin_shutdown(server, signal.SIGINT)
        server.kill(signal.SIGINT)
    assert server.process.returncode == -signal.SIGINT
