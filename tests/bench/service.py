"""The whole service: memory, two workers, load, gaps and forecasts."""
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from bench.tools import RUNS, cpu_seconds, encode, figure, seconds, simulate, table, with_gaps
from harness import Client, Server

MILLION = 1_000_000


def memory(source: Client, order: int) -> list[str]:
    """The peak of a fresh server, with all that it holds when idle."""
    body = encode({"series": simulate(source, MILLION, 1, order)[0], "p": order, "q": order})
    with Server() as server:
        seconds(server, "/v1/fit", body)
        peak = 1024 * server.process_status("VmHWM")
    return [f"Peak memory for a million points of ({order},d,{order}), bytes a point",
            figure(peak / MILLION)]


def two_workers(source: Client, n: int, order: int) -> list[str]:
    series = simulate(source, n, 1, order, count=1000)
    body = encode({"series": {f"s{i}": y for i, y in enumerate(series)}, "p": order})
    with Server("--workers", 1) as one, Server("--workers", 2) as two:
        times = np.array([[seconds(server, "/v1/batch", body) for server in (one, two)]
                          for _ in range(RUNS)])
    return [f"Two workers over one, 1,000 series of {n:,} as ({order},d,0) "
            f"({np.median(times[:, 1]):.2f} s)", figure(np.median(np.divide(*times.T)))]


def load(server: Client, profile: bool) -> list[str]:
    body = encode({"series": simulate(server, 500, 1)[0], "profile": profile}).decode()
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "post.lua")
        script.write_text(f'wrk.method = "POST"\nwrk.body = [==[{body}]==]\n')
        output = subprocess.check_output(
            ["wrk", "-t1", "-c8", "-d5s", "--latency", "-s", script, f"{server.url}/v1/fit"],
            text=True)
    if "Non-2xx" in output or "Socket errors" in output:
        raise RuntimeError(output)
    rate, p99 = (re.findall(rf"{label}\s+(\S+)", output)[0] for label in ("Requests/sec:", " 99%"))
    return [f"Requests a second at n = 500 {'with' if profile else 'without'} the profile, under "
            "`wrk` with 8 connections", f"{float(rate):,.0f}, p99 {p99}"]


def checks(server: Client, n: int) -> list[str]:
    body = encode({"series": simulate(server, n, 1)[0]})
    times = np.array([[seconds(server, f"/v1/fit?checks={on}", body) for on in ("true", "false")]
                      for _ in range(RUNS)])
    return [f"A default reply over one without the checks, at n = {n:,}",
            figure(np.median(np.divide(*times.T)))]


def gaps(server: Server, order: int) -> list[str]:
    series = with_gaps(simulate(server, 75_000, 1, order, d=0.8)[0], 3240)
    taken = cpu_seconds(server, "/v1/fit", encode({"series": series, "p": order, "q": order}))
    return [f"75,000 points with 3,240 gaps as ({order},d,{order}), with the profile",
            f"{taken:.2f} s"]


def forecast(server: Client, horizon: int) -> list[str]:
    body = encode({"series": simulate(server, 5000, 1)[0], "horizon": horizon})
    taken = np.median([seconds(server, "/v1/forecast", body) for _ in range(RUNS)])
    return [f"Fit and forecast of 5,000 points, horizon {horizon:,}", f"{1000 * taken:.1f} ms"]


def run() -> None:
    with Server() as server:
        table("The service", ["Measure", "Figure"], [
            memory(server, 0), memory(server, 1),
            two_workers(server, 500, 0), two_workers(server, 500, 1),
            load(server, False), load(server, True),
            checks(server, 1000), checks(server, 100_000),
            gaps(server, 0), gaps(server, 1),
            forecast(server, 1000), forecast(server, 10_000)])
