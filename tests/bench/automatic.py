"""The automatic fit beside R's auto.arima and the baseline, and on long and damaged series."""
import os

import numpy as np

from accuracy import m3
from bench.tools import (RUNS, Peers, cpu_seconds, encode, figure, milliseconds, one_core, ratio,
                         seconds, simulate, table, with_gaps)
from harness import ROOT, Client, Server, shared_data

AUTO = "/v1/fit?auto=true"


def beside_r(servers: list[Server], peers: Peers, name: str, series: list,
             period: int) -> list[str]:
    """The ratio of the means counts too, since users wait for all of a collection."""
    target = AUTO + (f"&season.period={period}" if period > 1 else "")
    ours, earlier, theirs = np.array([
        [*(cpu_seconds(server, target, encode({"series": one})) for server in servers),
         peers.seconds("auto.arima", period, one)] for one in series]).T
    return [name, milliseconds(ours), milliseconds(theirs), figure(ratio(theirs, ours)),
            figure(theirs.mean() / ours.mean()), figure(ratio(ours, earlier)),
            figure(ours.mean() / earlier.mean())]


def damaged(server: Server, n: int) -> list[str]:
    """Series of (1,d,1), and the same with 2% of their values missing, or 10 deviations off."""
    times = []
    for series in simulate(server, n, 1, 1, count=RUNS):
        gapped = with_gaps(series, n // 50)
        spiked = series + 10 * series.std() * np.array([value is None for value in gapped])
        times.append([cpu_seconds(server, AUTO, encode({"series": one}))
                      for one in (series, gapped, spiked)])
    whole, gaps, outliers = np.array(times).T
    return [f"{n:,}", milliseconds(whole), figure(ratio(gaps, whole)),
            figure(ratio(outliers, whole))]


def hourly(source: Client, n: int, seed: int) -> bytes:
    """With a daily cycle, and a lower level at weekends."""
    hours = np.arange(n)
    times = np.datetime64("2001-01-01T00:00") + 60 * hours
    values = (simulate(source, n, seed, 1)[0] + 5 * np.exp(np.cos(hours * np.pi / 12))
              - 4 * (hours // 24 % 7 >= 5))
    return "".join(f"{time},{value:.4f}\n" for time, value in zip(times, values)).encode()


def time_and_memory(body: bytes) -> list[float]:
    """The memory is a fresh server's peak, above what it holds when idle."""
    with Server("--workers", 1, "--timeout", 3600) as server:
        idle = server.process_status("VmRSS")
        return [cpu_seconds(server, AUTO, body), (server.process_status("VmHWM") - idle) / 1024]


def growth(source: Client) -> None:
    short, long = (np.median([time_and_memory(hourly(source, n, seed)) for seed in range(3)], 0)
                   for n in (10_000, 100_000))
    table("Hourly values with a day and a week", ["", "n = 10,000", "n = 100,000", "Ratio"],
          [[name, *map(figure, (short[i], long[i], long[i] / short[i]))]
           for i, name in enumerate(["CPU seconds", "Memory, MiB"])])


def two_workers(name: str, body: bytes) -> list[str]:
    with Server("--workers", 1) as one, Server("--workers", 2) as two:
        alone, both = np.array([[seconds(server, AUTO, body) for server in (one, two)]
                                for _ in range(3)]).T
    return [name, figure(np.median(alone)), figure(ratio(alone, both))]


def run() -> None:
    monthly = [series["train"] for series in m3.load() if series["frequency"] == 12]
    baseline = ROOT / os.environ["BASELINE_TREE"]
    with (one_core(), Server("--workers", 1) as server, Peers() as peers,
          Server("--workers", 1, binary=baseline / "build/arfimad") as earlier):
        peers.seconds("auto.arima", 1, monthly[0])  # This loads the package.
        servers = [server, earlier]
        header = ["Series", "Ours, ms", "auto.arima, ms", "Times as fast", "The same by the means",
                  f"Ours / {baseline.name}", "The same by the means"]
        table("Beside auto.arima", header, [
            beside_r(servers, peers, "(0,d,0), n = 500", simulate(server, 500, 1, count=15), 1),
            beside_r(servers, peers, "(1,d,1), n = 500", simulate(server, 500, 1, 1, count=15), 1),
            beside_r(servers, peers, "Every 30th monthly series of M3", monthly[::30], 12)])
        table("With 2% of the values damaged",
              ["n", "Whole, ms", "With gaps / whole", "With outliers / whole"],
              [damaged(server, n) for n in (200, 1000, 5000)])
        growth(server)
        long = {"New York's taxis": shared_data("nyc_taxi.csv").read_bytes(),
                "100,000 hourly values": hourly(server, 100_000, 0)}
    table("One automatic fit on two workers", ["Series", "Seconds on one", "Times as fast on two"],
          [two_workers(name, body) for name, body in long.items()])
