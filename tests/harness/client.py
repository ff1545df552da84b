"""An HTTP client that holds every response to openapi.yaml."""
import functools
import gzip
import http.client
import json as json_module
import os
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from harness import contract

# Seconds after which a test takes silence for a hang. An emulator needs more.
PATIENCE = int(os.environ.get("TEST_PATIENCE", 120))


@dataclass
class Response:
    status: int
    headers: http.client.HTTPMessage
    body: bytes  # Unpacked, if it was compressed.
    size_sent: int = 0

    @property
    def text(self) -> str:
        return self.body.decode()

    @property
    def media_type(self) -> str:
        return self.headers.get("Content-Type", "").split(";")[0]

    @functools.cached_property
    def json(self) -> Any:
        return contract.strict_json(self.body)

    def __repr__(self) -> str:
        return f"<{self.status} {self.body[:600]!r}>"


def read_response(raw: http.client.HTTPResponse, method: str, target: str) -> Response:
    sent = raw.read()
    body = gzip.decompress(sent) if raw.headers["Content-Encoding"] == "gzip" else sent
    response = Response(raw.status, raw.headers, body, len(sent))
    contract.check(method, urlsplit(target).path, raw.status, response.media_type, response.body)
    return response


class Client:
    """Talks to one port on loopback, with a new connection for each request."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.url = f"http://127.0.0.1:{port}"

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def send(self, method: str, target: str, json: Any = None, *, body: Any = None,
             headers: dict[str, str] | None = None) -> http.client.HTTPConnection:
        """Sends a request without waiting for its answer. NumPy arrays may stand in `json`."""
        if json is not None:
            body = json_module.dumps(json, default=lambda array: array.tolist())
            headers = {"Content-Type": "application/json", **(headers or {})}
        connection = self.connect()
        connection.request(method, target, body.encode() if isinstance(body, str) else body,
                           headers or {})
        return connection

    def request(self, method: str, target: str, json: Any = None, **options: Any) -> Response:
        connection = self.send(method, target, json, **options)
        try:
            return read_response(connection.getresponse(), method, target)
        finally:
            connection.close()

    def get(self, target: str, **options: Any) -> Response:
        return self.request("GET", target, **options)

    def post(self, target: str, json: Any = None, **options: Any) -> Response:
        """Posts `json`, or the bytes or text in `body`, with optional `headers`."""
        return self.request("POST", target, json, **options)

    def ok(self, target: str, json: Any = None, **options: Any) -> Any:
        """Posts, expects 200, and returns the parsed reply."""
        response = self.post(target, json, **options)
        assert response.status == 200, response
        return response.json

    def metric(self, name: str) -> float:
        """One sample of /metrics, named with its labels; 0 if it is absent."""
        samples = (line.rpartition(" ") for line in self.get("/metrics").text.splitlines())
        return next((float(value) for key, _, value in samples if key == name), 0)
