"""A request's head: its framing, its target and its Host by RFC 9112, and its size."""
import json
import signal
import socket
from contextlib import ExitStack

import pytest

from harness import wait_until
from harness.load import MAX_QUERY, SMALL_FIT, RawClient, assert_refused, post_head, query_of

BODY = json.dumps(SMALL_FIT).encode()
CHUNKS = b"%x\r\n%s\r\n0\r\n\r\n" % (len(BODY), BODY)
NEXT = b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n"
HOST, CHUNKED = "Host: test", "Transfer-Encoding: chunked"


def head(*headers, line="POST /v1/fit HTTP/1.1"):
    return "\r\n".join([line, *headers, "", ""]).encode()


def only_response(server, data):
    """The connection must close after it, and leave the request that follows unanswered."""
    with RawClient(server, data + NEXT) as client:
        return client.last_response()


@pytest.mark.parametrize("data, words", [
    (post_head(0, f"Content-Length: {len(NEXT)}"), "Content-Length"),
    (post_head(len(NEXT), "content-length: 0"), "Content-Length"),
    (post_head(0, f"Content-Length: {8 << 20}") + b" " * (8 << 20), "Content-Length"),
    (head(HOST, f"Content-Length : {len(NEXT)}"), "colon"),
    (head(HOST, "Content-Length: 3", " 7"), ""),
    (head(HOST, "X: a\rContent-Length: 37"), "one line"),
    (head(HOST, "Transfer-Encoding: gzip"), "chunked"),
    (head(HOST, "Transfer-Encoding: chunked, gzip"), "chunked"),
    (head(HOST, CHUNKED, "Transfer-Encoding: identity"), "chunked"),
    (head(), "Host"),
    (head(HOST, HOST), "Host"),
    (head("Host: a b"), "Host"),
    (head("Host: test/path"), "Host"),
    (head("Host: test:http"), "Host"),
    (head("Host: [::1"), "Host"),
    (head(line="GET http://test/healthz HTTP/1.1"), "Host"),
    (head(HOST, line="GET http:///healthz HTTP/1.1"), "target"),
    (head(HOST, line="GET http://user@test/healthz HTTP/1.1"), "target"),
], ids=lambda value: repr(value[:90]))
def test_a_malformed_request_is_refused_and_ends_its_connection(server, data, words):
    response = only_response(server, data)
    assert_refused(response, 400, "invalid_http")
    assert words in response.json["detail"]


@pytest.mark.parametrize("data, status, code", [
    (head(HOST, "Transfer-Encoding: gzip, chunked") + CHUNKS, 501, "unsupported_transfer_coding"),
    (head(HOST, "Transfer-Encoding: gzip", CHUNKED) + CHUNKS, 501, "unsupported_transfer_coding"),
    (post_head(2 ** 64 - 2), 413, "body_too_large"),
    (post_head(0, "X: " + "x" * 90_000), 431, "headers_too_large"),
    (post_head(0, *["X: x"] * 1000), 431, "headers_too_large"),
    (post_head(0, "Cookie: " + "a=b; " * 1000), 431, "headers_too_large"),
    (post_head(0, "Cookie: a=" + "b" * 30_000), 431, "headers_too_large"),
    (post_head(0, target="/v1/fit?" + "a&" * 5000), 431, "headers_too_large"),
    (post_head(0, target="/v1/fit?" + "a&" * 17_000), 414, "query_too_long"),
], ids=lambda value: repr(value)[:70])
def test_what_the_server_cannot_take_gets_a_problem_document(server, data, status, code):
    assert_refused(only_response(server, data), status, code)


@pytest.mark.parametrize("data, status", [
    (post_head("0, 5"), 400),
    (post_head(-1), 400),
    (head(HOST, "no colon"), 400),
    (head(HOST, CHUNKED) + b"zz\r\n", 400),
    (head(HOST, line="GET /healthz"), 400),
    (head(HOST, line="GET /healthz HTTP/9.9"), 505),
    (post_head(10 ** 30), 413),
    (post_head(0, target=f"/v1/fit?{query_of(100_000)}"), 414),
    (post_head(0, "X: " + "x" * 100_000), 431),
    (post_head(0, *["X: x"] * 2000), 431),
    (post_head(0, "Cookie: " + "a=b; " * 2000), 431),
], ids=lambda value: repr(value)[:70])
def test_what_libmicrohttpd_refuses_by_itself_has_the_right_status(server, data, status):
    with RawClient(server, data + NEXT) as client:
        reply = client.rest()
    assert reply.startswith(b"HTTP/1.1 %d " % status) and b" 200 " not in reply


