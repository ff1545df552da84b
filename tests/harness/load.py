"""Jobs and traffic for tests of the server itself. All of it is bounded, and aimed at loopback."""
import http.client
import io
import random
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, Callable, Iterator

from harness.client import PATIENCE, Client, Response, read_response
from harness.server import Server, wait_until


def noise(n: int, seed: int = 1) -> list[float]:
    source = random.Random(seed)
    return [round(source.gauss(0, 1), 4) for _ in range(n)]


MAX_QUERY = 32768
SMALL_FIT = {"series": noise(200)}

# Each is far too long to wait for: a test ends it by leaving, or with a deadline.
ENDLESS_FIT = {"series": noise(3000), "p": 3, "q": 3, "bootstrap": {"replicates": 10000, "seed": 1}}
ENDLESS_BATCH = {**ENDLESS_FIT, "series": {str(i): noise(3000, i) for i in range(4)}}
ONE_LINE_THEN_ENDLESS = {**ENDLESS_BATCH,
                         "series": {"constant": [1] * 50, **ENDLESS_BATCH["series"]}}

# Far more than a socket's buffers hold.
LARGE_REPLY = "/v1/simulate?n=1000&count=400&seed=1"


@contextmanager
def occupied(server: Server, jobs: int, target: str = "/v1/fit",
             job: dict = ENDLESS_FIT) -> Iterator[list[http.client.HTTPConnection]]:
    """Keeps this many endless jobs in the server, and leaves them afterwards."""
    connections = [server.send("POST", target, job) for _ in range(jobs)]
    try:
        late = f'arfimad_requests_total{{route="{target}",status="504"}}'
        wait_until(lambda: server.metric(late) + server.metric("arfimad_jobs") == jobs)
        yield connections
    finally:
        for connection in connections:
            connection.close()


@contextmanager
def traffic(request: Callable[[], Any], clients: int = 6) -> Iterator[list]:
    """Repeats `request` from several threads, and lists its results. None ends a thread."""
    results, stop, deadline = [], threading.Event(), time.monotonic() + PATIENCE

    def repeat() -> None:
        while not stop.is_set() and time.monotonic() < deadline:
            if (result := request()) is None:
                return
            results.append(result)

    with ThreadPoolExecutor(clients) as pool:
        threads = [pool.submit(repeat) for _ in range(clients)]
        try:
            yield results
        finally:
            stop.set()
    for thread in threads:
        thread.result()


def let_pass(results: list, count: int = 30) -> None:
    """Waits for this many more results of `traffic`."""
    goal = len(results) + count
    wait_until(lambda: len(results) >= goal)


def assert_idle_server_holds_nothing(server: Client) -> None:
    """A job may outlive its reply or its client, so this first waits for all of them to end."""
    wait_until(lambda: server.metric("arfimad_jobs") == 0)
    wait_until(lambda: server.metric("arfimad_connections") == 1)
    assert server.metric("arfimad_memory_reserved_bytes") == 0


class RawClient:
    """A socket, for what http.client would not send."""

    def __init__(self, server: Client, data: bytes = b"") -> None:
        self.socket = socket.create_connection(("127.0.0.1", server.port), PATIENCE)
        self.socket.sendall(data)

    def __enter__(self) -> "RawClient":
        return self

    def __exit__(self, *exception: Any) -> None:
        self.socket.close()

    def response(self, target: str = "/v1/fit") -> Response:
        with http.client.HTTPResponse(self.socket) as raw:
            raw.begin()
            return read_response(raw, "POST", target)

    def last_response(self, target: str = "/v1/fit") -> Response:
        """One after which the server sends nothing more, and closes the connection."""
        stream = io.BytesIO(self.rest())
        size = len(stream.getvalue())
        raw = http.client.HTTPResponse(SimpleNamespace(makefile=lambda mode: stream))
        raw.begin()
        assert raw.will_close and stream.tell() + raw.length == size
        return read_response(raw, "POST", target)

    def rest(self) -> bytes:
        """All that the server sends before it closes the connection."""
        with self.socket.makefile("rb") as stream:
            return stream.read()


def post_head(size: int, *headers: str, target: str = "/v1/fit") -> bytes:
    lines = [f"POST {target} HTTP/1.1", "Host: test", f"Content-Length: {size}", *headers, "", ""]
    return "\r\n".join(lines).encode()


def query_of(size: int) -> str:
    """A valid query string of this many bytes."""
    return "missing=".ljust(size, "x")


def assert_refused(response: Response, status: int, code: str) -> None:
    assert (response.status, response.json["code"]) == (status, code), response
    assert ("Retry-After" in response.headers) == (status == 503)
