"""ARFIMA(1,d,0) with GARCH and Student's t: beside fGarch's AR(1), and on long series."""
import contextlib
import json

import numpy as np

from bench.tools import (Peers, cpu_seconds, encode, figure, milliseconds, one_core, post, ratio,
                         table)
from harness import Server

TARGET = "/v1/fit?p=1&variance=garch&distribution=t&profile=false"


def simulate(server: Server, n: int, count: int) -> np.ndarray:
    request = {"n": n, "d": 0.3, "ar": [0.5], "garch_alpha": 0.15, "garch_beta": 0.8, "df": 5,
               "seed": 1, "count": count}
    with contextlib.closing(server.connect()) as connection:
        return np.array(json.loads(post(connection, "/v1/simulate", encode(request)))["series"])


def growth(n: int) -> list[str]:
    with Server("--workers", 1) as server:
        body = encode({"series": simulate(server, n, 1)[0]})
    with Server("--workers", 1, "--timeout", 3600) as server:
        before = server.process_status("VmHWM")
        taken = cpu_seconds(server, TARGET, body)
        return [f"{n:,}", figure(taken), figure(taken / n * 1e6),
                f"{(server.process_status('VmHWM') - before) * 1024 / n:.0f}"]


def run() -> None:
    with one_core(), Server("--workers", 1) as server, Peers() as peers:
        series = simulate(server, 1000, 15)
        peers.seconds("garch", 1, series[0])  # This loads the package.
        ours, theirs = np.array([[cpu_seconds(server, TARGET, encode({"series": one}), 5),
                                  peers.seconds("garch", 1, one)] for one in series]).T
        table("GARCH with t at n = 1,000", ["Ours, ms", "fGarch, ms", "Times as fast"],
              [[milliseconds(ours), milliseconds(theirs), figure(ratio(theirs, ours))]])
        table("GARCH with t on long series",
              ["n", "CPU seconds", "Microseconds a point", "Peak bytes a point"],
              [growth(n) for n in (10_000, 100_000, 1_000_000)])
