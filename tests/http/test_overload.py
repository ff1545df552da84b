"""Admission: the queue, the memory budget, and fairness between large jobs and small."""
import json
import re

import pytest

from harness import wait_until
from harness.load import (ENDLESS_BATCH, ENDLESS_FIT, SMALL_FIT, RawClient, assert_refused,
                          let_pass, noise, occupied, post_head, traffic)

pytestmark = pytest.mark.threads
BODY = json.dumps(SMALL_FIT).encode()


def test_a_full_server_refuses_jobs_and_answers_probes(start_server):
    server = start_server("--workers", 2, "--queue", 2)
    with occupied(server, 4):
        wait_until(lambda: server.metric("arfimad_workers_busy") == 2)
        assert_refused(server.post("/v1/fit", SMALL_FIT), 503, "overloaded")
        assert_refused(server.post("/v1/fit", body=BODY.ljust(8 << 20)), 503, "overloaded")
        assert [server.get(path).status for path in ("/healthz", "/readyz")] == [200, 200]
        assert server.metric("arfimad_jobs") == 4  # None had to end for those answers.
    wait_until(lambda: server.metric("arfimad_jobs") == 0)
    assert server.post("/v1/fit", SMALL_FIT).status == 200


def test_the_queue_may_fill_during_an_upload(start_server):
    server = start_server("--workers", 1, "--queue", 0)
    with RawClient(server, post_head(len(BODY)) + BODY[:10]) as client, occupied(server, 1):
        client.socket.sendall(BODY[10:])
        assert_refused(client.response(), 503, "overloaded")


def test_in_a_flood_each_request_gets_the_right_fit_or_a_503(start_server):
    server = start_server("--workers", 1, "--queue", 2)
    job = {**SMALL_FIT, "p": 1}
    expected = server.post("/v1/fit", job).body
    with occupied(server, 1), traffic(lambda: server.post("/v1/fit", job), 24) as responses:
        let_pass(responses, 240)
        wait_until(lambda: {response.status for response in responses} >= {200, 503})
    for response in responses:
        if response.body != expected:
            assert_refused(response, 503, "overloaded")


@pytest.mark.parametrize("workers, large", [(1, 1), (2, 2), (2, 5)])
@pytest.mark.parametrize("target, job", [("/v1/fit", ENDLESS_FIT), ("/v1/batch", ENDLESS_BATCH)],
                         ids=["bootstrap", "batch"])
def test_small_fits_pass_large_jobs(start_server, workers, large, target, job):
    server = start_server("--workers", workers)
    with occupied(server, large, target, job):
        for _ in range(3):
            assert server.post("/v1/fit", SMALL_FIT).status == 200
        assert server.metric("arfimad_jobs") == large


def test_one_batch_takes_every_worker(start_server):
    server = start_server("--workers", 3)
    with occupied(server, 1, "/v1/batch", ENDLESS_BATCH):
        wait_until(lambda: server.metric("arfimad_workers_busy") == 3)


def memory_named(response):
    """The limit and the need, in MiB."""
    found = re.search(r"(\d+) MiB, and --max-memory is (\d+) MiB", response.json["detail"])
    assert found, response
    return int(found[2]), int(found[1])


def test_bodies_in_flight_share_the_memory_budget(start_server):
    server = start_server("--max-memory", "32M")
    large = BODY.ljust(20 << 20)
    with RawClient(server, post_head(len(large)) + large[:-1]):
        wait_until(lambda: server.metric("arfimad_memory_reserved_bytes") == len(large))
        response = server.post("/v1/fit", body=large)
        assert_refused(response, 503, "overloaded")
        assert memory_named(response) == (32, 22)
        assert_refused(server.post("/v1/fit", body=iter([large])), 503, "overloaded")
        assert server.post("/v1/fit", SMALL_FIT).status == 200
    wait_until(lambda: server.metric("arfimad_memory_reserved_bytes") == 0)


def test_an_announced_body_holds_no_memory(start_server):
    server = start_server()
    with RawClient(server, post_head(60 << 20, "Expect: 100-continue")) as client:
        assert client.socket.recv(100).startswith(b"HTTP/1.1 100")
        assert server.metric("arfimad_memory_reserved_bytes") == 0


def test_what_can_never_fit_is_not_told_to_retry(start_server):
    server = start_server("--max-memory", "4M")
    response = server.post("/v1/fit", body=BODY.ljust(5 << 20))
    assert_refused(response, 413, "body_too_large")
    assert memory_named(response) == (4, 5)
    assert_refused(server.post("/v1/fit", {"series": noise(200_000)}), 422, "limit_exceeded")


def test_a_refusal_for_memory_names_the_least_limit_that_would_do(start_server):
    def simulate(mebibytes):
        return start_server("--max-memory", f"{mebibytes}M").post("/v1/simulate?n=150000&seed=1")

    response = simulate(2)
    assert_refused(response, 422, "limit_exceeded")
    limit, needed = memory_named(response)
    assert limit == 2 and needed > 8  # So it counts the share that is kept for small requests.
    assert (simulate(needed - 1).status, simulate(needed).status) == (422, 200)
