"""HTTP as such: routes, methods, bodies and connections."""
import json
import socket

import pytest

from harness import ROOT
from harness.load import SMALL_FIT, RawClient, assert_refused, noise, post_head

BODY = json.dumps(SMALL_FIT).encode()


@pytest.mark.parametrize("path", ["/healthz", "/readyz"])
def test_probes_answer_get_and_head(server, path):
    assert server.get(path).json == {"status": "ok"}
    head = server.request("HEAD", path)
    assert (head.status, head.body) == (200, b"")


def test_the_specification_is_served_as_it_stands(server):
    response = server.get("/openapi.yaml")
    assert response.body == (ROOT / "openapi.yaml").read_bytes()
    assert response.headers["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_an_embedded_file_is_not_sent_again(server):
    etag = server.get("/openapi.yaml").headers["ETag"]
    for match in (etag, f'"other", W/{etag}', "*"):
        assert server.get("/openapi.yaml", headers={"If-None-Match": match}).status == 304
    assert server.get("/openapi.yaml", headers={"If-None-Match": '"other"'}).status == 200


@pytest.mark.parametrize("path", ["/fit", "/v1/fit/", "/v1/", "/../Makefile", "/%ff%22%0a"])
def test_an_unknown_path_points_to_the_real_ones(server, path):
    response = server.post(path, SMALL_FIT)
    assert_refused(response, 404, "not_found")
    assert "/openapi.yaml" in response.json["detail"]


@pytest.mark.parametrize("method, path, allowed", [
    ("GET", "/v1/fit", "POST, OPTIONS"), ("POST", "/healthz", "GET, HEAD, OPTIONS")])
def test_a_wrong_method_lists_the_right_ones(server, method, path, allowed):
    response = server.request(method, path)
    assert_refused(response, 405, "method_not_allowed")
    assert response.headers["Allow"] == allowed


@pytest.mark.parametrize("coding", ["br", "deflate", "zstd", "gzip, br"])
def test_a_coding_other_than_gzip_is_refused(server, coding):
    response = server.post("/v1/fit", body=BODY, headers={"Content-Encoding": coding})
    assert_refused(response, 415, "unsupported_encoding")
    assert "gzip" in response.json["detail"]
    assert response.headers["Accept-Encoding"] == "gzip"


def test_another_415_lists_no_coding(server):
    response = server.post("/v1/fit", body=b"%PDF-1.7\n" + bytes(100))
    assert_refused(response, 415, "unsupported_format")
    assert "Accept-Encoding" not in response.headers


@pytest.mark.parametrize("coding", [
    "identity", "gzip", "x-gzip", "GZIP", "gzip \t", "identity, gzip"])
def test_a_body_marked_as_gzip_is_read_by_its_content(server, coding):
    assert server.post("/v1/fit", body=BODY, headers={"Content-Encoding": coding}).status == 200


@pytest.mark.parametrize("job", [SMALL_FIT, {"series": []}], ids=["fit", "problem"])
def test_a_reply_varies_with_accept(server, job):
    assert server.post("/v1/fit", job).headers.get_all("Vary") == ["Accept, Accept-Encoding"]


def post_with(server, *headers):
    with RawClient(server, post_head(len(BODY), *headers) + BODY) as client:
        return client.response()


@pytest.mark.parametrize("lines, media_type", [
    (["text/html", "text/csv"], "text/csv"),
    (["text/csv;q=0.5", "text/plain"], "text/plain"),
    (["text/*", "text/plain;q=0"], "text/csv"),
    (["", "text/csv \t"], "text/csv")])
def test_the_lines_of_accept_are_one_list(server, lines, media_type):
    assert post_with(server, *[f"Accept: {line}" for line in lines]).media_type == media_type


def test_the_lines_of_the_other_lists_are_joined_too(server):
    response = post_with(server, "Accept-Encoding: br", "accept-encoding: gzip")
    assert response.headers["Content-Encoding"] == "gzip"
    response = post_with(server, "Content-Encoding: gzip", "Content-Encoding: br")
    assert_refused(response, 415, "unsupported_encoding")


def test_space_after_a_value_is_no_part_of_it(server):
    response = post_with(server, "X-Request-Id: abc ", "Content-Type: application/json\t")
    assert (response.status, response.headers["X-Request-Id"]) == (200, "abc")


def test_a_body_in_chunks_gives_the_same_fit(server):
    chunks = (BODY[i:i + 100] for i in range(0, len(BODY), 100))
    assert server.ok("/v1/fit", body=chunks) == server.ok("/v1/fit", body=BODY)


def test_a_stray_ampersand_is_no_option(server):
    assert server.ok("/v1/fit?&p=1&&q=0&", SMALL_FIT)["model"]["p"] == 1


@pytest.mark.parametrize("wrap", [bytes, lambda body: iter([body])], ids=["sized", "chunked"])
def test_the_body_limit_is_exact(start_server, wrap):
    server = start_server("--max-body", len(BODY))
    assert server.post("/v1/fit", body=wrap(BODY)).status == 200
    for excess in (1, 8 << 20):  # The larger is still being sent when the server decides.
        response = server.post("/v1/fit", body=wrap(BODY + b" " * excess))
        assert_refused(response, 413, "body_too_large")
        assert f"{len(BODY)} bytes" in response.json["detail"]


@pytest.mark.parametrize("head", [
    post_head(65 << 20, "Expect: 100-continue"), post_head(65 << 20, "Expect: 100-continue "),
    post_head(1 << 40)])
def test_a_hopeless_body_is_refused_before_it_is_sent(server, head):
    with RawClient(server, head) as client:
        assert_refused(client.response(), 413, "body_too_large")


def test_an_early_refusal_reaches_a_client_that_sends_its_body_anyway(start_server):
    body = b" " * (8 << 20)
    with RawClient(start_server("--max-body", "1K"),
                   post_head(len(body), "Expect: 100-continue") + body) as client:
        assert_refused(client.response(), 413, "body_too_large")


def test_a_connection_outlives_good_and_bad_requests(server):
    with RawClient(server) as client:
        for target, body, status in [("/v1/fit", BODY, 200), ("/nowhere", BODY, 404),
                                     ("/v1/fit", b"{", 400), ("/v1/fit", BODY, 200)]:
            client.socket.sendall(post_head(len(body), target=target) + body)
            assert client.response(target).status == status


def test_pipelined_requests_are_all_answered(server):
    last = post_head(len(BODY), "Connection: close") + BODY
    with RawClient(server, (post_head(len(BODY)) + BODY) * 2 + last) as client:
        assert client.rest().count(b"HTTP/1.1 200 OK") == 3


@pytest.mark.parametrize("version", [b"HTTP/1.0", b"HTTP/1.1"])
def test_a_client_that_closes_its_sending_side_is_still_answered(server, version):
    body = json.dumps({"series": noise(500), "p": 1, "bootstrap": {"replicates": 99}}).encode()
    with RawClient(server, post_head(len(body)).replace(b"HTTP/1.1", version) + body) as client:
        client.socket.shutdown(socket.SHUT_WR)
        assert client.response().json["n"] == 500


@pytest.mark.parametrize("connection", ["close", "keep-alive"])
def test_a_stream_stays_whole_for_a_client_that_closes_its_sending_side(server, connection):
    body = json.dumps({"series": {"constant": [1] * 50, "noise": noise(500)}, "p": 1,
                       "bootstrap": {"replicates": 99}}).encode()
    head = post_head(len(body), "Accept: application/x-ndjson", f"Connection: {connection}",
                     target="/v1/batch")
    with RawClient(server, head + body) as client:
        client.socket.recv(1, socket.MSG_PEEK)
        client.socket.shutdown(socket.SHUT_WR)
        response = client.response("/v1/batch")
    assert response.headers["Transfer-Encoding"] == "chunked"
    lines = map(json.loads, response.body.splitlines())
    assert [line["name"] for line in lines] == ["constant", "noise"]