def test_the_refusal_of_a_huge_query_reaches_a_client_that_is_still_sending(start_server):
    server = start_server()
    data = post_head(0, target=f"/v1/fit?{query_of(8 << 20)}")
    server.process.send_signal(signal.SIGSTOP)  # So that input is waiting when it refuses.
    with RawClient(server) as client:
        client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
        sent = client.socket.send(data)
        server.process.send_signal(signal.SIGCONT)
        client.socket.sendall(data[sent:])
        assert client.rest().startswith(b"HTTP/1.1 414 ")


def test_bytes_that_are_not_http_end_only_their_own_connection(server):
    with RawClient(server, b"\x16\x03\x01\x02\x00\x01\r\n\r\n") as client:
        assert b" 200 " not in client.rest()
    assert server.post("/v1/fit", SMALL_FIT).status == 200


@pytest.mark.parametrize("data", [
    post_head(3, CHUNKED), post_head(1 << 40, CHUNKED),
    head(CHUNKED, "Connection: keep-alive", line="POST /v1/fit HTTP/1.0")], ids=repr)
def test_chunks_that_a_proxy_may_have_read_otherwise_are_the_last_request(server, data):
    assert only_response(server, data + CHUNKS).json == server.ok("/v1/fit", SMALL_FIT)


def test_one_length_may_be_given_twice(server):
    with RawClient(server, post_head(len(BODY), f"Content-Length: {len(BODY)}") + BODY) as client:
        assert client.response().status == 200


@pytest.mark.parametrize("host", ["", "a-1.example:8080 ", "replica_1", "[::1]:80", "127.0.0.1"])
def test_any_valid_host_will_do(server, host):
    assert server.get("/healthz", headers={"Host": host}).status == 200


@pytest.mark.parametrize("origin", ["http://test", "HTTPS://test:8443", "http://[::1]"])
def test_an_absolute_target_is_read_as_its_path(server, origin):
    assert server.ok(f"{origin}/v1/fit?p=1", SMALL_FIT) == server.ok("/v1/fit?p=1", SMALL_FIT)
    assert server.get(origin).body == server.get("/").body


def test_the_limit_on_a_query_is_exact(server):
    expected = server.ok(f"/v1/fit?{query_of(20)}", SMALL_FIT)
    assert server.ok(f"/v1/fit?{query_of(MAX_QUERY)}", SMALL_FIT,
                     headers={"Cookie": "a=" + "b" * 4000}) == expected
    for size in (MAX_QUERY + 1, *range(44_000, 50_000, 97), 65_536, 95_000):
        response = server.post(f"/v1/fit?{query_of(size)}", SMALL_FIT)
        assert_refused(response, 414, "query_too_long")
        assert f"{MAX_QUERY} bytes" in response.json["detail"] and "body" in response.json["detail"]


def test_a_head_of_any_size_is_answered(server):
    statuses = [server.post("/v1/fit", body=BODY.ljust(100_000), headers={"X": "x" * size}).status
                for size in range(43_000, 50_000, 61)]
    assert statuses == sorted(statuses) and set(statuses) == {200, 431}


def test_the_most_headers_allowed_leave_room_for_a_body(server):
    data = post_head(1 << 20, *["X: x"] * 630) + BODY.ljust(1 << 20)
    with RawClient(server, data) as client:
        assert client.response().status == 200


def test_clients_that_stay_after_a_refusal_do_not_cost_the_next_its_answer(server):
    with ExitStack() as stack:
        for _ in range(20):
            stack.enter_context(RawClient(server, head())).rest()
        response = server.post(f"/v1/fit?{query_of(MAX_QUERY + 1)}", body=b" " * (8 << 20))
        assert_refused(response, 414, "query_too_long")


def test_a_refused_head_is_logged_and_its_connection_is_let_go(start_server):
    server = start_server()
    with RawClient(server, head(line="HEAD /healthz HTTP/1.1")) as client:
        assert client.rest().endswith(b"\r\n\r\n")
    line, = wait_until(server.log)
    assert (line["path"], line["status"], line["code"]) == ("/healthz", 400, "invalid_http")
    with RawClient(server, post_head(0, target="/v1/fit?" + "a&" * 5000)):  # It never leaves.
        wait_until(lambda: server.metric("arfimad_connections") == 1)
