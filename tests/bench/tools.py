"""What the parts of the benchmark share: timed programs, series and tables."""
import contextlib
import json
import os
import subprocess
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np

from harness import ROOT, Client, Server

RUNS = 7  # Most figures are medians over this many runs, each on a series of its own.


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """Pins this process, and those that it starts meanwhile, to one core."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


class Program:
    """A process that answers each line with a line of numbers."""

    def __init__(self, *command: Any) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        text=True, bufsize=1)

    def ask(self, *words: Any) -> list[float]:
        assert self.process.stdin and self.process.stdout
        print(*words, file=self.process.stdin)
        return [float(word) for word in self.process.stdout.readline().split()]

    def ask_about(self, series: Any, *words: Any) -> list[float]:
        """The line ends with the name of a file that holds the series."""
        with tempfile.NamedTemporaryFile() as file:
            np.array(series, float).tofile(file.name)
            return self.ask(*words, file.name)

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: Any) -> None:
        self.process.communicate()


class Core(Program):
    """fit.c, which times the core alone."""

    def __init__(self) -> None:
        super().__init__(ROOT / "build/tests/bench/fit")

    def fit(self, series: Any, order: Any, profile: int = 0, repeats: int = 1) -> list[float]:
        return self.ask_about(series, order, profile, repeats)


class Peers(Program):
    def __init__(self) -> None:
        super().__init__("Rscript", Path(__file__).with_name("peers.R"))

    def seconds(self, fitter: str, setting: int, series: Any, repeats: int = 1) -> float:
        return self.ask_about(series, fitter, setting, repeats)[0]


def post(connection: HTTPConnection, target: str, body: bytes) -> bytes:
    connection.request("POST", target, body)
    response = connection.getresponse()
    reply = response.read()
    if response.status != 200:
        raise RuntimeError(reply.decode())
    return reply


def seconds(client: Client, target: str, body: bytes, repeats: int = 1) -> float:
    """For one request, from its first byte to the last of its reply."""
    with contextlib.closing(client.connect()) as connection:
        connection.connect()
        connection.sock.settimeout(None)  # The server has a deadline of its own.
        start = time.perf_counter()
        for _ in range(repeats):
            post(connection, target, body)
        return (time.perf_counter() - start) / repeats


def cpu_seconds(server: Server, target: str, body: bytes, repeats: int = 1) -> float:
    """Of all the server's threads, which other work on the machine disturbs far less."""
    before = server.cpu_seconds()
    seconds(server, target, body, repeats)
    time.sleep(0.01)  # A thread's time is counted once it has gone to sleep.
    return (server.cpu_seconds() - before) / repeats


def encode(request: Any) -> bytes:
    return json.dumps(request, separators=(",", ":"), default=np.ndarray.tolist).encode()


def simulate(client: Client, n: int, seed: int, order: int = 0, d: float = 0.3,
             count: int = 1) -> np.ndarray:
    """`count` rows of ARFIMA(order, d, order), with ar1 = 0.5 and ma1 = 0.3."""
    request = {"n": n, "d": d, "ar": [0.5] * order, "ma": [0.3] * order, "seed": seed,
               "count": count}
    with contextlib.closing(client.connect()) as connection:
        return np.array(json.loads(post(connection, "/v1/simulate", encode(request)))["series"])


def with_gaps(series: np.ndarray, count: int) -> np.ndarray:
    gapped = series.astype(object)
    gapped[np.random.default_rng(1).choice(np.arange(1, len(series) - 1), count, False)] = None
    return gapped


def milliseconds(times: Any) -> str:
    value = 1000 * np.median(times)
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(above: np.ndarray, below: np.ndarray) -> float:
    return float(np.median(above / below))


def figure(value: float) -> str:
    return f"{value:.3g}"


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(map(str, row)), "|", flush=True)
