"""Single fits on one core, beside fracdiff on the same series."""
from dataclasses import dataclass

import numpy as np

from bench.tools import (RUNS, Core, Peers, cpu_seconds, encode, figure, milliseconds, one_core,
                         ratio, simulate, table)
from harness import Server

SIZES = [500, 5_000, 10_000, 100_000, 1_000_000]


@dataclass
class Timings:
    """Each field has one value for each run. Times are in seconds."""
    fit: np.ndarray
    evaluations: np.ndarray
    evaluation: np.ndarray
    profiled: np.ndarray
    http: np.ndarray
    peer: np.ndarray


def measure(server: Server, core: Core, peers: Peers, order: int, d: float, n: int) -> Timings:
    repeats = max(1, (20_000 if order else 100_000) // n)
    runs = []
    for seed in range(RUNS if n < 1_000_000 else 3):
        series = simulate(server, n, seed, order, d)[0]
        core.fit(series, order)
        alone = core.fit(series, order, 0, repeats)
        theirs = peers.seconds("fracdiff", order, series, repeats) if d < 0.5 else np.nan
        profiled = core.fit(series, order, 1, repeats)[0]
        body = encode({"series": series, "p": order, "q": order, "profile": False, "checks": False})
        runs.append([*alone, profiled, cpu_seconds(server, "/v1/fit", body, repeats), theirs])
    return Timings(*np.array(runs).T)


def report_noise(results: dict[int, Timings]) -> None:
    table("ARFIMA(0,d,0), d = 0.3",
          ["n", "Core, ms", "HTTP, ms", "fracdiff, ms", "Core, times as fast",
           "HTTP, times as fast"],
          [[f"{n:,}", milliseconds(t.fit), milliseconds(t.http), milliseconds(t.peer),
            figure(ratio(t.peer, t.fit)), figure(ratio(t.peer, t.http))]
           for n, t in results.items()])


def report_arma(results: dict[int, Timings]) -> None:
    table("ARFIMA(1,d,1), d = 0.3", ["n", "Core, ms", "fracdiff, ms", "Times as fast"],
          [[f"{n:,}", milliseconds(t.fit), milliseconds(t.peer), figure(ratio(t.peer, t.fit))]
           for n, t in results.items()])


def report_costs(results: dict[tuple[int, float], dict[int, Timings]]) -> None:
    rows = []
    for (order, d), sizes in results.items():
        for n, t in sizes.items():
            smaller = sizes.get(n // 10) if n >= 100_000 else None
            rows.append([f"({order},{d},{order})", f"{n:,}", milliseconds(t.fit),
                         f"{np.median(t.evaluations):.0f}",
                         f"{np.median(t.evaluation) / n * 1e9:.1f}",
                         figure(ratio(t.profiled, t.fit)),
                         figure(np.median(t.fit) / np.median(smaller.fit)) if smaller else ""])
    table("Where the time goes",
          ["Model", "n", "Core, ms", "Evaluations", "ns a point an evaluation",
           "Time with the profile / without", "Time / time at n / 10"], rows)


def run() -> None:
    with one_core(), Server("--workers", 1) as server, Core() as core, Peers() as peers:
        results = {(order, d): {n: measure(server, core, peers, order, d, n) for n in SIZES}
                   for d in (0.3, 1.4) for order in (0, 1)}
        ours, peak = np.median([core.ask("filter") for _ in range(RUNS)], axis=0) / 1e9
    report_noise(results[0, 0.3])
    report_arma(results[1, 0.3])
    report_costs(results)
    print(f"\nThe filter runs at {ours:.0f} Gflop/s, {ours / peak:.0%} of a large dgemm's "
          f"{peak:.0f}.")
