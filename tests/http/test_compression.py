"""Replies are compressed for a client that asks, and unpack to the plain ones."""
import http.client
import json
import socket
import zlib

import pytest

from harness import wait_until
from harness.load import ONE_LINE_THEN_ENDLESS, SMALL_FIT, RawClient, post_head
from harness.samples import REQUESTS

GZIP = {"Accept-Encoding": "gzip"}
STREAM = "/v1/batch?format=ndjson"


def unpacker():
    return zlib.decompressobj(16 + zlib.MAX_WBITS)


@pytest.mark.threads
@pytest.mark.parametrize("target, job", [
    ("/v1/fit", SMALL_FIT),
    ("/v1/fit?format=csv&include=residuals", SMALL_FIT),
    ("/v1/simulate", {"n": 30_000, "seed": 1}),  # Compressed in several slices.
    (STREAM, REQUESTS["batch"])], ids=["json", "csv", "large", "stream"])
def test_a_reply_unpacks_to_the_plain_one(server, target, job):
    plain, packed = server.post(target, job), server.post(target, job, headers=GZIP)
    assert "Content-Encoding" not in plain.headers
    assert packed.headers["Content-Encoding"] == "gzip"
    assert packed.body == plain.body and packed.size_sent < 0.6 * plain.size_sent
    assert plain.headers["Vary"] == packed.headers["Vary"] == "Accept, Accept-Encoding"


@pytest.mark.parametrize("accepted, compressed", [
    ("gzip, deflate, br", True), ("GZIP", True), ("x-gzip", True), ("*", True),
    ("br;q=1.0, gzip ; q=0.5", True), ("identity;q=0.5, gzip", True),
    ("", False), ("br", False), ("gzipped", False), ("gzip;q=0", False), ("*, gzip;q=0", False),
    ("*;q=0", False), ("identity, gzip;q=0.5", False)])
def test_the_client_chooses_the_coding(server, accepted, compressed):
    response = server.post("/v1/fit", SMALL_FIT, headers={"Accept-Encoding": accepted})
    assert (response.status, "Content-Encoding" in response.headers) == (200, compressed)


def test_a_short_reply_stays_plain(server):
    response = server.post("/v1/fit", {"series": []}, headers=GZIP)
    assert response.json["code"] == "empty_series" and "Content-Encoding" not in response.headers


def test_an_embedded_file_has_a_weak_tag_when_it_is_compressed(server):
    plain, packed = server.get("/openapi.yaml"), server.get("/openapi.yaml", headers=GZIP)
    assert packed.body == plain.body and packed.size_sent < plain.size_sent / 2
    assert packed.headers["ETag"] == "W/" + plain.headers["ETag"]
    again = server.get("/openapi.yaml", headers={**GZIP, "If-None-Match": packed.headers["ETag"]})
    assert (again.status, again.headers["ETag"]) == (304, packed.headers["ETag"])
    assert {each.headers["Vary"] for each in (plain, packed, again)} == {"Accept-Encoding"}


def test_the_metrics_are_compressed(server):
    response = server.get("/metrics", headers=GZIP)
    assert (response.headers["Content-Encoding"], response.headers["Vary"]) == (
        "gzip", "Accept-Encoding")
    assert "\narfimad_ready 1\n" in response.text


@pytest.mark.threads
def test_a_line_can_be_unpacked_while_the_batch_runs(start_server):
    server = start_server("--workers", 2, "--timeout", 3600)
    connection = server.send("POST", STREAM, ONE_LINE_THEN_ENDLESS, headers=GZIP)
    with connection.getresponse() as stream:
        line, gzip = b"", unpacker()
        while not line.endswith(b"\n"):
            piece = stream.read1()
            assert piece
            line += gzip.decompress(piece)
        assert json.loads(line)["name"] == "constant"
        assert server.metric("arfimad_jobs") == 1
    connection.close()
    wait_until(lambda: server.metric("arfimad_jobs") == 0)


def test_the_probe_of_a_client_that_closes_its_sending_side_unpacks_to_nothing(start_server):
    server = start_server("--workers", 2, "--timeout", 3600)
    body = json.dumps(ONE_LINE_THEN_ENDLESS).encode()
    with RawClient(server, post_head(len(body), "Accept-Encoding: gzip", target=STREAM) + body) \
            as client, http.client.HTTPResponse(client.socket) as stream:
        stream.begin()
        gzip = unpacker()
        assert json.loads(gzip.decompress(stream.read1()))["name"] == "constant"
        client.socket.shutdown(socket.SHUT_WR)
        probe = stream.read1()
        assert probe and gzip.decompress(probe) == b"" and not gzip.eof
    server.kill()


def test_a_reply_with_no_room_for_its_compressed_copy_is_sent_plain(start_server):
    """Somewhere between too small a budget and an ample one, there is room for the job alone."""
    server = start_server("--max-memory", "1M")

    def outcome(n):
        response = server.post("/v1/simulate", {"n": n, "seed": 1}, headers=GZIP)
        return response.status, response.headers["Content-Encoding"]

    fits, too_large = 100, 100_000
    assert (outcome(fits), outcome(too_large)) == ((200, "gzip"), (422, None))
    while too_large - fits > 1:
        middle = (fits + too_large) // 2
        if outcome(middle)[0] == 200:
            fits = middle
        else:
            too_large = middle
    assert outcome(fits) == (200, None)
