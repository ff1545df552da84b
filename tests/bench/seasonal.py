"""Seasonal terms and added noise: one evaluation, the airline model, and growth."""
import subprocess

import numpy as np

from bench.tools import (RUNS, Core, Peers, cpu_seconds, encode, figure, milliseconds, one_core,
                         ratio, simulate, table)
from harness import Server

AIRLINE = "q=1&season.period=12&season.d=1&season.q=1"


def evaluations(server: Server) -> list[list[str]]:
    """Of (0,d,1) with a seasonal MA term, over one of (1,d,1), at n = 5,000."""
    with Core() as core:
        times = np.array([[core.fit(one, 1, repeats=20)[2],
                           *(core.fit(one, f"1:{period}", repeats=3)[2] for period in (12, 288))]
                          for one in simulate(server, 5000, 1, 1, count=RUNS)]).T
    return [[f"An evaluation with period {period}, over one of (1,d,1)",
             figure(ratio(own, times[0]))] for period, own in zip((12, 288), times[1:])]


def airline(server: Server) -> list[list[str]]:
    series = np.array(subprocess.check_output(["Rscript", "-e", "cat(log(AirPassengers))"]).split(),
                      float)
    body = encode({"series": series})
    with Peers() as peers:
        ours, theirs = np.array([[cpu_seconds(server, f"/v1/fit?{AIRLINE}", body, 10),
                                  peers.seconds("airline", 12, series, 5)] for _ in range(RUNS)]).T
    return [[f"The airline model with d free ({milliseconds(ours)} ms), times as fast as R's arima",
             figure(ratio(theirs, ours))]]


def growth(source: Server, query: str) -> list[list[str]]:
    """Each length has a fresh server, for its peak memory."""
    figures = []
    for n in (100_000, 1_000_000):
        series = simulate(source, n, 1, d=0.6)[0] + simulate(source, n, 2, d=0)[0]
        with Server("--workers", 1, "--timeout", 3600) as server:
            idle = server.process_status("VmHWM")
            figures.append([cpu_seconds(server, f"/v1/fit?{query}&profile=false",
                                        encode({"series": series})),
                            server.process_status("VmHWM") - idle])
    return [[f"`{query}`: {name} from 10⁵ to 10⁶ points", figure(large / small)]
            for name, small, large in zip(("time", "memory"), *figures)]


def run() -> None:
    with one_core(), Server("--workers", 1) as server:
        table("Seasonal terms and added noise", ["Measure", "Ratio"], [
            *evaluations(server), *airline(server),
            *growth(server, "q=1&season.period=12&season.q=1"), *growth(server, "noise=true")])
